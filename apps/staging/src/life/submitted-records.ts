import type { LedgerFinding, Properties, RecordReference } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { textArray, uuidArray } from '#formats';
import type { ProjectTransaction } from '#platform';
import { quote } from '#rules';
import type { KeptBecause, Succession } from '#rules';
import { MOST_LEDGER_FINDINGS } from '../atomic/atomic-request.js';

// Nothing that is submitted can go, so the last submit's commit holds all that ever was. That needs
// no mark on each record, and so holds for an edited one, and under a dictionary with no states.
const wasSubmitted = (record: string): string => `(
  SELECT true FROM record_versions
  WHERE project_id = $1 AND type = ${record}.type AND record_id = ${record}.record_id
    AND valid_from <= $2 AND coalesce(valid_to > $2, true) LIMIT 1)`;

const KEPT = `
  SELECT record_id AS id, CASE
    WHEN ${wasSubmitted('wanted')} THEN 'submitted'
    WHEN (SELECT true FROM file_versions WHERE successor_id = wanted.record_id AND project_id = $1) THEN 'successor'
  END AS reason
  FROM unnest($3::uuid[], $4::text[]) AS wanted (record_id, type)`;

const LOSSES = `
  SELECT compared.submission, gone.record_id AS id, gone.type, gone.properties::json
  FROM compared, LATERAL (SELECT * FROM record_versions WHERE ctid = live_row OFFSET 0) AS gone
  WHERE live_row IS NOT NULL AND line IS NULL AND ${wasSubmitted('gone')} LIMIT $3`;

/** Those of the live records that cannot be deleted. */
export async function keptRecords(
  tx: ProjectTransaction,
  submittedCommit: number,
  records: RecordReference[],
): Promise<Map<string, KeptBecause>> {
  if (submittedCommit === 0) return new Map();
  const rows = await tx.rows<{ id: string; reason: KeptBecause | null }>(KEPT, [
    tx.projectId,
    submittedCommit,
    uuidArray(records, ({ id }) => id),
    textArray(records, ({ type }) => type),
  ]);
  return new Map(rows.flatMap(({ id, reason }) => (reason ? [[id, reason] as const] : [])));
}

/**
 * The submitted records that the changes in the table `compared` would delete. One that a replace
 * leaves out is in no submission, and is reported under `fallback`.
 */
export async function submittedLosses(
  tx: ProjectTransaction,
  submittedCommit: number,
  { types }: Dictionary,
  fallback: number,
): Promise<LedgerFinding[]> {
  await tx.run('SET LOCAL enable_seqscan = off');
  const rows = await tx.rows<RecordReference & { submission?: number; properties: Properties }>(
    LOSSES,
    [tx.projectId, submittedCommit, MOST_LEDGER_FINDINGS],
  );
  await tx.run('RESET enable_seqscan');
  return rows.map(({ submission, id, type, properties }) => {
    const key = (own(types, type)?.key ?? []).filter((name) => properties[name] !== undefined);
    const named = key.map((name) => `${name} ${quote(properties[name])}`).join(' and ');
    return {
      submission: submission ?? fallback,
      type,
      severity: 'error',
      code: 'submitted',
      message: `The ${type} with ${named || `id ${id}`} has been submitted, so it cannot be ${submission ? 'deleted' : 'left out'}.`,
    };
  });
}

export async function recordSuccessions(
  tx: ProjectTransaction,
  successions: Succession[],
  commit: number,
): Promise<void> {
  if (successions.length === 0) return;
  await tx.run(
    `INSERT INTO file_versions (project_id, commit, file_id, successor_id)
     SELECT $1, $2, unnest($3::uuid[]), unnest($4::uuid[])`,
    [
      tx.projectId,
      commit,
      uuidArray(successions, ({ id }) => id),
      uuidArray(successions, ({ successor }) => successor),
    ],
  );
}
