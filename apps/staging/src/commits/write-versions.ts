import { RECORD_COLUMNS, chunkObject } from '#contracts';
import { pickCopyRows } from '#formats';
import { readAhead } from '#platform';
import type { ObjectStore, ProjectTransaction } from '#platform';
import { rowCount } from '../changesets/changeset.entity.js';
import type { StagedChunkEntity } from '../changesets/changeset.entity.js';
import type { Changes } from './find-changes.js';

const CHUNKS_PER_FETCH = 100;

type Place = Pick<Changes, 'submission' | 'chunk'>;

interface WantedRows {
  chunk: StagedChunkEntity;
  /** Undefined for all of them. */
  lines?: number[];
}

function keyOf({ submission, chunk }: Place): string {
  return `${submission}/${chunk}`;
}

/** Closes and adds the versions that `findChanges` found. A chunk with no change is never read. */
export async function writeVersions(
  tx: ProjectTransaction,
  commit: number,
  changes: Changes[],
  chunks: StagedChunkEntity[],
  objects: ObjectStore,
): Promise<void> {
  await setCommit(tx, commit);
  if (changes.some(({ updated, deleted }) => updated + deleted > 0))
    await closeVersions(tx, commit);

  const toAdd = new Map<string, number>();
  for (const each of changes)
    toAdd.set(keyOf(each), (toAdd.get(keyOf(each)) ?? 0) + each.created + each.updated);
  const changed = chunks.filter((chunk) => toAdd.get(keyOf(chunk)));
  const isWhole = (chunk: StagedChunkEntity): boolean =>
    toAdd.get(keyOf(chunk)) === rowCount(chunk);

  await addVersions(
    tx,
    changed.filter(isWhole).map((chunk) => ({ chunk })),
    objects,
  );
  for await (const wanted of changedLines(
    tx,
    changed.filter((chunk) => !isWhole(chunk)),
  ))
    await addVersions(tx, wanted, objects);
}

/** New versions take it as their default. */
export async function setCommit(tx: ProjectTransaction, commit: number): Promise<void> {
  await tx.run(`SELECT set_config('accession.commit', $1, true)`, [String(commit)]);
}

async function closeVersions(tx: ProjectTransaction, commit: number): Promise<void> {
  await tx.run(`
    SET LOCAL enable_seqscan = off;
    UPDATE record_versions SET valid_to = ${commit}
    WHERE ctid = ANY (ARRAY(SELECT live_row FROM compared WHERE live_row IS NOT NULL));
    RESET enable_seqscan`);
}

async function* changedLines(
  tx: ProjectTransaction,
  chunks: StagedChunkEntity[],
): AsyncGenerator<WantedRows[]> {
  if (chunks.length === 0) return;
  const byKey = new Map(chunks.map((chunk) => [keyOf(chunk), chunk]));
  await tx.run(
    `DECLARE wanted NO SCROLL CURSOR FOR
     SELECT submission, chunk, json_agg(line ORDER BY line) AS lines FROM compared
     WHERE line IS NOT NULL AND submission || '/' || chunk = ANY ($1) GROUP BY submission, chunk`,
    [[...byKey.keys()]],
  );
  for (let fetched = 0; fetched < chunks.length; fetched += CHUNKS_PER_FETCH) {
    const rows = await tx.rows<Place & { lines: number[] }>(
      `FETCH ${CHUNKS_PER_FETCH} FROM wanted`,
    );
    yield rows.map((row) => ({ chunk: byKey.get(keyOf(row))!, lines: row.lines }));
  }
  await tx.run('CLOSE wanted');
}

export async function addVersions(
  tx: ProjectTransaction,
  wanted: WantedRows[],
  objects: ObjectStore,
): Promise<void> {
  if (wanted.length === 0) return;
  const rows = readAhead(wanted, async ({ chunk, lines }) => {
    const all = await objects.get(chunkObject(chunk, 'records'));
    return lines ? Buffer.concat(pickCopyRows(all, lines)) : all;
  });
  const copied = await tx.copyIn(`record_versions_bulk (${RECORD_COLUMNS})`, rows);
  const expected = wanted.reduce(
    (sum, { chunk, lines }) => sum + (lines?.length ?? rowCount(chunk)),
    0,
  );
  if (copied !== expected) throw new Error('A staged chunk does not match its manifest');
}
