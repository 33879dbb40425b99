import { createHmac } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import pg from 'pg';
import { StartupError } from '#platform';
import type { Stoppable } from '#platform';
import { freePort } from '../free-port.js';
import type { WatchedProcess } from '../watched-process.js';
import { PostgresFolder } from './postgres-folder.js';

// Recovery after a crash replays up to max_wal_size.
const LONGEST_START_MS = 10 * 60_000;
const ATTEMPTS = 10;
const SITE_LOCK = 'SELECT 1 WHERE pg_try_advisory_lock(1)';

export interface Databases extends Stoppable {
  /** The URL of a service's database. */
  database(name: string): Promise<string>;
}

/** One server, with a database and a plain role for each service. */
export class PostgresServer implements Databases {
  private constructor(
    private readonly server: WatchedProcess,
    /** Holds the lock that tells a second start that this site is running. */
    private readonly owner: pg.Client,
    private readonly port: number,
    private readonly password: string,
  ) {}

  static async start(path: string, password: string, onPort?: number): Promise<PostgresServer> {
    const folder = await PostgresFolder.open(path);
    folder.initialiseIfNew(password);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      await stopAbandonedServer(folder, password);
      const port = onPort ?? (await freePort());
      const server = folder.spawnServer(port);
      const owner = await connectWhile(port, password, () => !server.hasEnded());
      if (owner) {
        await owner.query(SITE_LOCK);
        return new PostgresServer(server, owner, port, password);
      }
      // The processes of a killed server can hold its memory for a moment longer.
      await server.stop();
      await setTimeout(1000);
    }
    throw folder.failure('did not start');
  }

  /** Uses the server of a running site and leaves it running, or else starts one. */
  static async borrow(path: string, password: string): Promise<Databases> {
    const running = (await PostgresFolder.open(path)).runningServer();
    if (!running) return PostgresServer.start(path, password);
    return {
      database: (name) => Promise.resolve(urlOf(name, password, running.port)),
      stop: () => Promise.resolve(),
    };
  }

  get ended(): Promise<void> {
    return this.server.ended;
  }

  /** Creates the database if need be, and returns its URL. No other role can connect to it. */
  async database(name: string): Promise<string> {
    const lacks = async (table: string, column: string): Promise<boolean> =>
      (await this.owner.query(`SELECT 1 FROM ${table} WHERE ${column} = $1`, [name])).rowCount ===
      0;
    if (await lacks('pg_roles', 'rolname'))
      await this.owner.query(
        `CREATE ROLE ${name} LOGIN PASSWORD '${passwordOf(name, this.password)}'`,
      );
    if (await lacks('pg_database', 'datname'))
      await this.owner.query(`CREATE DATABASE ${name} OWNER ${name}`);
    await this.owner.query(`REVOKE ALL ON DATABASE ${name} FROM PUBLIC`);
    return urlOf(name, this.password, this.port);
  }

  /** As a crash would. */
  kill(): Promise<void> {
    return this.server.kill();
  }

  async stop(): Promise<void> {
    await this.owner.end();
    await this.server.stop();
  }
}

function passwordOf(role: string, sitePassword: string): string {
  return createHmac('sha256', sitePassword).update(role).digest('hex');
}

function urlOf(name: string, sitePassword: string, port: number): string {
  return `postgres://${name}:${passwordOf(name, sitePassword)}@127.0.0.1:${port}/${name}`;
}

/** Undefined if the server goes away first. */
async function connectWhile(
  port: number,
  password: string,
  isAlive: () => boolean,
): Promise<pg.Client | undefined> {
  for (
    const deadline = Date.now() + LONGEST_START_MS;
    isAlive() && Date.now() < deadline;
    await setTimeout(50)
  ) {
    const client = new pg.Client({
      host: '127.0.0.1',
      port,
      user: 'postgres',
      password,
      database: 'postgres',
      ssl: false,
    });
    try {
      await client.on('error', () => undefined).connect();
      return client;
    } catch (error) {
      if ((error as pg.DatabaseError).code === '28P01')
        throw new StartupError('Postgres refuses the password in site.json.');
    }
  }
  return undefined;
}

async function stopAbandonedServer(folder: PostgresFolder, password: string): Promise<void> {
  const running = folder.runningServer();
  const isRunning = (): boolean => folder.runningServer()?.pid === running?.pid;
  const client = running && (await connectWhile(running.port, password, isRunning));
  if (!running || !client) return;
  const abandoned = await client.query(SITE_LOCK).then(
    ({ rowCount }) => rowCount === 1,
    () => true,
  );
  await client.end();
  if (!abandoned) throw new StartupError('Accession is already running on this data folder.');
  if (isRunning()) process.kill(running.pid, 'SIGINT');
  for (const deadline = Date.now() + LONGEST_START_MS; isRunning() && Date.now() < deadline;)
    await setTimeout(50);
}
