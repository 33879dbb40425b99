import { RECORD_COLUMNS, chunkObject } from '#contracts';
import { pickCopyRows } from '#formats';
import { readAhead } from '#platform';
import type { ObjectStore, ProjectTransaction } from '#platform';
import { rowCount } from '../changesets/changeset.entity.js';
import type { StagedChunkEntity } from '../changesets/changeset.entity.js';

const CHUNKS_PER_COPY = 100;

interface WantedLines {
  submission: number;
  chunk: number;
  lines: number[];
}

/** Closes and adds the versions that `findChanges` found. Unchanged records are never read. */
export async function writeVersions(
  tx: ProjectTransaction,
  commit: number,
  chunks: StagedChunkEntity[],
  objects: ObjectStore,
): Promise<void> {
  await tx.run(`SELECT set_config('accession.commit', $1, true)`, [String(commit)]);
  await tx.run(`SET LOCAL enable_seqscan = off`);
  await tx.run(
    `UPDATE record_versions SET valid_to = $1
     WHERE ctid = ANY (ARRAY(SELECT live_row FROM compared WHERE live_row IS NOT NULL))`,
    [commit],
  );
  await tx.run(`
    DECLARE wanted NO SCROLL CURSOR FOR
    SELECT submission, chunk, json_agg(line) AS lines FROM compared
    WHERE line IS NOT NULL GROUP BY submission, chunk`);

  const byNumber = new Map(chunks.map((each) => [`${each.submission}/${each.chunk}`, each]));
  const read = async ({ submission, chunk, lines }: WantedLines): Promise<Buffer> => {
    const staged = byNumber.get(`${submission}/${chunk}`)!;
    const rows = await objects.get(chunkObject(staged, 'records'));
    return lines.length === rowCount(staged)
      ? rows
      : Buffer.concat(
          pickCopyRows(
            rows,
            lines.sort((a, b) => a - b),
          ),
        );
  };
  for (let more = true; more;) {
    const batch = await tx.rows<WantedLines>(`FETCH ${CHUNKS_PER_COPY} FROM wanted`);
    const copied = await tx.copyIn(
      `record_versions_bulk (${RECORD_COLUMNS})`,
      readAhead(batch, read),
    );
    if (copied !== batch.reduce((sum, { lines }) => sum + lines.length, 0)) {
      throw new Error('A staged chunk does not match its manifest');
    }
    more = batch.length === CHUNKS_PER_COPY;
  }
  await tx.run('CLOSE wanted; RESET enable_seqscan');
}
