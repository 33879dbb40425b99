import type { Hash } from 'node:crypto';
import { createParamDecorator } from '@nestjs/common';
import type { ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { ClientAccess, Project } from '#contracts';

/** The client behind a request. */
export interface Actor extends ClientAccess {
  /** Present when the request has an Idempotency-Key. The fingerprint covers URL and body. */
  idempotency?: { key: string; fingerprint: Hash };
}

/** An actor, and the project on which the route's role has been checked. */
export interface Tenant {
  actor: Actor;
  project: Project;
}

export type AuthorisedRequest = FastifyRequest & Partial<Tenant>;

function requestOf(context: ExecutionContext): AuthorisedRequest {
  return context.switchToHttp().getRequest<AuthorisedRequest>();
}

export const CurrentActor = createParamDecorator((_, context) => requestOf(context).actor);

export const CurrentTenant = createParamDecorator((_, context) => {
  const { actor, project } = requestOf(context);
  return { actor, project };
});
