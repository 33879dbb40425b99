import { createHash, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type {
  TransactionEntry,
  TransactionOpening,
  TransactionRequest,
  TransactionSource,
} from '#contracts';
import { Actions, Database, Semaphore } from '#platform';
import type { ProjectTransaction, Tenant } from '#platform';
import type { CheckedUnder } from '#rules';
import { CommitRecorder } from '../commits/commit-recorder.js';
import { lockLedgerUnlessQueued } from '../ledger.js';
import { refuseUnlessOpen, requireOpen } from '../life/project-life.js';
import {
  insertEntry,
  markCommitted,
  readEntryJson,
  requireDryRun,
  requireEntry,
} from './transaction-log.js';
import { TransactionRunner, readStanding } from './transaction-runner.js';

@Injectable()
export class TransactionsService {
  // A project's transactions wait here, and not each with a connection that another project needs.
  private readonly turns = new Map<number, Semaphore>();

  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
    private readonly runner: TransactionRunner,
    private readonly recorder: CommitRecorder,
  ) {}

  /** Logs a transaction that will come through intake's queue. */
  open(projectId: number, opening: TransactionOpening): Promise<number> {
    return this.database.inProject(projectId, (tx) =>
      this.once(tx, opening, () => requireOpen(tx).then(() => insertEntry(tx, opening))),
    );
  }

  /** Null, with nothing done, when it would overtake another or was checked under an old dictionary. */
  runAtOnce(
    projectId: number,
    opening: TransactionOpening,
    checked: CheckedUnder,
  ): Promise<TransactionEntry | null> {
    const turn = this.turns.get(projectId) ?? new Semaphore(1);
    this.turns.set(projectId, turn);
    return turn.run(() =>
      this.database.inProject(projectId, (tx) => this.runIn(tx, opening, checked)),
    );
  }

  entryJson(projectId: number, id: number): Promise<string> {
    return this.database.inProject(projectId, (tx) => readEntryJson(tx, id));
  }

  source(projectId: number, id: number, mayRepeat: boolean): Promise<TransactionSource> {
    return this.database.inProject(projectId, async (tx) => {
      if (!mayRepeat) await requireDryRun(tx, id, 'committed');
      const stored = await requireEntry<{ request: string; documents: Buffer }>(
        tx,
        id,
        'request, documents',
      );
      return {
        request: JSON.parse(stored.request) as TransactionRequest,
        documents: stored.documents.toString('base64'),
      };
    });
  }

  async close({ project, actor }: Tenant, id: number): Promise<void> {
    await this.database.inProject(project.id, (tx) => {
      const close = async (): Promise<void> => {
        await requireDryRun(tx, id, 'closed');
        await tx.run('UPDATE transactions SET closed = true WHERE id = $1', [id]);
      };
      return this.actions.perform(tx, actor, close, () => ({
        action: 'transaction.closed',
        project: project.id,
        details: { transaction: id },
      }));
    });
  }

  private async runIn(
    tx: ProjectTransaction,
    opening: TransactionOpening,
    checked: CheckedUnder,
  ): Promise<TransactionEntry | null> {
    if (!(await lockLedgerUnlessQueued(tx))) return null;
    const standing = await readStanding(tx);
    if (standing.dictionaryHash !== checked.dictionary) return null;

    const { request, actor } = opening;
    const origin = { changesetId: randomUUID(), submissions: [], committedBy: actor.id };
    let result: Awaited<ReturnType<TransactionRunner['run']>> | undefined;
    const id = await this.once(tx, opening, async () => {
      refuseUnlessOpen(standing.status);
      result = await this.runner.run(tx, standing, { request, checked, origin });
      return insertEntry(tx, opening, result.ending);
    });
    if (!result) return JSON.parse(await readEntryJson(tx, id)) as TransactionEntry;
    const { ending, commit } = result;
    if (request.commits && ending.state === 'SUCCEEDED')
      await markCommitted(tx, request.commits, id);
    if (commit) await this.recorder.record(tx, commit);
    return { id, state: ending.state, request, outcome: ending.outcome };
  }

  /** A request that repeats an Idempotency-Key gets the id of the first. */
  private once(
    tx: ProjectTransaction,
    { actor, request }: TransactionOpening,
    log: () => Promise<number>,
  ): Promise<number> {
    const given = actor.idempotency;
    const idempotency = given && {
      key: given.key,
      fingerprint: createHash('sha256').update(given.fingerprint),
    };
    return this.actions.perform(tx, { ...actor, idempotency }, log, (transaction) => ({
      action: 'transaction.received',
      project: tx.projectId,
      details: {
        transaction,
        intent: request.intent,
        dry_run: request.dryRun,
        commits: request.commits,
      },
    }));
  }
}
