import { Refusal, notFound } from '#contracts';
import type {
  LifeAction,
  TransactionOpening,
  TransactionOutcome,
  TransactionState,
} from '#contracts';
import { packJson, unpackJson } from '#formats';
import type { ProjectTransaction, Transaction } from '#platform';

/** How a transaction ended. */
export interface Ending {
  state: TransactionState;
  outcome: TransactionOutcome;
  packedOutcome: Buffer;
  commitNumber?: number;
}

interface DryRunState {
  dry_run: boolean;
  state: TransactionState;
  closed: boolean;
  committed_by: number | null;
}

const OUR_FAULT =
  'It failed on our side and changed nothing. Send it again, under a new Idempotency-Key if it had one.';

export async function endWithError(state: TransactionState, message: string): Promise<Ending> {
  const outcome = { records: [], cases: [], errors: [message] };
  return { state, outcome, packedOutcome: await packJson(outcome) };
}

function endingValues(ending: Ending | undefined): unknown[] {
  const cases = ending?.outcome.cases.map(({ id }) => id) ?? [];
  return [
    ending?.state ?? 'PENDING',
    ending?.packedOutcome,
    ending?.commitNumber,
    `{${cases.join()}}`,
  ];
}

/** Pending, unless it has ended already. Returns its id. */
export async function insertEntry(
  tx: ProjectTransaction,
  { request, documents, actor }: TransactionOpening,
  ending?: Ending,
): Promise<number> {
  const [entry] = await tx.rows<{ id: number }>(
    `INSERT INTO transactions (state, outcome, commit_number, related_cases,
       project_id, intent, dry_run, submitted_by, request, documents)
     VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10) RETURNING id`,
    [
      ...endingValues(ending),
      ...[tx.projectId, request.intent, request.dryRun, actor.id, JSON.stringify(request)],
      Buffer.from(documents, 'base64'),
    ],
  );
  return entry!.id;
}

/** A step of the project's life has no documents. Its dry run is closed, so that none can commit it. */
export async function logStep(
  tx: ProjectTransaction,
  { action, dryRun, actorId }: { action: LifeAction; dryRun: boolean; actorId: string },
  commitNumber: number | undefined,
): Promise<number> {
  const request = { intent: action, dryRun, dialect: 'gdc', bulk: false, sources: [] };
  const [entry] = await tx.rows<{ id: number }>(
    `INSERT INTO transactions (state, project_id, intent, dry_run, closed, submitted_by, commit_number,
       request, documents, outcome)
     VALUES ('SUCCEEDED', $1, $2, $3, $3, $4, $5, $6, $7, $8) RETURNING id`,
    [
      ...[tx.projectId, action, dryRun, actorId, commitNumber, JSON.stringify(request)],
      await packJson([]),
      await packJson({ records: [], cases: [], errors: [] }),
    ],
  );
  return entry!.id;
}

export async function endEntry(tx: ProjectTransaction, id: number, ending: Ending): Promise<void> {
  await tx.run(
    'UPDATE transactions SET state = $1, outcome = $2, commit_number = $3, related_cases = $4 WHERE id = $5',
    [...endingValues(ending), id],
  );
}

/** Ends the project's pending transactions up to and including `last`. */
export async function abandonTransactions(tx: ProjectTransaction, last: number): Promise<void> {
  await abandonWhere(tx, 'project_id = $2 AND id <= $3', [tx.projectId, last]);
}

export async function abandonOlderThan(tx: Transaction, time: Date): Promise<void> {
  await abandonWhere(tx, 'received_at < $2', [time]);
}

async function abandonWhere(tx: Transaction, condition: string, values: unknown[]): Promise<void> {
  const { packedOutcome } = await endWithError('ERRORED', OUR_FAULT);
  await tx.run(
    `UPDATE transactions SET state = 'ERRORED', outcome = $1 WHERE state = 'PENDING' AND ${condition}`,
    [packedOutcome, ...values],
  );
}

export async function requireEntry<Row extends object>(
  tx: ProjectTransaction,
  id: number,
  columns: string,
  lock: '' | 'FOR UPDATE' = '',
): Promise<Row> {
  const [row] = await tx.rows<Row>(`SELECT ${columns} FROM transactions WHERE id = $1 ${lock}`, [
    id,
  ]);
  if (!row) throw notFound(`transaction ${id} in this project`);
  return row;
}

/** A `TransactionEntry`, put together as text, since an outcome can be megabytes. */
export async function readEntryJson(tx: ProjectTransaction, id: number): Promise<string> {
  const { state, request, outcome } = await requireEntry<{
    state: string;
    request: string;
    outcome: Buffer | null;
  }>(tx, id, 'state, request, outcome');
  const outcomeJson = outcome ? (await unpackJson(outcome)).toString() : 'null';
  return `{"id":${id},"state":"${state}","request":${request},"outcome":${outcomeJson}}`;
}

/** Why a dry run cannot be committed or closed, if it cannot. Its row stays locked. */
export async function dryRunObstacle(
  tx: ProjectTransaction,
  id: number,
  wish: 'committed' | 'closed',
): Promise<string | undefined> {
  const entry = await requireEntry<DryRunState>(
    tx,
    id,
    'dry_run, state, closed, committed_by',
    'FOR UPDATE',
  );
  const because = (reason: string): string => `Transaction ${id} cannot be ${wish}: ${reason}.`;
  if (!entry.dry_run) return because('it is not a dry run');
  if (entry.closed) return because('it has been closed');
  if (entry.committed_by) return because(`transaction ${entry.committed_by} has committed it`);
  return wish === 'committed' && entry.state !== 'SUCCEEDED'
    ? because(`its state is ${entry.state}`)
    : undefined;
}

export async function requireDryRun(
  tx: ProjectTransaction,
  id: number,
  wish: 'committed' | 'closed',
): Promise<void> {
  const obstacle = await dryRunObstacle(tx, id, wish);
  if (obstacle) throw new Refusal('invalid', 'not_an_open_dry_run', obstacle);
}

export async function markCommitted(
  tx: ProjectTransaction,
  dryRun: number,
  by: number,
): Promise<void> {
  await tx.run('UPDATE transactions SET committed_by = $2 WHERE id = $1', [dryRun, by]);
}
