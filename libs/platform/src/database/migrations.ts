import { MigrationExecutor } from 'typeorm';
import type { MigrationInterface } from 'typeorm';
import { Outage } from '../outage.js';
import { StartupError } from '../settings/load-settings.js';
import { AuditAndTraces1797811200000 } from './audit-and-traces.migration.js';
import { PlatformTables1797724800000 } from './platform-tables.migration.js';
import type { Transaction } from './transaction.js';

/** A migration only adds, so that the release before it keeps running while replicas are replaced. */
export type Migration = new () => MigrationInterface;

/** For the tables that every service with a database has. */
export const PLATFORM_MIGRATIONS: Migration[] = [
  PlatformTables1797724800000,
  AuditAndTraces1797811200000,
];

const LOCK_TIMEOUT_OR_DEADLOCK = ['55P03', '40P01'];
// Only the barrier of an unfinished restore raises this.
const RAISED = 'P0001';

function explain(error: Error & { code?: string }): never {
  if (error.code === RAISED) throw new StartupError(error.message);
  const busy = LOCK_TIMEOUT_OR_DEADLOCK.includes(error.code ?? '');
  throw busy ? new Outage('A table that must be migrated is in use', error) : error;
}

function executor({ manager }: Transaction): MigrationExecutor {
  return new MigrationExecutor(manager.dataSource, manager.queryRunner);
}

export async function runMigrations(tx: Transaction): Promise<void> {
  await tx.lock('migrations');
  // Requests queue behind a migration that waits for a table, so it steps back and tries again.
  await tx.run(`SET LOCAL lock_timeout = '2s'`);
  await executor(tx).executePendingMigrations().catch(explain);
}

export async function requireMigrated(tx: Transaction): Promise<void> {
  const pending = await executor(tx).getPendingMigrations().catch(explain);
  if (pending.length > 0)
    throw new Outage(`The database awaits ${pending.map(({ name }) => name).join(', ')}`);
}
