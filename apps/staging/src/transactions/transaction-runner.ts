import { setImmediate } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { ProjectStatus, TransactionRequest } from '#contracts';
import { packJson } from '#formats';
import { rootRecords } from '#gdc';
import { AuthPeer } from '#platform';
import type { ProjectTransaction } from '#platform';
import { neighbouringIds, planTransaction } from '#rules';
import type { CheckedDrafts } from '#rules';
import type { CommitEntity } from '../commits/commit.entity.js';
import { countChanges, nextCommit } from '../commits/next-commit.js';
import type { NewCommit } from '../commits/next-commit.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { AS_STATUS } from '../life/project-life.js';
import { keptRecords, recordSuccessions } from '../life/submitted-records.js';
import { LiveGraph } from './live-graph.js';
import { RecordGuards } from './record-guards.js';
import { dryRunObstacle, endWithError } from './transaction-log.js';
import type { Ending } from './transaction-log.js';
import { writeGraph } from './write-graph.js';

/** Where a project's ledger stands. */
export interface Standing {
  /** Null once the project is deleted. */
  dictionaryHash: string | null;
  newest: Pick<CommitEntity, 'number' | 'totals' | 'changesSoFar'> | null;
  status: ProjectStatus;
  submittedCommit: number;
}

export interface Job {
  request: TransactionRequest;
  checked: Pick<CheckedDrafts, 'drafts' | 'findings'>;
  origin: Pick<CommitEntity, 'changesetId' | 'submissions' | 'committedBy'>;
}

/** The caller holds the ledger's lock. */
export async function readStanding(tx: ProjectTransaction): Promise<Standing> {
  // Statistics from when a table was small would have every look-up scan it.
  const [standing] = await tx.rows<Standing>(
    `SELECT dictionary_hash AS "dictionaryHash", set_config('enable_seqscan', 'off', true), (
       SELECT json_build_object('number', number, 'totals', totals, 'changesSoFar', changes_so_far)
       FROM commits WHERE project_id = $1 ORDER BY number DESC LIMIT 1) AS newest,
       ${AS_STATUS} AS status, submitted_commit AS "submittedCommit"
     FROM ledgers WHERE project_id = $1`,
    [tx.projectId],
  );
  const status = { state: 'open', released: false } as const;
  return standing ?? { dictionaryHash: null, newest: null, status, submittedCommit: 0 };
}

/** Checks a transaction across records and writes it, whichever way it reached the ledger. */
@Injectable()
export class TransactionRunner {
  constructor(
    private readonly dictionaries: DictionaryStore,
    private readonly auth: AuthPeer,
    private readonly guards: RecordGuards,
  ) {}

  /** The caller holds the ledger's lock, logs the ending and records the commit. */
  async run(
    tx: ProjectTransaction,
    { dictionaryHash, newest, status, submittedCommit }: Standing,
    { request, checked, origin }: Job,
  ): Promise<{ ending: Ending; commit?: NewCommit }> {
    const project = await this.auth.project(String(tx.projectId));
    if (!project || !dictionaryHash)
      return { ending: await endWithError('FAILED', 'The project has been deleted.') };
    const obstacle = await findObstacle(tx, request, checked.drafts.length);
    if (obstacle) return { ending: await endWithError('FAILED', obstacle) };

    const dictionary = await this.dictionaries.load(tx, dictionaryHash);
    const totals = newest?.totals ?? {};
    const graph = new LiveGraph(
      tx,
      Object.keys(totals).filter((type) => totals[type]),
    );
    const plan = await planTransaction(checked, {
      dictionary,
      request,
      projectId: project.project_id,
      roots: Object.values(rootRecords(project, status)),
      reader: graph,
      kept: (records) => keptRecords(tx, submittedCommit, records),
      guard: (records) => this.guards.run(tx, dictionary, records, graph),
      now: new Date().toISOString(),
      newId: neighbouringIds(),
    });
    const { writes } = plan;
    const commits = writes && !request.dryRun && checked.drafts.length > 0;
    const commit = commits
      ? nextCommit(newest, countChanges(writes, plan.unchanged), {
          ...origin,
          projectId: tx.projectId,
          mode: 'update',
          dictionaryHash,
        })
      : undefined;
    if (commit) await recordSuccessions(tx, plan.successions, commit.number);
    // The outcome is put together while Postgres writes.
    const written = commit && writeGraph(tx, dictionary, writes!, graph.rowOf, commit);
    const described = setImmediate()
      .then(plan.describe)
      .then(async (outcome) => [outcome, await packJson(outcome)] as const);
    // No write may still be under way when a failure has the connection rolled back and released.
    await Promise.allSettled([written, described]);
    const [, [outcome, packedOutcome]] = await Promise.all([written, described]);
    const state = writes ? 'SUCCEEDED' : 'FAILED';
    return { ending: { state, outcome, packedOutcome, commitNumber: commit?.number }, commit };
  }
}

async function findObstacle(
  tx: ProjectTransaction,
  { commits, sources }: TransactionRequest,
  operations: number,
): Promise<string | undefined> {
  if (operations === 0 && !sources.some(({ mayBeEmpty }) => mayBeEmpty))
    return 'There is nothing to submit.';
  return commits ? dryRunObstacle(tx, commits, 'committed') : undefined;
}
