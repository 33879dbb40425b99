import { setImmediate } from 'node:timers/promises';
import { RECORD_COLUMNS } from '#contracts';
import type { Dictionary } from '#dictionary';
import { CopyRowWriter, textArray, uuidArray } from '#formats';
import type { ProjectTransaction } from '#platform';
import { indexChanges, writeRecordRow } from '#rules';
import type { Edge, HeldKey, RecordWrite } from '#rules';
import type { NewCommit } from '../commits/next-commit.js';

const EXPECTED_ROW_BYTES = 512;

const CLOSE_AND_UNINDEX = `
  WITH closed AS (
    UPDATE record_versions SET valid_to = $2 WHERE ctid = ANY ($3::text[]::tid[])
  ), freed AS (
    DELETE FROM record_keys WHERE ctid = ANY (ARRAY(
      SELECT (SELECT ctid FROM record_keys WHERE project_id = $1 AND key = gone.key)
      FROM unnest($4::text[]) AS gone (key)))
  )
  DELETE FROM record_links WHERE ctid = ANY (ARRAY(
    SELECT (SELECT ctid FROM record_links WHERE parent_id = gone.parent AND project_id = $1
      AND child_type = gone.type AND link = gone.link AND child_id = gone.child)
    FROM unnest($5::uuid[], $6::uuid[], $7::text[], $8::text[]) AS gone (parent, child, type, link)))`;

// It also sets the commit that the versions, which are copied in next, take as their default.
const INDEX = `
  WITH keyed AS (
    INSERT INTO record_keys (project_id, key, record_id, type)
    SELECT $1, unnest($3::text[]), unnest($4::uuid[]), unnest($5::text[])
  ), linked AS (
    INSERT INTO record_links (project_id, parent_id, child_id, child_type, link, parent_type)
    SELECT $1, unnest($6::uuid[]), unnest($7::uuid[]), unnest($8::text[]), unnest($9::text[]), unnest($10::text[])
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
      textArray(replaced, ({ id }) => rowOf.get(id)!),
      textsOf(keys.removed),
      ...edgeColumns(edges.removed),
    ]);
  }
  if (!writes.some(({ after }) => after)) return;
  const indexed = tx.run(INDEX, [
    tx.projectId,
    String(number),
    textsOf(keys.added),
    uuidArray(keys.added, ({ record }) => record.id),
    textArray(keys.added, ({ record }) => record.type),
    ...edgeColumns(edges.added),
    textArray(edges.added, ({ parent }) => parent.type),
  ]);
  // Postgres works on the indexes while the rows are put together here.
  const [, rows] = await Promise.all([
    indexed,
    setImmediate().then(() => versionRows(writes, submissions[0]?.[0] ?? 0)),
  ]);
  await tx.copyIn(`record_versions_bulk (${RECORD_COLUMNS})`, [rows]);
}

/** For writes that change no key and no link. `replaced` are the rows of their live versions. */
export async function replaceVersions(
  tx: ProjectTransaction,
  writes: RecordWrite[],
  replaced: string[],
  commit: number,
): Promise<void> {
  const closed = tx.run(
    `WITH closed AS (UPDATE record_versions SET valid_to = $1 WHERE ctid = ANY ($2::text[]::tid[]))
     SELECT set_config('accession.commit', $1::text, true)`,
    [commit, textArray(replaced, String)],
  );
  const [, rows] = await Promise.all([closed, setImmediate().then(() => versionRows(writes, 0))]);
  await tx.copyIn(`record_versions_bulk (${RECORD_COLUMNS})`, [rows]);
}

function versionRows(writes: RecordWrite[], first: number): Uint8Array {
  const rows = new CopyRowWriter(writes.length * EXPECTED_ROW_BYTES);
  for (const { id, type, submission = first, position, after } of writes) {
    if (after)
      writeRecordRow(rows, {
        op: 'put',
        type,
        id,
        submission,
        position,
        json: JSON.stringify(after),
      });
  }
  return rows.finish();
}

function textsOf(keys: HeldKey[]): Uint8Array {
  return textArray(keys, ({ text }) => text);
}

function edgeColumns(edges: Edge[]): Uint8Array[] {
  return [
    uuidArray(edges, ({ parent }) => parent.id),
    uuidArray(edges, ({ child }) => child.id),
    textArray(edges, ({ child }) => child.type),
    textArray(edges, ({ link }) => link),
  ];
}
