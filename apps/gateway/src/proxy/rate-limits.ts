import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { TooMany } from '#contracts';
import { TokenVerifier, basicCredentials } from '#platform';
import { GatewaySettings } from '../gateway-settings.js';
import { KEY_EXCHANGE_PATHS } from './routes.js';

/** Counted by each gateway replica on its own. */
@Injectable()
export class RateLimits {
  private readonly requests: RateLimiterMemory;
  private readonly failedLogins: RateLimiterMemory;
  // Noted on arrival: a request whose body has been passed on no longer knows its address.
  private readonly loginKeys = new WeakMap<FastifyRequest, string>();

  constructor(
    private readonly tokens: TokenVerifier,
    private readonly settings: GatewaySettings,
  ) {
    this.requests = new RateLimiterMemory({ points: settings.requestsPerSecond, duration: 1 });
    this.failedLogins = new RateLimiterMemory({
      points: settings.failedLoginsPerMinute,
      duration: 60,
    });
  }

  /** Only a verified token counts against its client, so nobody can spend another's allowance. */
  async admit(request: FastifyRequest): Promise<void> {
    const claims = await this.tokens.claimsOf(request).catch(() => undefined);
    const used = await this.requests.penalty(
      claims ? `client ${claims.sub}` : `address ${request.ip}`,
    );
    const limit = this.settings.requestsPerSecond;
    if (used.consumedPoints > limit) refuse(used.msBeforeNext, `${limit} requests a second`);
  }

  async admitLogin(request: FastifyRequest): Promise<void> {
    const key = loginKey(request);
    this.loginKeys.set(request, key);
    const failed = await this.failedLogins.get(key);
    const limit = this.settings.failedLoginsPerMinute;
    if (failed && failed.consumedPoints >= limit)
      refuse(failed.msBeforeNext, `${limit} failed logins a minute`);
  }

  async noteLogin(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    // Some clients ask without credentials first, to be told how to authenticate.
    const attempted = request.headers.authorization !== undefined || request.method === 'POST';
    const key = this.loginKeys.get(request);
    if (key && attempted && reply.statusCode === 401) await this.failedLogins.penalty(key);
  }
}

/** By address, and by client where a header names it, so that one broken job spares its neighbours. */
function loginKey(request: FastifyRequest): string {
  // An API key is in the body, so a header here would be only a way to a fresh allowance.
  if (KEY_EXCHANGE_PATHS.includes(request.routeOptions.url ?? '')) return request.ip;
  return `${request.ip} ${basicCredentials(request)?.id.slice(0, 100) ?? ''}`;
}

function refuse(waitMs: number, limit: string): never {
  throw new TooMany(
    'rate_limited',
    `The limit is ${limit}.`,
    Math.max(1, Math.ceil(waitMs / 1000)),
  );
}
