import { setImmediate } from 'node:timers/promises';
import { RECORD_COLUMNS } from '#contracts';
import type { Dictionary } from '#dictionary';
import { CopyRowWriter } from '#formats';
import type { ProjectTransaction } from '#platform';
import { indexChanges, keyHash, uuidBytes, writeRecordRow } from '#rules';
import type { Edge, HeldKey, RecordWrite } from '#rules';
import type { NewCommit } from '../commits/next-commit.js';
import { plainArray } from './sql-arrays.js';

const EXPECTED_ROW_BYTES = 512;

const CLOSE_AND_UNINDEX = `
  WITH closed AS (
    UPDATE record_versions SET valid_to = $2 WHERE ctid = ANY ($3::tid[])
  ), freed AS (
    DELETE FROM record_keys WHERE ctid = ANY (ARRAY(
      SELECT (SELECT ctid FROM record_keys WHERE project_id = $1 AND key = gone.key)
      FROM unnest($4::uuid[]) AS gone (key)))
  )
  DELETE FROM record_links WHERE ctid = ANY (ARRAY(
    SELECT (SELECT ctid FROM record_links WHERE parent_id = gone.parent AND project_id = $1
      AND child_type = gone.type AND link = gone.link AND child_id = gone.child)
    FROM unnest($5::uuid[], $6::uuid[], $7::text[], $8::text[]) AS gone (parent, child, type, link)))`;

// It also sets the commit that the versions, which are copied in next, take as their default.
const INDEX = `
  WITH keyed AS (
    INSERT INTO record_keys (project_id, key, record_id, type)
    SELECT $1, * FROM unnest($3::uuid[], $4::uuid[], $5::text[])
  ), linked AS (
    INSERT INTO record_links (project_id, parent_id, child_id, child_type, link, parent_type)
    SELECT $1, * FROM unnest($6::uuid[], $7::uuid[], $8::text[], $9::text[], $10::text[])
  )
  SELECT set_config('accession.commit', $2, true)`;

/** Closes and adds versions, and keeps the indexes of keys and links in step with them. */
export async function writeGraph(
  tx: ProjectTransaction,
  dictionary: Dictionary,
  writes: RecordWrite[],
  rowOf: Map<string, string>,
  { number, submissions }: NewCommit,
): Promise<void> {
  const { keys, edges } = indexChanges(dictionary, writes);
  const replaced = writes.filter(({ before }) => before);
  if (replaced.length > 0) {
    await tx.run(CLOSE_AND_UNINDEX, [
      tx.projectId,
      number,
      plainArray(replaced, ({ id }) => rowOf.get(id)!),
      hashesOf(keys.removed),
      ...edgeColumns(edges.removed),
    ]);
  }
  if (!writes.some(({ after }) => after)) return;
  const indexed = tx.run(INDEX, [
    tx.projectId,
    String(number),
    hashesOf(keys.added),
    plainArray(keys.added, ({ record }) => record.id),
    plainArray(keys.added, ({ record }) => record.type),
    ...edgeColumns(edges.added),
    plainArray(edges.added, ({ parent }) => parent.type),
  ]);
  // Postgres works on the indexes while the rows are put together here.
  const [, rows] = await Promise.all([
    indexed,
    setImmediate().then(() => versionRows(writes, submissions[0]?.[0] ?? 0)),
  ]);
  await tx.copyIn(`record_versions_bulk (${RECORD_COLUMNS})`, [rows]);
}

function versionRows(writes: RecordWrite[], submission: number): Uint8Array {
  const rows = new CopyRowWriter(writes.length * EXPECTED_ROW_BYTES);
  for (const { id, type, position, after } of writes) {
    if (after)
      writeRecordRow(rows, {
        op: 'put',
        type,
        id: uuidBytes(id),
        submission,
        position,
        json: JSON.stringify(after),
      });
  }
  return rows.finish();
}

function hashesOf(keys: HeldKey[]): string {
  return plainArray(keys, ({ text }) => keyHash(text));
}

function edgeColumns(edges: Edge[]): string[] {
  return [
    plainArray(edges, ({ parent }) => parent.id),
    plainArray(edges, ({ child }) => child.id),
    plainArray(edges, ({ child }) => child.type),
    plainArray(edges, ({ link }) => link),
  ];
}
