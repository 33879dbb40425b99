import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import type { AuditEvent, Deed } from '#contracts';
import type { Actor } from '../access/actor.js';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { Lifetime } from '../lifetime.js';
import { AuthPeer } from '../peers/auth-peer.js';
import { Metrics } from '../telemetry/metrics.js';
import { currentScope } from '../telemetry/scope.js';

type Doer = Pick<Actor, 'id' | 'address'>;

const SEND_EVERY_SECONDS = 1;
// Small enough for one request's body, whatever the events hold.
const BATCH = 50;
const TAKE_BATCH = `
  WITH taken AS (
    DELETE FROM unsent_audit_events WHERE id = ANY (ARRAY(
      SELECT id FROM unsent_audit_events ORDER BY id LIMIT ${BATCH} FOR UPDATE SKIP LOCKED))
    RETURNING *)
  SELECT event FROM taken ORDER BY id`;

/**
 * An event is stored in the transaction of its deed, so that neither exists without the other,
 * and then handed to auth, which keeps the log.
 */
@Injectable()
export class AuditTrail implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly auth: AuthPeer,
    private readonly lifetime: Lifetime,
    metrics: Metrics,
  ) {
    metrics.gauge('accession_audit_unsent_events', 'Events that auth does not have yet.', () =>
      database.readNumber('SELECT count(*) FROM unsent_audit_events'),
    );
  }

  async record(tx: Transaction, { id, address }: Doer, ...deeds: Deed[]): Promise<void> {
    const events = deeds.map((deed): AuditEvent => ({
      id: randomUUID(),
      at: new Date().toISOString(),
      actor: id,
      address: address ?? null,
      request_id: currentScope().requestId ?? null,
      action: deed.action,
      project: deed.project ?? null,
      details: deed.details ?? {},
    }));
    await tx.run('INSERT INTO unsent_audit_events (event) SELECT unnest($1::text[])', [
      events.map((event) => JSON.stringify(event)),
    ]);
  }

  /** For a deed that changes nothing, such as a read or a refusal. */
  note(doer: Doer, deed: Deed): Promise<void> {
    return this.database.acrossProjects((tx) => this.record(tx, doer, deed));
  }

  onApplicationBootstrap(): void {
    // Not at once: auth, which sends to itself too, does not listen yet.
    this.lifetime.background('Sending audit events', async () => {
      await this.lifetime.pause(SEND_EVERY_SECONDS * 1000);
      this.lifetime.every(SEND_EVERY_SECONDS, 'Sending audit events', async () => {
        while (!this.lifetime.stopping.aborted && (await this.sendBatch()) === BATCH);
      });
    });
  }

  private sendBatch(): Promise<number> {
    return this.database.acrossProjects(async (tx) => {
      const rows = await tx.rows<{ event: string }>(TAKE_BATCH);
      if (rows.length > 0)
        await this.auth.audit(rows.map(({ event }) => JSON.parse(event) as AuditEvent));
      return rows.length;
    });
  }
}
