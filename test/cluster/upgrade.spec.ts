import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import pg from 'pg';
import { auth } from '#apps/auth';
import { PostgresServer, freePort } from '#apps/launcher';
import { startService } from '#platform';
import { createBackup } from '../../apps/backup/src/create/create-backup.js';
import { restoreBackup } from '../../apps/backup/src/restore/restore-backup.js';
import { SERVICES, allMigrations } from '../../apps/backup/src/services.js';
import { eventually } from '../support/client.js';
import { runApp, scratchFolder, sql, urlSettings, withPostgres } from './backup-support.js';
import { expectBackfills, oldDatabases } from './upgrade-old-site.js';

// One old site's upgrade, in order.
const scratch = scratchFolder();
let postgres, urls;
beforeAll(async () => {
  postgres = await PostgresServer.start(join(scratch, 'postgres'), 'test');
  urls = await oldDatabases(postgres);
});
afterAll(async () => {
  await postgres.stop();
  rmSync(scratch, { recursive: true });
});

const migrate = (service) =>
  runApp(service, ['migrate'], { ACCESSION_DATABASE_URL: urls[service] });
const migrationsOf = async (service) =>
  (await sql(urls[service], 'SELECT name FROM migrations')).map(({ name }) => name).sort();
const waiters = (service, count) =>
  eventually(async () => {
    const waiting = `SELECT FROM pg_stat_activity WHERE usename = current_user AND wait_event_type = 'Lock'`;
    expect(await sql(urls[service], waiting)).toHaveLength(count);
  });

/** Returns the function that ends the transaction. */
async function hold(service, text) {
  const client = new pg.Client(urls[service]);
  await client.connect();
  await client.query(`BEGIN; ${text}`);
  return () => client.end();
}

test('a backup of the old release is restored into this one', async () => {
  const target = join(scratch, 'backups');
  const restored = { ACCESSION_DATA_DIR: join(scratch, 'restored') };
  await createBackup(target, undefined, {
    ...urlSettings(urls),
    ACCESSION_OBJECTS_DIR: join(scratch, 'objects'),
  });
  await restoreBackup(target, false, restored);
  await withPostgres(restored, expectBackfills);
});

test('a service that leaves migrating to others starts when they have', async () => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const secret = 'x'.repeat(32);
  const starting = startService(auth, {
    ACCESSION_MIGRATIONS: 'wait',
    ACCESSION_DATABASE_URL: urls.auth,
    ACCESSION_PORT: String(port),
    ACCESSION_AUTH_URL: url,
    ACCESSION_STAGING_URL: url,
    ACCESSION_SERVICE_SECRET: secret,
    ACCESSION_SIGNING_KEY_SECRET: secret,
    ACCESSION_ADMIN_CLIENT_ID: crypto.randomUUID(),
    ACCESSION_ADMIN_CLIENT_SECRET: secret,
    ACCESSION_LOG_LEVEL: 'fatal',
  });
  expect(await Promise.race([starting, setTimeout(2000, 'waiting')])).toBe('waiting');
  expect(await migrationsOf('auth')).toHaveLength(2);

  expect(await migrate('auth')).toMatchObject({ code: 0 });
  const service = await starting;
  expect(await fetch(`${url}/readyz`).finally(() => service.stop())).toMatchObject({ ok: true });
});

test('two migrations at once both succeed', async () => {
  const release = await hold(
    'intake',
    `SELECT pg_advisory_xact_lock(hashtextextended('migrations', 0))`,
  );
  const both = Promise.all([migrate('intake'), migrate('intake')]);
  await waiters('intake', 2).finally(release);
  expect(await both).toMatchObject([{ code: 0 }, { code: 0 }]);
});

test('a migration steps back from a table that is in use, so that requests get through', async () => {
  const release = await hold('staging', 'SELECT FROM commits');
  const migrating = migrate('staging');
  try {
    await waiters('staging', 1);
    expect(await sql(urls.staging, `SET lock_timeout = '10s'; SELECT FROM commits`)).toHaveLength(
      5,
    );
    expect(await migrationsOf('staging')).toHaveLength(2);
  } finally {
    await release();
  }
  expect(await migrating).toMatchObject({ code: 0, output: expect.stringContaining('is in use') });
});

test('each migration has then run once, and filled in what the old rows lack', async () => {
  expect(await migrate('search')).toMatchObject({ code: 0 });
  for (const service of SERVICES) {
    const names = allMigrations(service).map(({ name }) => name);
    expect(await migrationsOf(service)).toEqual(names.sort());
  }
  await expectBackfills(urls);
});
