import { chunkObject } from '#contracts';
import type { ChunkOutcome, Finding, LedgerFinding, Severity } from '#contracts';
import type { ObjectStore, ProjectTransaction } from '#platform';

export type StoredFinding = Finding & { id: number };

/** Findings that a front door made on receipt come before those of any chunk. */
export const ON_RECEIPT = -1;
/** Those that the ledger made across records, when a commit was last tried. */
const IN_LEDGER = -2;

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

/** Like `storeFindings`, and adds them to the submission's counts. */
export async function addFindings(
  tx: ProjectTransaction,
  submission: number,
  chunk: number,
  findings: Finding[],
): Promise<void> {
  await storeFindings(tx, submission, chunk, findings);
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  await addToCounts(tx, submission, errors, findings.length - errors);
}

/** Returns the numbers of the submissions that have errors among them. */
export async function addLedgerFindings(
  tx: ProjectTransaction,
  findings: LedgerFinding[],
): Promise<number[]> {
  const bySubmission = new Map<number, Finding[]>();
  for (const { submission, ...finding } of findings)
    if (!bySubmission.get(submission)?.push(finding)) bySubmission.set(submission, [finding]);
  for (const [submission, own] of bySubmission) await addFindings(tx, submission, IN_LEDGER, own);
  const errors = findings.filter(({ severity }) => severity === 'error');
  return [...new Set(errors.map(({ submission }) => submission))];
}

/** They may not hold any more: a missing parent can have come since. */
export async function forgetLedgerFindings(
  tx: ProjectTransaction,
  submission: number,
): Promise<void> {
  const { errors, warnings } = await forgetFindings(tx, submission, IN_LEDGER);
  await addToCounts(tx, submission, -errors, -warnings);
}

async function addToCounts(
  tx: ProjectTransaction,
  submission: number,
  errors: number,
  warnings: number,
): Promise<void> {
  if (errors === 0 && warnings === 0) return;
  await tx.run(
    'UPDATE submissions SET errors = errors + $3, warnings = warnings + $4 WHERE project_id = $1 AND number = $2',
    [tx.projectId, submission, errors, warnings],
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
