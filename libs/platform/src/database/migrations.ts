import { MigrationExecutor } from 'typeorm';
import type { MigrationInterface } from 'typeorm';
import { Outage } from '../outage.js';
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

function executor({ manager }: Transaction): MigrationExecutor {
  return new MigrationExecutor(manager.dataSource, manager.queryRunner);
}

export async function runMigrations(tx: Transaction): Promise<void> {
  await tx.lock('migrations');
  // Requests queue behind a migration that waits for a table, so it steps back and tries again.
  await tx.run(`SET LOCAL lock_timeout = '2s'`);
  try {
    await executor(tx).executePendingMigrations();
  } catch (error) {
    const busy = LOCK_TIMEOUT_OR_DEADLOCK.includes((error as { code?: string }).code ?? '');
    throw busy ? new Outage('A table that must be migrated is in use', error) : error;
  }
}

export async function requireMigrated(tx: Transaction): Promise<void> {
  const pending = await executor(tx).getPendingMigrations();
  if (pending.length > 0)
    throw new Outage(`The database awaits ${pending.map(({ name }) => name).join(', ')}`);
}
