import { randomUUID } from 'node:crypto';
import type { ProjectTransaction, Transaction } from '#platform';
import type { Digest } from './digest-stream.js';
import type { BlobStatus } from './file-rules.js';

/** An attempt to upload a file. Its size and MD5 are those that it must have. */
export interface Upload extends Digest {
  id: string;
  project: number;
  fileId: string;
  multipart: boolean;
  status: BlobStatus | 'dropped';
  /** Why it was dropped, if it failed its check. */
  fault: string | null;
  sentBy: string;
}

export interface StoredPart extends Digest {
  number: number;
}

export const UPLOAD_COLUMNS = `blob AS id, project_id AS project, file_id AS "fileId",
  size::float8 AS size, md5, multipart, status, fault, sent_by AS "sentBy"`;

/** Whether a version of the record, called `version`, describes the row of `data_files` called `file`. */
export const describedBy = (condition: string): string => `EXISTS (
  SELECT FROM record_versions AS version
  WHERE version.project_id = file.project_id AND version.type = file.type AND record_id = file.file_id
    AND CASE WHEN ${condition} THEN
      lower(properties::json ->> 'md5sum') = file.md5 AND properties::json ->> 'file_size' = file.size::text
    END OFFSET 0)`;

const IN_SUBMISSION_OR_RELEASE = `EXISTS (
  SELECT FROM (
    SELECT commit FROM releases WHERE project_id = file.project_id
    UNION ALL SELECT submitted_commit FROM ledgers WHERE project_id = file.project_id
  ) AS fixed WHERE valid_from <= commit AND coalesce(valid_to > commit, true))`;

/** Its file was submitted, is shown by any release, or has a successor. It then stays for good. */
export const IS_KEPT = `(file.status = 'good' AND (
  EXISTS (SELECT FROM file_versions WHERE file_id = file.file_id AND project_id = file.project_id OFFSET 0)
  OR ${describedBy(IN_SUBMISSION_OR_RELEASE)}))`;

/** Otherwise false from the commit that deletes its record, or changes the size or the checksum. */
export const IS_WANTED = `(${describedBy('valid_to IS NULL')} OR ${IS_KEPT})`;

export async function addUpload(
  tx: ProjectTransaction,
  file: Digest & { id: string; type: string },
  multipart: boolean,
  sentBy: string,
): Promise<Upload> {
  const [upload] = await tx.rows<Upload>(
    `INSERT INTO data_files (blob, project_id, file_id, type, size, md5, multipart, sent_by)
     VALUES ($1, $2, $3, $4, $5, $6, $7, $8) RETURNING ${UPLOAD_COLUMNS}`,
    [randomUUID(), tx.projectId, file.id, file.type, file.size, file.md5, multipart, sentBy],
  );
  return upload!;
}

/** Its status and its stored parts then stay as they are until the transaction ends. */
export async function lockUpload(
  tx: ProjectTransaction,
  fileId: string,
  id: string,
): Promise<Upload | undefined> {
  const [upload] = await tx.rows<Upload>(
    `SELECT ${UPLOAD_COLUMNS} FROM data_files WHERE blob = $1 AND file_id = $2 FOR UPDATE`,
    [id, fileId],
  );
  return upload;
}

export function storedParts(tx: Transaction, upload: string): Promise<StoredPart[]> {
  return tx.rows(
    `SELECT number, size::float8 AS size, md5 FROM file_parts
     WHERE blob = $1 AND status = 'stored' ORDER BY number`,
    [upload],
  );
}

/** Leaves to the sweep those of a file's blobs that meet a condition, whose parameters start at $4. */
export async function dropBlobs(
  tx: ProjectTransaction,
  fileId: string,
  [condition, ...parameters]: [string, ...unknown[]],
  fault?: string,
): Promise<void> {
  const dropped = await tx.rows<{ blob: string }>(
    `UPDATE data_files AS file SET status = 'dropped', fault = $3, touched_at = now()
     WHERE project_id = $1 AND file_id = $2 AND status <> 'dropped' AND ${condition} RETURNING blob`,
    [tx.projectId, fileId, fault ?? null, ...parameters],
  );
  if (dropped.length === 0) return;
  // A statement of its own, so that it sees a part that was stored while the first one waited.
  await tx.run(`UPDATE file_parts SET status = 'dropped' WHERE blob = ANY ($1)`, [
    dropped.map(({ blob }) => blob),
  ]);
}

/** The only way for a blob to become good. Every other attempt at the file ends with it. */
export async function concludeUpload(
  tx: ProjectTransaction,
  { id, fileId }: Upload,
  fault: string | undefined,
): Promise<void> {
  if (fault) return dropBlobs(tx, fileId, ['blob = $4', id], fault);
  await dropBlobs(tx, fileId, ['blob <> $4', id]);
  await tx.run(`UPDATE data_files SET status = 'good', touched_at = now() WHERE blob = $1`, [id]);
}
