import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { API_KEY_AUDIENCE, Refusal, invalidInput, notFound } from '#contracts';
import { MS_PER_DAY } from '#formats';
import { Actions, Database } from '#platform';
import type { Actor, Transaction } from '#platform';
import { AuthSettings } from '../auth-settings.js';
import { hashSecret, newSecret } from '../clients/client-secret.js';
import { SigningKeys } from '../tokens/signing-keys.js';
import type { ApiKeyList, CredentialsFile } from './api-key.dto.js';
import { ApiKeyEntity, keysInForce } from './api-key.entity.js';

const SECONDS_PER_DAY = MS_PER_DAY / 1000;
const USUAL_DAYS = 30;
// Their ids travel with every look-up of the client.
const MOST_KEYS = 100;

/** A client's own API keys. */
@Injectable()
export class ApiKeysService {
  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
    private readonly signingKeys: SigningKeys,
    private readonly settings: AuthSettings,
  ) {}

  create(actor: Actor, issuer: string, askedSeconds?: number): Promise<CredentialsFile> {
    // Otherwise whoever stole a key could outlast its revocation with a second one.
    if (actor.apiKey) {
      const message =
        "A token that came from an API key cannot create one. Sign in with the client's secret.";
      throw new Refusal('forbidden', 'forbidden', message);
    }
    const seconds = this.lifetimeOf(askedSeconds);
    return this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => this.insert(tx, actor, issuer, seconds),
        ({ key_id: key }) => ({ action: 'api_key.created', details: { key, seconds } }),
      ),
    );
  }

  async list(actor: Actor): Promise<ApiKeyList> {
    const keys = await this.database.acrossProjects((tx) => keysInForce(tx, actor));
    return {
      jtis: keys.map(({ id, expiresAt }) => ({ jti: id, exp: expiresAt.getTime() / 1000 })),
    };
  }

  async revoke(actor: Actor, id: string): Promise<void> {
    const remove = async ({ manager }: Transaction): Promise<void> => {
      const { affected } = await manager.delete(ApiKeyEntity, { id, clientId: actor.id });
      if (!affected) throw notFound(`key ${JSON.stringify(id)}`);
    };
    await this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => remove(tx),
        () => ({ action: 'api_key.revoked', details: { key: id } }),
      ),
    );
  }

  private lifetimeOf(asked?: number): number {
    const longest = this.settings.maxApiKeyDays * SECONDS_PER_DAY;
    if (asked === undefined) return Math.min(USUAL_DAYS * SECONDS_PER_DAY, longest);
    if (asked <= longest) return asked;
    const message = `The limit is ${longest} seconds, which is ${this.settings.maxApiKeyDays} days.`;
    throw invalidInput('invalid_request', [{ at: 'expires_in', message }]);
  }

  private async insert(
    tx: Transaction,
    actor: Actor,
    issuer: string,
    seconds: number,
  ): Promise<CredentialsFile> {
    await tx.lock(`api keys ${actor.id}`);
    await makeRoom(tx, actor);
    const id = randomUUID();
    const now = Math.floor(Date.now() / 1000);
    const key = await this.signingKeys.sign(tx, {
      iss: issuer,
      aud: API_KEY_AUDIENCE,
      sub: actor.id,
      jti: id,
      iat: now,
      exp: now + seconds,
      // The key is verified by its hash, so it must be as hard to guess as a client's secret.
      nonce: newSecret(),
    });
    await tx.manager.insert(ApiKeyEntity, {
      id,
      clientId: actor.id,
      hash: hashSecret(key),
      // The token's, not the client's: a cache admits an ended token for a few seconds more.
      tokenEpoch: actor.tokenEpoch,
      createdAt: new Date(),
      expiresAt: new Date((now + seconds) * 1000),
    });
    return { api_key: key, key_id: id };
  }
}

/** Forgets the client's keys that have ended, and refuses if too many have not. */
async function makeRoom(tx: Transaction, actor: Actor): Promise<void> {
  await tx.run(
    'DELETE FROM api_keys WHERE client_id = $1 AND (token_epoch < $2 OR expires_at < now())',
    [actor.id, actor.tokenEpoch],
  );
  if ((await keysInForce(tx, actor)).length < MOST_KEYS) return;
  const message = `The limit is ${MOST_KEYS} API keys for a client. Revoke one first.`;
  throw new Refusal('conflict', 'too_many_keys', message);
}
