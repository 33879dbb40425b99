import type { ChunkReference } from './messages.js';

/**
 * What the object store holds for one chunk:
 * - `operations`: the operations as received, from `encodeOperations`.
 * - `records`: the operations that passed, as rows of binary Postgres COPY.
 * - `manifest`: the same rows without their properties, enough to see what changed.
 * - `drafts`: under a graph dictionary, in place of those two. A JSON array with a draft of each
 *   operation, passed or not, for the ledger to identify and link.
 * - `findings`: a JSON array of findings, if there are any.
 */
export type ChunkPart = 'operations' | 'records' | 'manifest' | 'drafts' | 'findings';

/** A null `content_hash` marks a delete. `line` is the row's index in the `records` object. */
export const MANIFEST_COLUMNS = 'type, record_id, content_hash, submission, chunk, line';
export const RECORD_COLUMNS = 'type, record_id, submission, position, properties, content_hash';

export function chunkObject(
  { folder, chunk }: Pick<ChunkReference, 'folder' | 'chunk'>,
  part: ChunkPart,
): string {
  return `${folder}/${chunk}.${part}`;
}
