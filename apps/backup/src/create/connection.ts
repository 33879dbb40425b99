import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import type { CopyToStreamQuery } from 'pg-copy-streams';
import { EVERY_PROJECT, PROJECT_SETTING, connectionConfig } from '#platform';

const OPTIONS = [
  `${PROJECT_SETTING}=${EVERY_PROJECT}`,
  // Values are written in forms that every server reads back exactly.
  'DateStyle=ISO',
  'IntervalStyle=postgres',
  'extra_float_digits=3',
  // A server's defaults are meant for requests, and a backup takes longer.
  'statement_timeout=0',
  'idle_in_transaction_session_timeout=0',
];

/**
 * Sees every project's rows. It is not a `Database`, whose transactions take their snapshot as
 * they begin: a backup has to lock tables first.
 */
export class Connection {
  private constructor(private readonly client: pg.Client) {}

  static async open(url: string): Promise<Connection> {
    const client = new pg.Client(connectionConfig(url, ...OPTIONS));
    // A lost connection fails the next query.
    await client.on('error', () => undefined).connect();
    return new Connection(client);
  }

  async rows<Row extends object>(sql: string, parameters: unknown[] = []): Promise<Row[]> {
    return (await this.client.query<Row>(sql, parameters)).rows;
  }

  async run(sql: string): Promise<void> {
    await this.client.query(sql);
  }

  copyOut(query: string): CopyToStreamQuery {
    return this.client.query(copyStreams.to(`COPY (${query}) TO STDOUT`));
  }

  /** The lock that `Transaction.lock` takes, but held until the connection closes. */
  async lock(name: string): Promise<void> {
    await this.rows('SELECT pg_advisory_lock(hashtextextended($1, 0))', [name]);
  }

  close(): Promise<void> {
    return this.client.end();
  }
}
