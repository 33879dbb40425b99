import { StartupError } from '#platform';
import type { Transaction } from '#platform';
import type { Manifest } from '../archive/manifest.js';
import { listTables } from '../catalog.js';
import { SERVICES, allMigrations, perService } from '../services.js';
import type { PerService, Service } from '../services.js';
import { bar, isBarred } from './barrier.js';

const OTHER_CONNECTIONS = `
  SELECT FROM pg_stat_activity
  WHERE datname = current_database() AND usename = session_user AND pid <> pg_backend_pid()`;

export function requireKnownMigrations({ databases }: Manifest): void {
  const unknown = SERVICES.flatMap((service) => {
    const known = allMigrations(service).map(({ name }) => name);
    return databases[service].migrations.filter((name) => !known.includes(name));
  });
  if (unknown.length === 0) return;
  throw new StartupError(
    `The backup is from a newer release: this one lacks the migrations ${[...new Set(unknown)].join(', ')}. Restore it with that release.`,
  );
}

/** Also holds back a service that starts from now on, until the transactions end. */
export async function requireStopped(txs: PerService<Transaction>): Promise<void> {
  const inUse = await servicesWhere(
    txs,
    async (tx) => !(await tx.tryLock('migrations')) || (await tx.run(OTHER_CONNECTIONS)) > 0,
  );
  if (inUse.length === 0) return;
  throw new StartupError(
    `These databases are in use: ${inUse.join(', ')}. Stop every service before a restore.`,
  );
}

/** Refuses databases that may not be overwritten. Bars empty ones, which would pass for a new site. */
export async function claim(txs: PerService<Transaction>, replace: boolean): Promise<void> {
  await requireStopped(txs);
  const filled = await servicesWhere(txs, async (tx) => (await listTables(tx)).length > 0);
  const isRepeat = (await servicesWhere(txs, isBarred)).length > 0;
  if (filled.length === 0) {
    await perService((service) => bar(txs[service]));
  } else if (!replace && !isRepeat) {
    throw new StartupError(
      `These databases hold tables already: ${filled.join(', ')}. Add --replace to overwrite them.`,
    );
  }
}

async function servicesWhere(
  txs: PerService<Transaction>,
  test: (tx: Transaction) => Promise<boolean>,
): Promise<Service[]> {
  const results = await Promise.all(SERVICES.map((service) => test(txs[service])));
  return SERVICES.filter((_, index) => results[index]);
}
