import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap, OnApplicationShutdown } from '@nestjs/common';
import pg from 'pg';
import { envelope } from '#contracts';
import type { Envelope, Topic } from '#contracts';
import { connectionConfig } from '../database/connection.js';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { Lifetime } from '../lifetime.js';
import { Metrics } from '../telemetry/metrics.js';
import { currentTrace } from '../telemetry/scope.js';
import { Transport } from './transport.js';

const TAKE_BATCH = `
  WITH taken AS (
    DELETE FROM outbox WHERE channel = $1 AND id = ANY (ARRAY(
      SELECT id FROM outbox WHERE channel = $1 ORDER BY id LIMIT $2 FOR UPDATE SKIP LOCKED))
    RETURNING *)
  SELECT channel, key, payload, trace FROM taken ORDER BY id`;

/** Messages are stored with the change that they announce, and sent once it has committed. */
@Injectable()
export class Outbox implements OnApplicationBootstrap, OnApplicationShutdown {
  // A pool of its own: a sender holds its connection while an embedded handler needs another.
  private readonly pool: pg.Pool;
  private readonly channels = new Map<string, { senders: number; wakeUps: number }>();

  constructor(
    database: Database,
    private readonly transport: Transport,
    private readonly lifetime: Lifetime,
    metrics: Metrics,
  ) {
    metrics.gauge('accession_outbox_messages', 'Messages that are stored and not yet sent.', () =>
      database.readNumber('SELECT count(*) FROM outbox'),
    );
    metrics.gauge('accession_outbox_oldest_seconds', 'Age of the oldest unsent message.', () =>
      database.readNumber('SELECT extract(epoch FROM now() - min(created_at)) FROM outbox'),
    );
    // Losing a delete in a crash only sends a message again.
    const config = connectionConfig(database.url, 'synchronous_commit=off');
    this.pool = new pg.Pool({ ...config, max: 32 });
    this.pool
      .on('error', () => undefined)
      .on('connect', (client) => client.on('error', () => undefined));
  }

  async send<Message>(
    tx: Transaction,
    topic: Topic<Message>,
    ...messages: Message[]
  ): Promise<void> {
    const envelopes = messages.map((message) => envelope(topic, message, currentTrace()));
    await tx.run(
      `INSERT INTO outbox (channel, key, payload, trace)
       SELECT * FROM json_to_recordset($1) AS message (channel text, key text, payload json, trace text)`,
      [JSON.stringify(envelopes)],
    );
    for (const channel of new Set(envelopes.map((each) => each.channel)))
      tx.afterCommit(() => this.wake(channel));
  }

  /** The sweep finds what a crash, an outage or another replica left behind. */
  onApplicationBootstrap(): void {
    this.lifetime.every(1, 'Sweeping the outbox', async () => {
      const { rows } = await this.pool.query<{ channel: string }>(
        'SELECT DISTINCT channel FROM outbox',
      );
      for (const { channel } of rows) this.wake(channel);
    });
  }

  async onApplicationShutdown(): Promise<void> {
    await this.pool.end();
  }

  private wake(channel: string): void {
    const state = this.channels.get(channel) ?? { senders: 0, wakeUps: 0 };
    this.channels.set(channel, state);
    state.wakeUps++;
    if (state.senders >= this.transport.feeding.senders) return;
    this.lifetime.background(`Sending to ${channel}`, async () => {
      state.senders++;
      try {
        while (!this.lifetime.stopping.aborted && this.transport.isReady()) {
          const wakeUps = state.wakeUps;
          if (!(await this.sendBatch(channel)) && wakeUps === state.wakeUps) break;
        }
      } finally {
        state.senders--;
      }
    });
  }

  /** The rows stay locked while they are sent, so a crash hands them back at once. */
  private async sendBatch(channel: string): Promise<boolean> {
    const client = await this.pool.connect();
    try {
      await client.query('BEGIN');
      const { rows } = await client.query<Envelope>(TAKE_BATCH, [
        channel,
        this.transport.feeding.batchSize,
      ]);
      if (rows.length > 0) {
        // More may wait behind these, and another sender may be free for them.
        this.wake(channel);
        await this.transport.publish(rows);
      }
      await client.query('COMMIT');
      client.release();
      return rows.length > 0;
    } catch (error) {
      client.release(true);
      throw error;
    }
  }
}
