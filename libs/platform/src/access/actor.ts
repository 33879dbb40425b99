import type { Hash } from 'node:crypto';
import { createParamDecorator } from '@nestjs/common';
import type { ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { roleIncludes } from '#contracts';
import type { ClientAccess, Project, Role } from '#contracts';

/** The client behind a request. */
export interface Actor extends ClientAccess {
  /** Where the request came from, as the gateway saw it. */
  address?: string;
  /** The id of the API key that its token came from. */
  apiKey?: string;
  /** The method and the route's pattern. */
  route: string;
  showsRecords: boolean;
  /** Present when the request has an Idempotency-Key. The fingerprint covers URL and body. */
  idempotency?: { key: string; fingerprint: Hash };
}

/** An actor, and the project on which the route's role has been checked. */
export interface Tenant {
  actor: Actor;
  project: Project;
}

export function hasRole({ actor, project }: Tenant, role: Role): boolean {
  return (
    actor.admin ||
    actor.grants.some((grant) => grant.project.id === project.id && roleIncludes(grant.role, role))
  );
}

export type AuthorisedRequest = FastifyRequest & Partial<Tenant>;

/** The gateway sets this header, whatever the caller sent. */
export const ADDRESS_HEADER = 'x-accession-address';

/** The site's public origin, or empty if that is unknown. The gateway sets this header too. */
export const ORIGIN_HEADER = 'x-accession-origin';

export function addressOf({ headers, ip }: FastifyRequest): string {
  return String(headers[ADDRESS_HEADER] ?? ip).slice(0, 64);
}

function requestOf(context: ExecutionContext): AuthorisedRequest {
  return context.switchToHttp().getRequest<AuthorisedRequest>();
}

export const CurrentActor = createParamDecorator((_, context) => requestOf(context).actor);

export const CurrentTenant = createParamDecorator((_, context) => {
  const { actor, project } = requestOf(context);
  return { actor, project };
});
