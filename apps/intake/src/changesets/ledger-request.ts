import { toRanges } from '#contracts';
import type { AtomicRequest, ChangesetRequested } from '#contracts';
import { laneFor } from '../lanes.js';
import { passedCount } from '../submissions/submission.entity.js';
import type { SubmissionEntity } from '../submissions/submission.entity.js';
import { isCommit } from './changeset.entity.js';
import type { ChangesetEntity } from './changeset.entity.js';
import { hasFailedRecords } from './commit-failures.js';

// A wide table's chunks hold few records, and are as much work as any others.
const LEAST_RECORDS_PER_FULL_CHUNK = 2000;

/** What the ledger is asked for a changeset whose submissions are all processed. */
export function ledgerRequest(
  changeset: ChangesetEntity,
  submissions: SubmissionEntity[],
  liveRecords: number,
): ChangesetRequested {
  const { action, transactionId } = changeset;
  const size = (each: SubmissionEntity): number =>
    Math.max(
      transactionId ? each.operations : passedCount(each),
      ((each.chunkSizes?.length ?? 0) - 1) * LEAST_RECORDS_PER_FULL_CHUNK,
    );
  const staged = submissions.reduce((sum, each) => sum + size(each), 0);
  return {
    project: changeset.projectId,
    lane: laneFor(staged + (submissions[0]?.load === 'append' ? 0 : liveRecords)),
    changeset: changeset.id,
    action: action === 'load' ? 'update' : isCommit(action) ? action : 'discard',
    allow_empty: changeset.allowEmpty,
    submissions: toRanges(submissions.map(({ number }) => number)),
    requested_by: changeset.requestedBy,
    transaction: transactionId ?? undefined,
    atomic: needsLedgerChecks(changeset, submissions) ? atomicRequest(submissions) : undefined,
  };
}

function needsLedgerChecks({ action }: ChangesetEntity, submissions: SubmissionEntity[]): boolean {
  if (!submissions.some(({ atomic }) => atomic)) return false;
  if (action !== 'dry_run') return isCommit(action) || action === 'load';
  const [only] = submissions as [SubmissionEntity];
  // A graph's bad record is still there to be linked to. A dataset's would seem to leave orphans.
  return !only.unreadable && (only.atomic === 'graph' ? only.lost === 0 : !hasFailedRecords(only));
}

function atomicRequest(submissions: SubmissionEntity[]): AtomicRequest {
  return {
    dictionaries: [...new Set(submissions.map(({ dictionaryHash }) => dictionaryHash))],
    load: submissions[0]!.load ?? undefined,
    steward: submissions.every(({ steward }) => steward),
  };
}
