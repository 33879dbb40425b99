import { randomUUID } from 'node:crypto';
import type { Properties } from '#contracts';
import type { Dictionary } from '#dictionary';
import type { ProjectTransaction } from '#platform';
import { movedOn } from '#rules';
import type { Milestone, RecordWrite } from '#rules';
import { nextCommit } from '../commits/next-commit.js';
import type { NewCommit } from '../commits/next-commit.js';
import type { Standing } from '../transactions/transaction-runner.js';
import { replaceVersions } from '../transactions/write-graph.js';

const RECORDS_AT_ONCE = 2000;

const LIVE_SINCE = `FROM record_versions
  WHERE project_id = $1 AND valid_from > $2 AND valid_from > 0 AND valid_to IS NULL`;

interface Row {
  ctid: string;
  id: string;
  type: string;
  properties: string;
}

export interface Move {
  /** Records that have not changed since this commit are where they belong. */
  since: number;
  milestoneOf(type: string): Milestone;
  actorId: string;
}

/** How many live records were written after a commit. */
export async function countSince(tx: ProjectTransaction, commit: number): Promise<number> {
  const [row] = await tx.rows<{ count: number }>(`SELECT count(*)::integer ${LIVE_SINCE}`, [
    tx.projectId,
    commit,
  ]);
  return row!.count;
}

/**
 * Writes the records' next states as one commit, a batch at a time, which the caller then records
 * under the ledger's lock. Undefined if no record moves.
 */
export async function moveStates(
  tx: ProjectTransaction,
  { types }: Dictionary,
  { newest, dictionaryHash }: Standing,
  move: Move,
): Promise<NewCommit | undefined> {
  const number = (newest?.number ?? 0) + 1;
  const now = new Date().toISOString();
  const updated = new Map<string, number>();
  // Exports follow the order of writing, so the new versions keep it.
  let position = 0;
  for await (const rows of batchesSince(tx, move.since)) {
    const writes: RecordWrite[] = [];
    const replaced: string[] = [];
    for (const { ctid, id, type, properties } of rows) {
      const before = JSON.parse(properties) as Properties;
      const after = movedOn(types[type]!, before, move.milestoneOf(type));
      if (!after) continue;
      after.updated_datetime = now;
      writes.push({ id, type, position: position++, after });
      replaced.push(ctid);
      updated.set(type, (updated.get(type) ?? 0) + 1);
    }
    if (writes.length > 0) await replaceVersions(tx, writes, replaced, number);
  }
  if (position === 0) return undefined;
  const none = { created: 0, deleted: 0, unchanged: 0 };
  return nextCommit(
    newest,
    [...updated].map(([type, count]) => ({ ...none, type, updated: count })),
    {
      projectId: tx.projectId,
      changesetId: randomUUID(),
      mode: 'update',
      submissions: [],
      dictionaryHash: dictionaryHash!,
      committedBy: move.actorId,
    },
  );
}

/** A cursor does not see what is written after it is declared. */
async function* batchesSince(tx: ProjectTransaction, commit: number): AsyncGenerator<Row[]> {
  await tx.run(
    `DECLARE moving NO SCROLL CURSOR FOR SELECT ctid, record_id AS id, type, properties ${LIVE_SINCE}
     ORDER BY valid_from, submission, position`,
    [tx.projectId, commit],
  );
  for (let count = RECORDS_AT_ONCE; count === RECORDS_AT_ONCE;) {
    const rows = await tx.rows<Row>(`FETCH ${RECORDS_AT_ONCE} FROM moving`);
    count = rows.length;
    yield rows;
  }
  await tx.run('CLOSE moving');
}
