import { Injectable } from '@nestjs/common';
import { Refusal, notFound } from '#contracts';
import type { CommitMode, Deed } from '#contracts';
import { Actions, Database, Signals, StagingPeer } from '#platform';
import type { Page, PageQuery, ProjectTransaction, Tenant } from '#platform';
import { newestFirst } from '../newest-first.js';
import { ProjectDictionaries, writtenInTransactions } from '../submissions/project-dictionaries.js';
import { requireSubmission } from '../submissions/submission-reader.js';
import { isProcessed } from '../submissions/submission.entity.js';
import type { SubmissionEntity } from '../submissions/submission.entity.js';
import { ChangesetQueue, lockStaging, stagingArea } from './changeset-queue.js';
import { ChangesetEntity } from './changeset.entity.js';
import { commitObstacle, failure } from './commit-failures.js';

export interface CommitRequest {
  mode: CommitMode;
  allowEmpty: boolean;
  /** How the front door spells `allowEmpty`, for the refusal that recommends it. */
  allowEmptyHint: string;
  whenUnprocessed: 'wait' | 'refuse';
}

export class UnprocessedSubmissions extends Refusal {
  constructor(readonly submissions: SubmissionEntity[]) {
    super('conflict', 'still_processing', 'Some submissions are still being processed.');
  }
}

export function notWithdrawable({ number, state }: SubmissionEntity): Refusal {
  const reason = state === 'committed' ? 'has been committed' : 'is being committed';
  return new Refusal(
    'conflict',
    'not_staged',
    `Submission ${number} ${reason}, so it cannot be withdrawn.`,
  );
}

@Injectable()
export class ChangesetsService {
  constructor(
    private readonly database: Database,
    private readonly queue: ChangesetQueue,
    private readonly actions: Actions,
    private readonly signals: Signals,
    private readonly dictionaries: ProjectDictionaries,
    private readonly staging: StagingPeer,
  ) {}

  /** Covers exactly the submissions that have been received by now. */
  async commit(tenant: Tenant, request: CommitRequest): Promise<ChangesetEntity> {
    const { dictionary } = await this.dictionaries.current(tenant.project);
    // The ledger has the last word, but a client of the Directory never looks at a commit's outcome.
    const { state = 'open' } = (await this.staging.statusOf(tenant.project.id)) ?? {};
    const wanted = {
      action: request.mode,
      allowEmpty: request.allowEmpty,
      requestedBy: tenant.actor.id,
    };
    const deed: Deed = { action: 'commit.requested', details: { mode: request.mode } };
    return this.closeStagingArea(tenant, deed, (tx, submissions) => {
      if (state !== 'open') {
        const { code, message } = failure('project_locked');
        throw new Refusal('conflict', code, message);
      }
      if (dictionary.graph && (request.mode === 'replace' || submissions.length === 0))
        throw writtenInTransactions(tenant.project);
      const unprocessed = submissions.filter((each) => !isProcessed(each));
      if (unprocessed.length > 0 && request.whenUnprocessed === 'refuse')
        throw new UnprocessedSubmissions(unprocessed);
      const obstacle = unprocessed.length === 0 && commitObstacle(wanted, submissions);
      if (obstacle) {
        const hint =
          obstacle.code === 'empty_replace'
            ? ` If you mean that, add ${request.allowEmptyHint}.`
            : '';
        throw new Refusal('conflict', obstacle.code, obstacle.message + hint);
      }
      return this.queue.enqueue(tx, submissions, wanted);
    });
  }

  reject(tenant: Tenant): Promise<ChangesetEntity> {
    return this.closeStagingArea(tenant, { action: 'staging.rejected' }, (tx, submissions) =>
      this.queue.discard(tx, submissions, 'reject', tenant.actor.id),
    );
  }

  /** A file set or a dry run can be withdrawn too, until the ledger is asked for it. */
  withdraw(tenant: Tenant, number: number): Promise<ChangesetEntity> {
    const deed: Deed = { action: 'submission.withdrawn', details: { submission: number } };
    return this.closeStagingArea(tenant, deed, async (tx) => {
      const submission = await requireSubmission(tx, number);
      const { changesetId: id, state } = submission;
      if (!id) return this.queue.discard(tx, [submission], 'withdraw', tenant.actor.id);
      if ((submission.load || submission.dryRun) && (await this.queue.callOff(tx, id))) return id;
      if (state === 'rejected' || state === 'expired') return id;
      throw notWithdrawable(submission);
    });
  }

  async get(projectId: number, id: string, waitSeconds: number): Promise<ChangesetEntity> {
    const changeset = await this.signals.waitFor(
      projectId,
      waitSeconds,
      ({ manager }) => manager.findOneBy(ChangesetEntity, { projectId, id }),
      (found) => found?.status !== 'pending',
    );
    if (!changeset) throw notFound(`changeset ${id}`);
    return changeset;
  }

  list(projectId: number, query: PageQuery): Promise<Page<ChangesetEntity>> {
    return this.database.inProject(projectId, ({ manager }) =>
      newestFirst(manager, ChangesetEntity, 'number', { projectId }, query),
    );
  }

  private closeStagingArea(
    { project, actor }: Tenant,
    { action, details }: Deed,
    close: (tx: ProjectTransaction, submissions: SubmissionEntity[]) => Promise<string>,
  ): Promise<ChangesetEntity> {
    return this.database.inProject(project.id, async (tx) => {
      const work = async (): Promise<string> => {
        await lockStaging(tx);
        return close(tx, await stagingArea(tx));
      };
      const id = await this.actions.perform(tx, actor, work, (changeset) => ({
        action,
        project: project.id,
        details: { changeset, ...details },
      }));
      return tx.manager.findOneByOrFail(ChangesetEntity, { id });
    });
  }
}
