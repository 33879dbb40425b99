import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Refusal, invalidInput, notFound } from '#contracts';
import type { ClientAccess, Deed, Role } from '#contracts';
import { Actions, AuditTrail, Database, numberCursor, pageOf } from '#platform';
import type { Actor, Page, PageQuery, Transaction } from '#platform';
import { keysInForce } from '../api-keys/api-key.entity.js';
import { findProject, holdProject, requireProject } from '../projects/find-project.js';
import { WITH_GRANTS, insertClient, requireClient } from './client-queries.js';
import { hashSecret, newSecret } from './client-secret.js';
import { clientAccess, clientView } from './client.dto.js';
import type { ClientView, ClientWithSecret, CreateClient, UpdateClient } from './client.dto.js';
import { ClientEntity, GrantEntity } from './client.entity.js';
import type { ClientStatus } from './client.entity.js';

@Injectable()
export class ClientsService {
  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
    private readonly audit: AuditTrail,
  ) {}

  create(actor: Actor, { name, admin, grants }: CreateClient): Promise<ClientWithSecret> {
    const id = randomUUID();
    const deed: Deed = { action: 'client.created', details: { client: id, name, admin } };
    return this.write(actor, deed, async (tx) => {
      const secret = newSecret();
      await insertClient(tx, { id, name, admin }, secret);
      for (const [index, { project: reference, role }] of grants.entries()) {
        const project = await findProject(tx, reference);
        if (!project) {
          const message = `There is no project ${JSON.stringify(reference)}.`;
          throw invalidInput('unknown_project', [{ at: `grants.${index}.project`, message }]);
        }
        await saveGrant(tx, id, project.id, role);
        await this.audit.record(tx, actor, grantDeed(id, project.id, role));
      }
      return { ...clientView(await requireClient(tx, id)), client_secret: secret };
    });
  }

  update(actor: Actor, id: string, { name, suspended }: UpdateClient): Promise<ClientView> {
    const deed: Deed = { action: 'client.updated', details: { client: id, name, suspended } };
    return this.change(actor, id, deed, async (tx, client) => {
      if (name) await tx.manager.update(ClientEntity, { id }, { name });
      if (suspended !== undefined) await setStatus(tx, client, suspended ? 'suspended' : 'active');
      return {};
    });
  }

  /** The row stays, so that history can still name the client. */
  async revoke(actor: Actor, id: string): Promise<void> {
    await this.write(actor, { action: 'client.revoked', details: { client: id } }, async (tx) =>
      setStatus(tx, await requireClient(tx, id), 'revoked'),
    );
  }

  rotateSecret(actor: Actor, id: string): Promise<ClientWithSecret> {
    const deed: Deed = { action: 'client.secret_rotated', details: { client: id } };
    return this.change(actor, id, deed, async (tx, { tokenEpoch }) => {
      const secret = newSecret();
      await tx.manager.update(
        ClientEntity,
        { id },
        { secretHash: hashSecret(secret), tokenEpoch: tokenEpoch + 1 },
      );
      return { client_secret: secret };
    });
  }

  /** Without a role, the grant is withdrawn. */
  async setGrant(actor: Actor, id: string, reference: string, role?: Role): Promise<ClientView> {
    const project = await this.database.acrossProjects((tx) => requireProject(tx, reference));
    return this.change(actor, id, grantDeed(id, project.id, role), async (tx) => {
      if (role) await saveGrant(tx, id, project.id, role);
      else await tx.manager.delete(GrantEntity, { clientId: id, projectId: project.id });
      return {};
    });
  }

  async get(id: string): Promise<ClientView> {
    return clientView(await this.database.acrossProjects((tx) => requireClient(tx, id)));
  }

  access(id: string): Promise<ClientAccess> {
    return this.database.acrossProjects(async (tx) => {
      const client = await requireClient(tx, id);
      if (client.status !== 'active') throw notFound('such active client');
      const keys = await keysInForce(tx, client);
      return { ...clientAccess(client), apiKeys: keys.map((key) => key.id) };
    });
  }

  list(query: PageQuery): Promise<Page<ClientView>> {
    return this.database.acrossProjects(async ({ manager }) => {
      const clients = await manager.find(ClientEntity, {
        where: { number: MoreThan(numberCursor(query) ?? 0) },
        relations: WITH_GRANTS,
        order: { number: 'ASC' },
        take: query.limit + 1,
      });
      const page = pageOf(
        clients,
        await manager.count(ClientEntity),
        query,
        ({ number }) => number,
      );
      return { ...page, items: page.items.map(clientView) };
    });
  }

  private write<Result>(
    actor: Actor,
    deed: Deed,
    work: (tx: Transaction) => Promise<Result>,
  ): Promise<Result> {
    return this.database.acrossProjects(async (tx) => {
      await tx.lock('clients');
      return this.actions.perform(
        tx,
        actor,
        () => work(tx),
        () => deed,
      );
    });
  }

  /** Returns the changed client, with whatever `work` adds. */
  private change<Extra extends object>(
    actor: Actor,
    id: string,
    deed: Deed,
    work: (tx: Transaction, client: ClientEntity) => Promise<Extra>,
  ): Promise<ClientView & Extra> {
    return this.write(actor, deed, async (tx) => {
      const client = await requireClient(tx, id);
      if (client.status === 'revoked') {
        throw new Refusal(
          'conflict',
          'client_revoked',
          'A revoked client cannot be changed. Create a new one.',
        );
      }
      const extra = await work(tx, client);
      return { ...clientView(await requireClient(tx, id)), ...extra };
    });
  }
}

function grantDeed(client: string, project: number, role?: Role): Deed {
  return { action: role ? 'grant.set' : 'grant.withdrawn', project, details: { client, role } };
}

/** If the project is deleted meanwhile, the grant goes the way of its others. */
async function saveGrant(
  tx: Transaction,
  clientId: string,
  projectId: number,
  role: Role,
): Promise<void> {
  if (!(await holdProject(tx, projectId))) return;
  await tx.manager.upsert(GrantEntity, { clientId, projectId, role }, ['clientId', 'projectId']);
}

async function setStatus(
  { manager }: Transaction,
  client: ClientEntity,
  status: ClientStatus,
): Promise<void> {
  if (client.status === status) return;
  await manager.update(
    ClientEntity,
    { id: client.id },
    { status, tokenEpoch: client.tokenEpoch + 1 },
  );
  if (!(await manager.existsBy(ClientEntity, { admin: true, status: 'active' }))) {
    throw new Refusal(
      'conflict',
      'last_admin',
      'This is the only active admin. Create another first.',
    );
  }
}
