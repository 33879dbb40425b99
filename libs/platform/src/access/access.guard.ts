import { createHash, hash, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyReply } from 'fastify';
import { Refusal, invalidInput } from '#contracts';
import type { ClientAccess } from '#contracts';
import { SERVICE_SECRET_HEADER } from '../peers/peer.js';
import { ServiceSettings } from '../settings/settings.js';
import { ACCESS_POLICY, ShowsRecords } from './access-policy.js';
import type { AccessPolicy } from './access-policy.js';
import { addressOf } from './actor.js';
import type { Actor, AuthorisedRequest } from './actor.js';
import { Authoriser } from './authoriser.js';
import { tokenHint } from './token-hint.js';
import { TokenVerifier, tokenOf } from './token-verifier.js';

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly tokens: TokenVerifier,
    private readonly authoriser: Authoriser,
    private readonly settings: ServiceSettings,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<AuthorisedRequest>();
    const policy = this.reflector.get<AccessPolicy | undefined>(
      ACCESS_POLICY,
      context.getHandler(),
    );
    if (!policy) throw new Error(`${context.getHandler().name} states no access policy`);
    if (policy.who === 'anyone' || (policy.who === 'maybe_client' && !tokenOf(request)))
      return true;
    if (policy.who === 'service') return this.showsServiceSecret(request);

    const actor: Actor = {
      ...(await this.authenticate(request, context.switchToHttp().getResponse())),
      address: addressOf(request),
      route: `${request.method} ${request.routeOptions.url}`,
      showsRecords: this.reflector.get(ShowsRecords, context.getHandler()) ?? false,
    };
    if (policy.who === 'admin') await this.authoriser.requireAdmin(actor);
    if (policy.who === 'member') {
      const given = request.params as Record<string, string>;
      const reference = policy.parameters.map((name) => given[name]).join('-');
      request.project = await this.authoriser.requireRole(actor, reference, policy.role);
    }
    request.actor = { ...actor, idempotency: idempotencyOf(request) };
    return true;
  }

  private async authenticate(
    request: AuthorisedRequest,
    reply: FastifyReply,
  ): Promise<ClientAccess & Pick<Actor, 'apiKey'>> {
    try {
      const claims = await this.tokens.claimsOf(request);
      if (!claims) throw new Refusal('unauthenticated', 'unauthenticated', tokenHint(request));
      return { ...(await this.authoriser.clientOf(claims)), apiKey: claims.key };
    } catch (error) {
      // The challenge says that a token was refused, whichever header brought it.
      if (error instanceof Refusal && error.kind === 'unauthenticated' && tokenOf(request))
        reply.header('www-authenticate', 'Bearer error="invalid_token"');
      throw error;
    }
  }

  private showsServiceSecret({ headers }: AuthorisedRequest): boolean {
    const digest = (secret: unknown): Buffer => hash('sha256', String(secret), 'buffer');
    return timingSafeEqual(
      digest(headers[SERVICE_SECRET_HEADER]),
      digest(this.settings.serviceSecret),
    );
  }
}

function idempotencyOf({ headers, method, url }: AuthorisedRequest): Actor['idempotency'] {
  const key = headers['idempotency-key'];
  if (key === undefined) return undefined;
  if (typeof key !== 'string' || !/^[ -~]{1,255}$/.test(key)) {
    const message = 'It must be 1 to 255 printable ASCII characters.';
    throw invalidInput('invalid_request', [{ at: 'Idempotency-Key', message }]);
  }
  return { key, fingerprint: createHash('sha256').update(`${method} ${url}\n`) };
}
