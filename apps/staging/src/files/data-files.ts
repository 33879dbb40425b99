import { uuidArray } from '#formats';
import type { Transaction } from '#platform';
import { IS_WANTED } from './blob-rows.js';
import type { Blob } from './segments.js';

export type { Blob } from './segments.js';

/** A row of `data_files`, called `file`, as a `Blob`. */
export const AS_BLOB = `json_build_object(
  'id', file.blob, 'project', file.project_id, 'size', file.size, 'md5', file.md5,
  'parts', ARRAY(
    SELECT json_build_object('id', id, 'size', size) FROM file_parts
    WHERE blob = file.blob AND status = 'stored' ORDER BY number
  ))`;

const GOOD_BLOBS = `
  SELECT (
    SELECT ${AS_BLOB} FROM data_files AS file
    WHERE file_id = wanted.id AND project_id = wanted.project AND status = 'good' AND ${IS_WANTED}
  ) AS blob
  FROM unnest($1::integer[], $2::uuid[]) WITH ORDINALITY AS wanted (project, id, place)
  ORDER BY place`;

/** For each file in turn, its checked bytes if it has any. The ids must be UUIDs. */
export async function goodBlobs(
  tx: Transaction,
  files: { project: number; id: string }[],
): Promise<(Blob | undefined)[]> {
  const rows = await tx.rows<{ blob: Blob | null }>(GOOD_BLOBS, [
    files.map(({ project }) => project),
    uuidArray(files, ({ id }) => id),
  ]);
  return rows.map(({ blob }) => blob ?? undefined);
}
