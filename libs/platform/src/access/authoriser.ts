import { Injectable } from '@nestjs/common';
import { Refusal, isNamedBy, notFound, roleIncludes } from '#contracts';
import type { ClientAccess, Grant, Project, Role, TokenClaims } from '#contracts';
import { AuthPeer } from '../peers/auth-peer.js';

/**
 * Decides from cached grants, but asks auth again before it refuses: a new grant works at once,
 * and a withdrawn one ends when the cache does.
 */
@Injectable()
export class Authoriser {
  constructor(private readonly auth: AuthPeer) {}

  async clientOf({ sub, epoch }: TokenClaims): Promise<ClientAccess> {
    let client = await this.auth.client(sub);
    if (client && client.tokenEpoch < epoch) client = await this.auth.client(sub, 'fresh');
    if (client?.tokenEpoch === epoch) return client;
    const message = 'The token has ended: its client was revoked, suspended or given a new secret.';
    throw new Refusal('unauthenticated', 'token_revoked', message);
  }

  async requireAdmin(client: ClientAccess): Promise<void> {
    if (client.admin || (await this.auth.client(client.id, 'fresh'))?.admin) return;
    throw new Refusal('forbidden', 'forbidden', 'This needs an admin.');
  }

  async requireRole(client: ClientAccess, reference: string, role: Role): Promise<Project> {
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
    if (suspended) throw new Refusal('forbidden', 'project_suspended', 'The project is suspended.');
    // Only an admin learns whether a project exists.
    if (current?.admin) throw notFound(`project ${JSON.stringify(reference)}`);
    throw new Refusal('forbidden', 'forbidden', `This needs the ${role} role on the project.`);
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
