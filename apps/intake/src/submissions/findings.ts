import { chunkObject } from '#contracts';
import type { ChunkOutcome, Finding, Severity } from '#contracts';
import type { ObjectStore, ProjectTransaction } from '#platform';

export type StoredFinding = Finding & { id: number };

/** Findings that a front door made on receipt come before those of any chunk. */
export const ON_RECEIPT = -1;

export interface FindingsFilter {
  severity?: Severity;
  id?: number;
  offset?: number;
  limit: number;
}

/** What validation left in the object store. */
export async function readFindings(
  objects: ObjectStore,
  outcome: ChunkOutcome,
): Promise<Finding[]> {
  if (!outcome.counts?.errors && !outcome.counts?.warnings) return [];
  return JSON.parse((await objects.get(chunkObject(outcome, 'findings'))).toString()) as Finding[];
}

/** Returns how many there were. */
export async function forgetFindings(
  tx: ProjectTransaction,
  submission: number,
  chunk: number,
): Promise<{ errors: number; warnings: number }> {
  const rows = await tx.rows<{ severity: Severity }>(
    'DELETE FROM findings WHERE project_id = $1 AND submission = $2 AND chunk = $3 RETURNING severity',
    [tx.projectId, submission, chunk],
  );
  const errors = rows.filter(({ severity }) => severity === 'error').length;
  return { errors, warnings: rows.length - errors };
}

export async function storeFindings(
  tx: ProjectTransaction,
  submission: number,
  chunk: number,
  findings: Finding[],
): Promise<void> {
  if (findings.length === 0) return;
  await tx.run(
    `INSERT INTO findings (project_id, submission, chunk, severity, finding)
     SELECT $1, $2, $3, * FROM unnest($4::text[], $5::text[])`,
    [
      tx.projectId,
      submission,
      chunk,
      findings.map(({ severity }) => severity),
      findings.map((each) => JSON.stringify(each)),
    ],
  );
}

/** In the order of the submission's operations. */
export async function loadFindings(
  tx: ProjectTransaction,
  submission: number,
  { severity, id, offset = 0, limit }: FindingsFilter,
): Promise<StoredFinding[]> {
  const rows = await tx.rows<{ id: string; finding: string }>(
    `SELECT id, finding FROM findings
     WHERE project_id = $1 AND submission = $2
       AND ($3::text IS NULL OR severity = $3) AND ($4::bigint IS NULL OR id = $4)
     ORDER BY chunk, id OFFSET $5 LIMIT $6`,
    [tx.projectId, submission, severity ?? null, id ?? null, offset, limit],
  );
  return rows.map((row) => ({ id: Number(row.id), ...(JSON.parse(row.finding) as Finding) }));
}
