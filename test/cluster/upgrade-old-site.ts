import { Database, runMigrations } from '#platform';
import { allMigrations, perService } from '../../apps/backup/src/services.js';
import { sql } from './backup-support.js';

const FIRST_RELEASE = /17977248000\d\d$/;

// The clock stepped back before commit 3 of project 1, which must still follow commit 2.
const ROWS = {
  auth: `
    INSERT INTO programs VALUES ('OLD');
    INSERT INTO projects VALUES (1, 'OLD', 'A', 'A', false, now()), (2, 'OLD', 'B', 'B', false, now())`,
  staging: `
    INSERT INTO dictionaries VALUES ('hash', 'old', '1.0.0', '{}', now());
    INSERT INTO ledgers VALUES (1, 'hash'), (2, 'hash');
    INSERT INTO commits
      SELECT project, number, gen_random_uuid(), 'update', '[]', 'hash', 0, 0, 0, 0, '{}', 0, 'job',
        to_timestamp(second)
      FROM (VALUES (2, 2, 50), (1, 3, 15), (1, 2, 30), (2, 1, 20), (1, 1, 10)) AS made (project, number, second);
    INSERT INTO staged_chunks VALUES (1, 1, 0, 'submissions/1/old', NULL, false)`,
  intake: `
    INSERT INTO dead_letters (letter) VALUES ('{"topic":"accession.chunks.v1"}');
    INSERT INTO outbox (channel, key, payload) VALUES ('accession.chunks.v1.quick', 'key', '{}')`,
  search: `INSERT INTO indexed_projects VALUES (1, 'OLD-A', 'A', false, 3, 'hash', 0)`,
};

/** Databases as the first release made them, with rows in the shapes that it stored. */
export function oldDatabases(postgres) {
  return perService(async (service) => {
    const url = await postgres.database(service);
    const migrations = allMigrations(service).filter(({ name }) => FIRST_RELEASE.test(name));
    const database = await Database.openWith(url, { entities: [], migrations }, runMigrations);
    await database.onApplicationShutdown();
    await sql(url, ROWS[service]);
    return url;
  });
}

export async function expectBackfills({ intake, staging, search }) {
  const feed = `
    INSERT INTO commits SELECT project_id, 3, changeset_id, mode, submissions, dictionary_hash,
      0, 0, 0, 0, totals, 0, committed_by, now() FROM commits WHERE (project_id, number) = (2, 2);
    SELECT string_agg(format('%s:%s/%s', feed_position, project_id, number), ' ' ORDER BY feed_position) AS feed
    FROM commits`;
  expect(await sql(staging, feed)).toEqual([{ feed: '1:1/1 2:2/1 3:1/2 4:1/3 5:2/2 6:2/3' }]);
  expect(await sql(staging, 'SELECT attempt FROM staged_chunks')).toEqual([{ attempt: 0 }]);
  expect(await sql(intake, 'SELECT status FROM dead_letters')).toEqual([{ status: 'waiting' }]);
  expect(await sql(intake, 'SELECT key, trace FROM outbox')).toEqual([{ key: 'key', trace: null }]);
  expect(await sql(search, 'SELECT commit, rebuilds_asked FROM search_positions')).toEqual([
    { commit: 3, rebuilds_asked: 0 },
  ]);
}
