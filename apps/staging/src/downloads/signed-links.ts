import { createHmac } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { SignJWT, jwtVerify } from 'jose';
import { Refusal } from '#contracts';
import type { TokenClaims } from '#contracts';
import { AuthPeer, Authoriser, addressOf } from '#platform';
import type { Actor } from '#platform';
import { StagingSettings } from '../staging-settings.js';
import type { Caller, FoundFile } from './file-finder.js';

const ALGORITHM = 'HS256';

interface LinkClaims extends TokenClaims {
  project: number;
  file: string;
}

/** A link stands for its client, for one file. It grants nothing: the client's rights are checked on each use. */
@Injectable()
export class SignedLinks {
  private readonly key: Uint8Array;

  constructor(
    private readonly settings: StagingSettings,
    private readonly auth: AuthPeer,
    private readonly authoriser: Authoriser,
  ) {
    this.key = createHmac('sha256', settings.serviceSecret).update('download links').digest();
  }

  sign({ id, tokenEpoch, apiKey }: Actor, { held }: FoundFile): Promise<string> {
    const claims: LinkClaims = {
      sub: id,
      epoch: tokenEpoch,
      key: apiKey,
      project: held.project,
      file: held.id,
    };
    return new SignJWT({ ...claims })
      .setProtectedHeader({ alg: ALGORITHM })
      .setExpirationTime(`${this.settings.downloadLinkSeconds}s`)
      .sign(this.key);
  }

  async callerOf(signature: string, ids: string[], request: FastifyRequest): Promise<Caller> {
    const claims = await jwtVerify<LinkClaims>(signature, this.key, {
      algorithms: [ALGORITHM],
    }).then(
      ({ payload }) => payload,
      () => undefined,
    );
    if (!claims || ids.join() !== claims.file) {
      const message = 'The link has expired, or was not made for this request. Ask for a new one.';
      throw new Refusal('forbidden', 'invalid_link', message);
    }
    // Renews the cache, so that a new secret or a revoked key ends the link at once.
    await this.auth.client(claims.sub, 'fresh');
    const { id } = await this.authoriser.clientOf(claims);
    const route = `${request.method} ${request.routeOptions.url}`;
    return { actor: { id, address: addressOf(request), route }, project: String(claims.project) };
  }
}
