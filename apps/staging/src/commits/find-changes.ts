import { MANIFEST_COLUMNS, chunkObject } from '#contracts';
import type { CommitMode } from '#contracts';
import { readAhead } from '#platform';
import type { ObjectStore, ProjectTransaction } from '#platform';
import type { StagedChunkEntity } from '../changesets/changeset.entity.js';
import type { TypeChanges } from './next-commit.js';

/** Counts for one type in one chunk. Records that a replace deletes are in no chunk. */
export interface Changes extends TypeChanges {
  submission: number | null;
  chunk: number | null;
}

// Reading a project whole is cheaper than looking up more than about this share of it.
const SCAN_ABOVE_SHARE = 0.2;

/** For one record, the highest submission wins, and within it the last operation. */
const LATEST = `(
  SELECT DISTINCT ON (record_id) * FROM incoming
  ORDER BY record_id, submission DESC, chunk DESC, line DESC
) AS latest`;

const LIVE = `SELECT ctid, type, record_id, content_hash FROM record_versions WHERE project_id = $1 AND valid_to IS NULL`;

// Each form leaves the planner one way to join. Its statistics are stale right after a large load.
const BY_LOOK_UP = `${LATEST} LEFT JOIN LATERAL (
  ${LIVE} AND type = latest.type AND record_id = latest.record_id LIMIT 1) AS live ON true`;
const BY_SCAN = `${LATEST} FULL JOIN (${LIVE} OFFSET 0) AS live ON live.record_id = latest.record_id`;

/**
 * Compares the chunks' manifests with the live records, into the temporary table `compared`.
 * It has a row for each record that is named or, in a replace, live. `live_row` is the version
 * to close and `line` the staged line to add; each is null where there is none.
 */
export async function findChanges(
  tx: ProjectTransaction,
  mode: CommitMode,
  chunks: StagedChunkEntity[],
  liveCount: number,
  objects: ObjectStore,
): Promise<Changes[]> {
  await tx.run(`
    SET LOCAL work_mem = '128MB';
    CREATE TEMPORARY TABLE incoming (
      record_id uuid, content_hash uuid, submission integer, chunk integer, line integer, type text COLLATE "C"
    ) ON COMMIT DROP`);
  const incoming = await tx.copyIn(
    `incoming (${MANIFEST_COLUMNS})`,
    readAhead(chunks, (chunk) => objects.get(chunkObject(chunk, 'manifest'))),
  );
  const scans = mode === 'replace' || incoming > liveCount * SCAN_ABOVE_SHARE;
  await tx.run(
    `CREATE TEMPORARY TABLE compared ON COMMIT DROP AS
     SELECT submission, chunk, coalesce(latest.type, live.type) AS type,
       CASE WHEN latest.content_hash IS DISTINCT FROM live.content_hash THEN live.ctid END AS live_row,
       CASE WHEN latest.content_hash IS NOT NULL AND latest.content_hash IS DISTINCT FROM live.content_hash
         THEN line END AS line
     FROM ${scans ? BY_SCAN : BY_LOOK_UP}
     WHERE coalesce(latest.content_hash, live.content_hash) IS NOT NULL
       AND ($2 OR coalesce(latest.line, -1) >= 0)`,
    [tx.projectId, mode === 'replace'],
  );
  return tx.rows<Changes>(`
    SELECT submission, chunk, type,
      count(*) FILTER (WHERE live_row IS NULL AND line IS NOT NULL)::integer AS created,
      count(*) FILTER (WHERE live_row IS NOT NULL AND line IS NOT NULL)::integer AS updated,
      count(*) FILTER (WHERE live_row IS NOT NULL AND line IS NULL)::integer AS deleted,
      count(*) FILTER (WHERE live_row IS NULL AND line IS NULL)::integer AS unchanged
    FROM compared GROUP BY submission, chunk, type`);
}
