import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { PostgresServer } from '#apps/launcher';
import { SERVICES, perService } from '../../apps/backup/src/services.js';

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'accession backup test '));

/** Runs a built program with no settings but those given. */
export function runApp(app, args, settings = {}): Promise<{ code: number; output: string }> {
  const env = { PATH: process.env.PATH, ...settings };
  return new Promise((resolve) =>
    execFile(
      process.execPath,
      [`dist/apps/${app}/src/main.js`, ...args],
      { env },
      (error, out, err) => resolve({ code: error ? Number(error.code) : 0, output: out + err }),
    ),
  );
}

/** Returns what the program printed. */
export async function backup(args, settings) {
  const { code, output } = await runApp('backup', args, settings);
  if (code !== 0) throw new Error(output);
  return output;
}

export const urlsOf = (site) =>
  Object.fromEntries(
    SERVICES.map((name) => [name, site.environments[name].ACCESSION_DATABASE_URL]),
  );

export const urlSettings = (urls) =>
  Object.fromEntries(
    SERVICES.map((name) => [`ACCESSION_${name.toUpperCase()}_DATABASE_URL`, urls[name]]),
  );

/** Gives `use` the database URLs of a data folder, whether or not its site is running. */
export async function withPostgres({ ACCESSION_DATA_DIR: folder }, use) {
  const { postgres_password } = JSON.parse(readFileSync(join(folder, 'site.json'), 'utf8'));
  const postgres = await PostgresServer.borrow(join(folder, 'postgres'), postgres_password);
  try {
    return await use(await perService((name) => postgres.database(name)));
  } finally {
    await postgres.stop();
  }
}

/** Runs SQL across projects. The rows are those of the last statement. */
export async function sql(url, text) {
  const client = new pg.Client({ connectionString: url, options: '-c accession.project=*' });
  await client.connect();
  const results = await client.query(text).finally(() => client.end());
  return [results].flat().at(-1)!.rows;
}

/** Everything about a database's tables but their rows. */
export function structureOf(url) {
  return sql(
    url,
    `SELECT relname, relkind, relacl::text, relrowsecurity, relforcerowsecurity, reloptions,
       pg_get_expr(relpartbound, oid) AS bound, pg_get_indexdef(oid) AS index,
       ARRAY(SELECT concat_ws(' ', attname, attacl, attidentity, pg_get_expr(adbin, adrelid))
         FROM pg_attribute LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
         WHERE attrelid = class.oid AND attnum > 0 ORDER BY attnum) AS columns,
       ARRAY(SELECT conname || ' ' || pg_get_constraintdef(oid) FROM pg_constraint
         WHERE conrelid = class.oid ORDER BY 1) AS constraints,
       ARRAY(SELECT pg_get_expr(polqual, polrelid) FROM pg_policy WHERE polrelid = class.oid) AS policies,
       ARRAY(SELECT concat(tgname, tgenabled) FROM pg_trigger
         WHERE tgrelid = class.oid AND NOT tgisinternal) AS triggers
     FROM pg_class AS class WHERE relnamespace = 'public'::regnamespace ORDER BY relname`,
  );
}
