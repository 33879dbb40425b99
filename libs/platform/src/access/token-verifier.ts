import { KeyObject } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { createRemoteJWKSet, decodeProtectedHeader, errors } from 'jose';
import { LRUCache } from 'lru-cache';
import passport from 'passport';
import { ExtractJwt, Strategy } from 'passport-jwt';
import { Refusal, TOKEN_ISSUER } from '#contracts';
import type { TokenClaims } from '#contracts';
import { Outage } from '../outage.js';
import { HttpSettings } from '../settings/settings.js';

export const TOKEN_ALGORITHM = 'ES256';
export const JWKS_PATH = '/.well-known/jwks.json';

type Verified = TokenClaims & { exp: number };
type Middleware = (request: unknown, response: unknown, next: (error: Error) => void) => void;

/** GDC clients send the token in a header of its own. */
export const tokenOf: (request: Pick<FastifyRequest, 'headers'>) => string | null =
  ExtractJwt.fromExtractors([
    ExtractJwt.fromAuthHeaderAsBearerToken(),
    ExtractJwt.fromHeader('x-auth-token'),
  ]);

/** Checks a bearer token's signature and dates against the keys that auth publishes. */
@Injectable()
export class TokenVerifier {
  // An instance of its own: embedded services share a process, and so would share the global one.
  private readonly passport = new passport.Passport();
  private readonly verified = new LRUCache<string, Verified>({ max: 10_000, ttl: 30_000 });
  private readonly keys: ReturnType<typeof createRemoteJWKSet>;

  constructor({ authUrl }: HttpSettings) {
    // No cool-down, so that a token works at once after the keys rotate.
    this.keys = createRemoteJWKSet(new URL(JWKS_PATH, authUrl), {
      cooldownDuration: 0,
      cacheMaxAge: 30_000,
    });
    const strategy = new Strategy(
      {
        jwtFromRequest: tokenOf,
        algorithms: [TOKEN_ALGORITHM],
        // No issuer: for Gen3's clients that is the site's address, and only auth's keys are trusted.
        audience: TOKEN_ISSUER,
        secretOrKeyProvider: (_request, token: string, done) => {
          this.publicKeyFor(token).then((key) => done(null, key), done);
        },
      },
      (claims: Verified, done: (error: null, claims: Verified) => void) => done(null, claims),
    );
    this.passport.use(strategy);
  }

  /** Undefined for a token that is missing, forged or expired. */
  async claimsOf(request: FastifyRequest): Promise<TokenClaims | undefined> {
    const token = tokenOf(request);
    if (!token) return undefined;
    const known = this.verified.get(token);
    if (known && known.exp * 1000 > Date.now()) return known;
    const claims = await this.verify(request);
    if (claims) this.verified.set(token, claims);
    return claims;
  }

  private verify({ headers }: FastifyRequest): Promise<Verified | undefined> {
    return new Promise((resolve, reject) => {
      const finish = (_error: unknown, claims: Verified | false, reason: unknown): void =>
        reason instanceof Refusal ? reject(reason) : resolve(claims || undefined);
      (this.passport.authenticate('jwt', finish) as Middleware)({ headers }, {}, reject);
    });
  }

  private async publicKeyFor(token: string): Promise<string> {
    const { kid } = decodeProtectedHeader(token);
    try {
      const key = await this.keys({ alg: TOKEN_ALGORITHM, kid: String(kid) });
      return KeyObject.from(key).export({ type: 'spki', format: 'pem' }).toString();
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey) throw error;
      throw new Outage('Tokens cannot be checked right now', error);
    }
  }
}
