import { Database } from '#platform';
import type { Transaction } from '#platform';
import { SERVICES, allMigrations, perService } from '../services.js';
import type { PerService } from '../services.js';

// A server's defaults are meant for requests, and a restore takes longer.
const NO_TIMEOUTS =
  'SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0';

/** Opens every service's database, and migrates none. */
export async function withDatabases<Result>(
  urls: PerService<string>,
  use: (databases: PerService<Database>) => Promise<Result>,
): Promise<Result> {
  const opened: Database[] = [];
  try {
    const databases = await perService(async (service) => {
      const schema = { entities: [], migrations: allMigrations(service) };
      const database = await Database.openWith(urls[service], schema, () => Promise.resolve());
      opened.push(database);
      return database;
    });
    return await use(databases);
  } finally {
    await Promise.all(opened.map((database) => database.onApplicationShutdown()));
  }
}

/** Runs `work` with a transaction in each database. None commits unless all of it succeeds. */
export function inAll<Result>(
  databases: PerService<Database>,
  work: (txs: PerService<Transaction>) => Promise<Result>,
  begun: Partial<PerService<Transaction>> = {},
): Promise<Result> {
  const next = SERVICES.find((service) => !begun[service]);
  if (!next) return work(begun as PerService<Transaction>);
  return databases[next].acrossProjects(async (tx) => {
    await tx.run(NO_TIMEOUTS);
    return inAll(databases, work, { ...begun, [next]: tx });
  });
}
