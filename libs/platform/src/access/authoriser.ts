import { Injectable, Optional } from '@nestjs/common';
import { Refusal, isNamedBy, notFound, roleIncludes } from '#contracts';
import type { ClientAccess, Deed, Grant, Project, Role, TokenClaims } from '#contracts';
import { AuditTrail } from '../audit/audit-trail.js';
import { AuthPeer } from '../peers/auth-peer.js';
import type { Actor } from './actor.js';

/**
 * Decides from cached grants, but asks auth again before it refuses: a new grant works at once,
 * and a withdrawn one ends when the cache does. Refusals, and reads of records, are audited.
 */
@Injectable()
export class Authoriser {
  constructor(
    private readonly auth: AuthPeer,
    @Optional() private readonly audit?: AuditTrail,
  ) {}

  async clientOf({ sub, epoch, key }: TokenClaims): Promise<ClientAccess> {
    const holdsKey = ({ apiKeys = [] }: ClientAccess): boolean => !key || apiKeys.includes(key);
    let client = await this.auth.client(sub);
    if (client && (client.tokenEpoch < epoch || !holdsKey(client)))
      client = await this.auth.client(sub, 'fresh');
    if (client?.tokenEpoch === epoch && holdsKey(client)) return client;
    const message =
      client?.tokenEpoch === epoch
        ? 'The token has ended: the API key that it came from was revoked.'
        : 'The token has ended: its client was revoked, suspended or given a new secret.';
    throw new Refusal('unauthenticated', 'token_revoked', message);
  }

  async requireAdmin(client: Actor): Promise<void> {
    if (client.admin || (await this.auth.client(client.id, 'fresh'))?.admin) return;
    await this.note(client, 'access.refused');
    throw new Refusal('forbidden', 'forbidden', 'This needs an admin.');
  }

  async requireRole(client: Actor, reference: string, role: Role): Promise<Project> {
    const project = await this.projectWithRole(client, reference, role);
    if (client.showsRecords) await this.note(client, 'records.read', project);
    return project;
  }

  /** As it stands now, not as cached. Null for all. */
  async readableProjects({ id }: ClientAccess): Promise<number[] | null> {
    const { admin = false, grants = [] } = (await this.auth.client(id, 'fresh')) ?? {};
    if (admin) return null;
    return grants.filter(({ project }) => !project.suspended).map(({ project }) => project.id);
  }

  private async projectWithRole(client: Actor, reference: string, role: Role): Promise<Project> {
    const allows = (grant?: Grant): grant is Grant =>
      !!grant &&
      roleIncludes(grant.role, role) &&
      (!grant.project.suspended || (client.admin && role === 'reader'));
    const cached = await this.grantOn(client, reference);
    if (allows(cached)) return cached.project;

    const current = await this.auth.client(client.id, 'fresh');
    const grant: Grant | undefined = current && (await this.grantOn(current, reference, 'fresh'));
    const suspended = grant?.project.suspended;
    if (allows(grant)) return grant.project;
    // Only an admin learns whether a project exists.
    if (current?.admin && !suspended) throw notFound(`project ${JSON.stringify(reference)}`);
    await this.note(client, 'access.refused', await this.auth.project(reference));
    if (suspended) throw new Refusal('forbidden', 'project_suspended', 'The project is suspended.');
    throw new Refusal('forbidden', 'forbidden', `This needs the ${role} role on the project.`);
  }

  private async note(client: Actor, action: Deed['action'], project?: Project): Promise<void> {
    await this.audit?.note(client, {
      action,
      project: project?.id,
      details: { route: client.route },
    });
  }

  private async grantOn(
    client: ClientAccess,
    reference: string,
    fresh?: 'fresh',
  ): Promise<Grant | undefined> {
    if (!client.admin) return client.grants.find(({ project }) => isNamedBy(project, reference));
    const project = await this.auth.project(reference, fresh);
    return project && { project, role: 'steward' };
  }
}
