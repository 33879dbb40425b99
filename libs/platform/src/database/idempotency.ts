import { hkdfSync } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { CompactEncrypt, compactDecrypt } from 'jose';
import { Refusal } from '#contracts';
import type { Actor } from '../access/actor.js';
import { Lifetime } from '../lifetime.js';
import { ServiceSettings } from '../settings/settings.js';
import { Database } from './database.js';
import type { Transaction } from './transaction.js';

@Injectable()
export class Idempotency implements OnApplicationBootstrap {
  // Replies are stored encrypted, because some hold a new client secret.
  private readonly sealingKey: Uint8Array;

  constructor(
    private readonly database: Database,
    private readonly lifetime: Lifetime,
    { serviceSecret }: ServiceSettings,
  ) {
    this.sealingKey = new Uint8Array(
      hkdfSync('sha256', serviceSecret, '', 'idempotent replies', 32),
    );
  }

  onApplicationBootstrap(): void {
    const sql = `DELETE FROM idempotent_replies WHERE created_at < now() - interval '24 hours'`;
    this.lifetime.every(3600, 'Forgetting idempotency keys', () =>
      this.database.acrossProjects((tx) => tx.run(sql)),
    );
  }

  /**
   * Does `work` unless this client has used the key before, in which case the first result is
   * returned. The key commits with the work, so a crash cannot separate them.
   */
  async once<Result>(
    tx: Transaction,
    actor: Pick<Actor, 'id' | 'idempotency'>,
    work: () => Promise<Result>,
  ): Promise<Result> {
    if (!actor.idempotency) return work();
    const identity = [actor.id, actor.idempotency.key];
    const fingerprint = actor.idempotency.fingerprint.copy().digest('hex');
    await tx.lock(`idempotency ${identity.join(' ')}`);
    const [earlier] = await tx.rows<{ fingerprint: string; sealed_reply: string }>(
      'SELECT fingerprint, sealed_reply FROM idempotent_replies WHERE client_id = $1 AND key = $2',
      identity,
    );
    if (earlier?.fingerprint === fingerprint) return this.unseal(earlier.sealed_reply);
    if (earlier) {
      const message = 'This Idempotency-Key was used for a different request. Choose a new key.';
      throw new Refusal('unprocessable', 'idempotency_key_reused', message);
    }
    const result = await work();
    await tx.run(
      'INSERT INTO idempotent_replies (client_id, key, fingerprint, sealed_reply) VALUES ($1, $2, $3, $4)',
      [...identity, fingerprint, await this.seal(result)],
    );
    return result;
  }

  /** Whether the client has used the request's key before, so that it may be a repeat. */
  async isKnown({ id, idempotency }: Pick<Actor, 'id' | 'idempotency'>): Promise<boolean> {
    if (!idempotency) return false;
    const sql = 'SELECT FROM idempotent_replies WHERE client_id = $1 AND key = $2';
    return (await this.database.acrossProjects((tx) => tx.run(sql, [id, idempotency.key]))) > 0;
  }

  private seal(result: unknown): Promise<string> {
    return new CompactEncrypt(new TextEncoder().encode(JSON.stringify({ result })))
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .encrypt(this.sealingKey);
  }

  private async unseal<Result>(sealed: string): Promise<Result> {
    const { plaintext } = await compactDecrypt(sealed, this.sealingKey).catch(() => {
      // The service secret has changed since, as it does when a site moves.
      const message = 'This request was carried out before, but its reply is no longer kept.';
      throw new Refusal('conflict', 'already_done', message);
    });
    return (JSON.parse(new TextDecoder().decode(plaintext)) as { result: Result }).result;
  }
}
