import type { OnApplicationShutdown } from '@nestjs/common';
import type { PoolClient } from 'pg';
import { DataSource, MigrationExecutor } from 'typeorm';
import type { EntityManager, MigrationInterface } from 'typeorm';
import { Refusal } from '#contracts';
import { StartupError } from '../settings/load-settings.js';
import { PlatformTables1797724800000 } from './platform-tables.migration.js';
import { SnakeCaseNaming } from './snake-case-naming.js';
import { EVERY_PROJECT, PROJECT_SETTING } from './tenant-policy.js';
import { ProjectTransaction, Transaction } from './transaction.js';

export interface Schema {
  entities: (new () => object)[];
  migrations: (new () => MigrationInterface)[];
}

/** The only way to a service's data: a transaction that says whose rows it may see. */
export class Database implements OnApplicationShutdown {
  private constructor(
    readonly url: string,
    private readonly source: DataSource,
  ) {}

  static async open(url: string, { entities, migrations }: Schema): Promise<Database> {
    const source = new DataSource({
      type: 'postgres',
      url,
      entities,
      migrations: [PlatformTables1797724800000, ...migrations],
      namingStrategy: new SnakeCaseNaming(),
      installExtensions: false,
      poolSize: 20,
      connectTimeoutMS: 30_000,
      extra: {
        idleTimeoutMillis: 300_000,
        // Compiling a plan takes longer than any of our queries gains from it.
        options: '-c jit=off',
      },
    });
    const database = new Database(url, await source.initialize());
    try {
      await database.acrossProjects((tx) => database.prepare(tx));
    } catch (error) {
      await source.destroy();
      throw error;
    }
    return database;
  }

  inProject<Result>(
    projectId: number,
    work: (tx: ProjectTransaction) => Promise<Result>,
  ): Promise<Result> {
    const begin = (manager: EntityManager, client: PoolClient): ProjectTransaction =>
      new ProjectTransaction(manager, client, projectId);
    return this.transaction(String(projectId), begin, work);
  }

  /** Lifts row-level security. For what belongs to the instance, and for sweeps. */
  acrossProjects<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    return this.transaction(EVERY_PROJECT, unconfined, work);
  }

  /** Like `acrossProjects`, for several reads that must all see the same moment. */
  snapshotAcrossProjects<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    return this.transaction(EVERY_PROJECT, unconfined, work, 'REPEATABLE READ');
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

  private async prepare(tx: Transaction): Promise<void> {
    const privileged =
      'SELECT 1 FROM pg_roles WHERE rolname = current_user AND (rolsuper OR rolbypassrls)';
    if (await tx.run(privileged)) {
      throw new StartupError(
        'The role in ACCESSION_DATABASE_URL can bypass row-level security. Use a plain role.',
      );
    }
    await tx.lock('migrations');
    await new MigrationExecutor(this.source, tx.manager.queryRunner).executePendingMigrations();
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
      if (runner.isTransactionActive) await runner.rollbackTransaction().catch(() => undefined);
      throw error;
    } finally {
      await runner.release();
    }
  }
}

function unconfined(manager: EntityManager, client: PoolClient): Transaction {
  return new Transaction(manager, client);
}

function unavailable(): never {
  throw new Refusal(
    'unavailable',
    'service_unavailable',
    'The database does not answer. Try again shortly.',
  );
}
