import { randomUUID } from 'node:crypto';
import { open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Database } from '#platform';
import type { ProjectAtCommit } from '../records/record-pages.js';

const IDS_AT_ONCE = 10_000;
const ID_LENGTH = 36;

const IN_ORDER = `
  DECLARE in_order NO SCROLL CURSOR FOR
  SELECT record_id AS id FROM record_versions
  WHERE project_id = $1 AND type = $2 AND valid_from <= $3 AND coalesce(valid_to > $3, true)
  ORDER BY valid_from, submission, position, record_id`;

/**
 * The ids of a type's records, in the order in which their versions were written. An index for
 * that would slow every load, so Postgres sorts once and the ids wait in a temporary file: neither
 * memory nor a connection is held for a slow caller. `onProgress` may throw to stop it.
 */
export async function* idsInLoadOrder(
  database: Database,
  { project, commit }: ProjectAtCommit,
  type: string,
  onProgress: () => void,
): AsyncGenerator<string[]> {
  const path = join(tmpdir(), `accession-export-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  try {
    // With no name, it is gone even if the process is killed.
    await unlink(path);
    await database.inProject(project.id, async (tx) => {
      await tx.run(IN_ORDER, [project.id, type, commit]);
      for (let count = IDS_AT_ONCE; count === IDS_AT_ONCE; onProgress()) {
        const rows = await tx.rows<{ id: string }>(`FETCH ${IDS_AT_ONCE} FROM in_order`);
        await file.writeFile(rows.map(({ id }) => id).join(''));
        count = rows.length;
      }
    });
    const buffer = Buffer.alloc(IDS_AT_ONCE * ID_LENGTH);
    for (let position = 0; ;) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, position);
      if (bytesRead === 0) return;
      position += bytesRead;
      yield Array.from({ length: bytesRead / ID_LENGTH }, (_, index) =>
        buffer.toString('latin1', index * ID_LENGTH, (index + 1) * ID_LENGTH),
      );
    }
  } finally {
    await file.close();
  }
}
