import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { PoolClient } from 'pg';
import copyStreams from 'pg-copy-streams';
import type { EntityManager } from 'typeorm';
import { COPY_HEADER, COPY_TRAILER } from '#formats';

/** One database transaction: TypeORM for entities, and the same connection for bulk SQL. */
export class Transaction {
  readonly committedCallbacks: (() => void)[] = [];

  constructor(
    readonly manager: EntityManager,
    private readonly client: PoolClient,
  ) {}

  async rows<Row extends object>(sql: string, parameters: unknown[] = []): Promise<Row[]> {
    return (await this.client.query<Row>(sql, parameters)).rows;
  }

  /** Returns the number of rows touched. Without parameters, `sql` may be several statements. */
  async run(sql: string, parameters?: unknown[]): Promise<number> {
    return (await this.client.query(sql, parameters)).rowCount ?? 0;
  }

  /** Takes rows of binary COPY, and returns how many there were. */
  async copyIn(target: string, rows: AsyncIterable<Uint8Array> | Uint8Array[]): Promise<number> {
    const copy = this.client.query(copyStreams.from(`COPY ${target} FROM STDIN (FORMAT binary)`));
    await pipeline(async function* () {
      yield COPY_HEADER;
      yield* rows;
      yield COPY_TRAILER;
    }, copy);
    return copy.rowCount;
  }

  copyOut(sql: string): Readable {
    return this.client.query(copyStreams.to(sql));
  }

  /** Waits for other transactions that hold the same name, and holds it until this one ends. */
  async lock(name: string): Promise<void> {
    await this.run('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name]);
  }

  /** Like `lock`, but says false at once where that would wait. */
  async tryLock(name: string, mode?: 'shared'): Promise<boolean> {
    const take = `pg_try_advisory_xact_lock${mode ? '_shared' : ''}(hashtextextended($1, 0))`;
    return (await this.run(`SELECT 1 WHERE ${take}`, [name])) > 0;
  }

  afterCommit(callback: () => void): void {
    this.committedCallbacks.push(callback);
  }
}

/** A transaction that row-level security confines to one project. */
export class ProjectTransaction extends Transaction {
  constructor(
    manager: EntityManager,
    client: PoolClient,
    readonly projectId: number,
  ) {
    super(manager, client);
  }
}
