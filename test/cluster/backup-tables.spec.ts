import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { PostgresServer } from '#apps/launcher';
import { Database, FolderStore, runMigrations, tenantPolicy } from '#platform';
import { Archive } from '../../apps/backup/src/archive/archive.js';
import { Connection } from '../../apps/backup/src/create/connection.js';
import { dumpDatabase } from '../../apps/backup/src/create/dump-database.js';
import { loadDatabase } from '../../apps/backup/src/restore/load-database.js';
import { scratchFolder, sql, structureOf } from './backup-support.js';

/** What a later feature might add, and no service has yet. */
class Awkward1900000000000 {
  async up(runner) {
    await runner.query(`
      CREATE TYPE mood AS ENUM ('calm', 'cross');
      CREATE TABLE "Hens" (
        id serial PRIMARY KEY, project_id integer, "from" integer, moods mood[], weight float8,
        photo bytea, twice integer GENERATED ALWAYS AS (id * 2) STORED);
      CREATE TABLE eggs (id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY, hen integer REFERENCES "Hens", note text);
      ALTER TABLE "Hens" ADD FOREIGN KEY ("from") REFERENCES eggs;
      INSERT INTO eggs (note) VALUES ('seeded');
      CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN NEW.note = NEW.note || '!'; RETURN NEW; END $$;
      CREATE TRIGGER stamp BEFORE INSERT ON eggs FOR EACH ROW EXECUTE FUNCTION stamp();
      CREATE VIEW notes AS SELECT note FROM eggs;
      CREATE SEQUENCE unused START 7;
      REVOKE INSERT, TRUNCATE ON eggs FROM CURRENT_USER;
      GRANT INSERT (hen, note) ON eggs TO CURRENT_USER;
      ${tenantPolicy('"Hens"')}`);
  }

  async down() {}
}

const scratch = scratchFolder();
let postgres;
beforeAll(async () => (postgres = await PostgresServer.start(join(scratch, 'postgres'), 'test')));
afterAll(async () => {
  await postgres.stop();
  rmSync(scratch, { recursive: true });
});

async function inDatabase(url, work) {
  const schema = { entities: [], migrations: [Awkward1900000000000] };
  await (await Database.openWith(url, schema, work)).onApplicationShutdown();
}

const contentsOf = (url) =>
  sql(
    url,
    `SELECT (SELECT json_agg(hen ORDER BY id)::text FROM "Hens" AS hen) AS hens,
       (SELECT md5(json_agg(eggs ORDER BY id)::text) FROM eggs) AS eggs,
       nextval('"Hens_id_seq"') AS hen, nextval('eggs_id_seq') AS egg, nextval('unused') AS unused`,
  );

test('tables of any shape come back the same, over whatever was there', async () => {
  const [from, to] = [await postgres.database('one'), await postgres.database('other')];
  for (const url of [from, to]) await inDatabase(url, runMigrations);
  const structure = await structureOf(to);
  await sql(
    from,
    `INSERT INTO "Hens" (project_id, "from", moods, weight, photo)
       VALUES (1, 1, '{calm,cross}', 0.1::float8 + 0.2, '\\x00ff0a'), (2, NULL, NULL, 'NaN', '');
     INSERT INTO eggs (hen, note) SELECT 1, repeat(E'é\\n\\\\.\\n', 1000) FROM generate_series(1, 2000);
     CREATE TABLE by_hand AS SELECT 1 AS one`,
  );
  const archive = new Archive(new FolderStore(join(scratch, 'backup')), '', 'backup');
  const connection = await Connection.open(from);
  const dump = await dumpDatabase(connection, archive, 'one').finally(() => connection.close());
  expect(dump.tables.find(({ name }) => name === 'eggs')!.parts).toHaveLength(3);

  await inDatabase(to, async (tx) =>
    expect(await loadDatabase(tx, dump, archive)).toEqual(['by_hand']),
  );
  expect(await contentsOf(to)).toEqual(await contentsOf(from));
  expect(await structureOf(to)).toEqual(structure);
});
