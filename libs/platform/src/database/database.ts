import type { OnApplicationShutdown } from '@nestjs/common';
import type { PoolClient } from 'pg';
import { AbstractLogger, DataSource } from 'typeorm';
import type { EntityManager } from 'typeorm';
import { Outage, waitOutOutage } from '../outage.js';
import { StartupError } from '../settings/load-settings.js';
import { connectionConfig } from './connection.js';
import { PLATFORM_MIGRATIONS, requireMigrated, runMigrations } from './migrations.js';
import type { Migration } from './migrations.js';
import { SnakeCaseNaming } from './snake-case-naming.js';
import { EVERY_PROJECT, PROJECT_SETTING } from './tenant-policy.js';
import { ProjectTransaction, Transaction } from './transaction.js';

const WRONG_PASSWORD = '28P01';

// TypeORM would print a failed migration as plain text, though we report it ourselves.
const SILENT = new (class extends AbstractLogger {
  protected writeLog(): void {}
})();

export interface Schema {
  entities: (new () => object)[];
  migrations: Migration[];
}

/** The only way to a service's data: a transaction that says whose rows it may see. */
export class Database implements OnApplicationShutdown {
  private constructor(
    readonly url: string,
    private readonly source: DataSource,
  ) {}

  /** With `wait`, migrating is left to someone else. */
  static open(url: string, schema: Schema, migrations: 'run' | 'wait' = 'run'): Promise<Database> {
    const all = { ...schema, migrations: [...PLATFORM_MIGRATIONS, ...schema.migrations] };
    return Database.openWith(url, all, migrations === 'run' ? runMigrations : requireMigrated);
  }

  /** Knows no migrations but those given, and returns once `prepare` has succeeded. */
  static openWith(
    url: string,
    { entities, migrations }: Schema,
    prepare: (tx: Transaction) => Promise<void>,
  ): Promise<Database> {
    return waitOutOutage(async () => {
      const source = new DataSource({
        type: 'postgres',
        url,
        entities,
        migrations,
        namingStrategy: new SnakeCaseNaming(),
        installExtensions: false,
        poolSize: 20,
        logger: SILENT,
        extra: { ...connectionConfig(url), idleTimeoutMillis: 300_000 },
      });
      const database = new Database(url, await source.initialize().catch(refusedAtStart));
      try {
        await database.acrossProjects((tx) => requirePlainRole(tx).then(() => prepare(tx)));
      } catch (error) {
        await source.destroy();
        throw error;
      }
      return database;
    });
  }

  inProject<Result>(
    projectId: number,
    work: (tx: ProjectTransaction) => Promise<Result>,
  ): Promise<Result> {
    return this.transaction(String(projectId), confinedTo(projectId), work);
  }

  /** Like `inProject`, for several reads that must all see the same moment. */
  snapshotInProject<Result>(
    projectId: number,
    work: (tx: ProjectTransaction) => Promise<Result>,
  ): Promise<Result> {
    return this.transaction(String(projectId), confinedTo(projectId), work, 'REPEATABLE READ');
  }

  /** Lifts row-level security. For what belongs to the instance, and for sweeps. */
  acrossProjects<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    return this.transaction(EVERY_PROJECT, unconfined, work);
  }

  /** Like `acrossProjects`, for several reads that must all see the same moment. */
  snapshotAcrossProjects<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    return this.transaction(EVERY_PROJECT, unconfined, work, 'REPEATABLE READ');
  }

  /** The one value of a query across projects, for a gauge. Null reads as 0. */
  async readNumber(sql: string): Promise<number> {
    const [row] = await this.acrossProjects((tx) => tx.rows(sql));
    return Number(Object.values(row ?? {})[0] ?? 0);
  }

  async answers(): Promise<boolean> {
    return this.source.query('SELECT 1').then(
      () => true,
      () => false,
    );
  }

  async onApplicationShutdown(): Promise<void> {
    await this.source.destroy();
  }

  private async transaction<Tx extends Transaction, Result>(
    scope: string,
    begin: (manager: EntityManager, client: PoolClient) => Tx,
    work: (tx: Tx) => Promise<Result>,
    isolation?: 'REPEATABLE READ',
  ): Promise<Result> {
    const runner = this.source.createQueryRunner();
    try {
      const client = (await runner.connect().catch(unavailable)) as PoolClient;
      const tx = begin(runner.manager, client);
      await runner.startTransaction(isolation);
      await tx.run('SELECT set_config($1, $2, true)', [PROJECT_SETTING, scope]);
      const result = await work(tx);
      await runner.commitTransaction();
      for (const callback of tx.committedCallbacks) callback();
      return result;
    } catch (error) {
      // Whatever form the error took, a connection that cannot roll back has been lost.
      if (!(error instanceof Outage) || runner.isTransactionActive)
        await runner.query('ROLLBACK').catch(() => unavailable(error));
      throw error;
    } finally {
      await runner.release();
    }
  }
}

function confinedTo(
  projectId: number,
): (manager: EntityManager, client: PoolClient) => ProjectTransaction {
  return (manager, client) => new ProjectTransaction(manager, client, projectId);
}

function unconfined(manager: EntityManager, client: PoolClient): Transaction {
  return new Transaction(manager, client);
}

function unavailable(cause: unknown): never {
  throw new Outage('The database does not answer', cause);
}

function refusedAtStart(error: Error & { code?: string }): never {
  if (error.code === WRONG_PASSWORD || error.code === 'ERR_INVALID_URL')
    throw new StartupError(`The database's URL cannot be used: ${error.message}.`);
  unavailable(error);
}

async function requirePlainRole(tx: Transaction): Promise<void> {
  const privileged =
    'SELECT 1 FROM pg_roles WHERE rolname = current_user AND (rolsuper OR rolbypassrls)';
  if (await tx.run(privileged)) {
    throw new StartupError(
      'The role in ACCESSION_DATABASE_URL can bypass row-level security. Use a plain role.',
    );
  }
}
