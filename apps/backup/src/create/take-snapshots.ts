import { setTimeout } from 'node:timers/promises';
import { StartupError } from '#platform';
import { listTables } from '../catalog.js';
import { perService } from '../services.js';
import type { PerService, Service } from '../services.js';
import type { Connection } from './connection.js';

/** All work starts in these two. Intake is first, since its writers may be waiting for auth. */
const FROZEN: Service[] = ['intake', 'auth'];
/** Search is before the ledger that it follows, so it cannot be ahead. */
const SNAPSHOT_ORDER: Service[] = ['search', 'staging', ...FROZEN];

// Well under deadlock_timeout, so that in a deadlock it is the backup that gives way, not a writer.
const LONGEST_LOCK_WAIT_MS = 250;
// Postgres ends a freeze that the backup is too stalled to end.
const LONGEST_FREEZE_MS = 5000;
const RETRY_MS = 500;
const GIVE_UP_AFTER_MINUTES = 10;
const TIMEOUT_OR_DEADLOCK = ['57014', '55P03', '40P01'];

/**
 * Leaves each connection in a transaction, such that together they show a state that the site
 * could be in after losing its messages. docs/backup.md gives the argument.
 */
export async function takeSnapshots(connections: PerService<Connection>): Promise<void> {
  const tables = await perService((service) => begin(connections[service]));
  const frozen = FROZEN.map((service) => connections[service]);
  const tryFreezeAll = async (): Promise<boolean> => {
    for (const service of FROZEN)
      if (!(await tryFreeze(connections[service], tables[service]))) return false;
    return true;
  };
  // Releases the locks. A snapshot belongs to the whole transaction, and stays.
  const thaw = (): Promise<unknown> =>
    Promise.all(frozen.map((each) => each.run('ROLLBACK TO SAVEPOINT unfrozen')));

  const deadline = Date.now() + GIVE_UP_AFTER_MINUTES * 60_000;
  while (!(await tryFreezeAll())) {
    await thaw();
    if (Date.now() > deadline) {
      throw new StartupError(
        `For ${GIVE_UP_AFTER_MINUTES} minutes, the writers of ${FROZEN.join(' and ')} could not be paused. Look for a long transaction there.`,
      );
    }
    await setTimeout(RETRY_MS);
  }
  for (const service of SNAPSHOT_ORDER) await connections[service].run('SELECT 1');
  await thaw();
}

/** Takes no snapshot: the first SELECT does. The lock keeps migrations from altering the tables. */
async function begin(connection: Connection): Promise<string[]> {
  const tables = (await listTables(connection)).map(({ name }) => name);
  await connection.run(`
    BEGIN ISOLATION LEVEL REPEATABLE READ;
    LOCK ${tables.join()} IN ACCESS SHARE MODE;
    SAVEPOINT unfrozen`);
  return tables;
}

/** Waits for the writers in progress, and holds up new ones. Readers go on. */
async function tryFreeze(connection: Connection, tables: string[]): Promise<boolean> {
  // An embedded sender holds the outbox for as long as a handler runs, and only removes messages.
  const written = tables.filter((table) => table !== 'outbox');
  try {
    await connection.run(`
      SET LOCAL idle_in_transaction_session_timeout = ${LONGEST_FREEZE_MS};
      SET LOCAL statement_timeout = ${LONGEST_LOCK_WAIT_MS};
      LOCK ${written.join()} IN SHARE MODE;
      SET LOCAL statement_timeout = 0`);
    return true;
  } catch (error) {
    if (TIMEOUT_OR_DEADLOCK.includes((error as { code?: string }).code ?? '')) return false;
    throw error;
  }
}
