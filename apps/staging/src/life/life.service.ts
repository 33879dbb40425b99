import { Injectable } from '@nestjs/common';
import type { Deed, LifeAction } from '#contracts';
import { Actions, Database, Semaphore, numberCursor, pageOf } from '#platform';
import type { Page, PageQuery, ProjectTransaction, Tenant } from '#platform';
import { CommitRecorder } from '../commits/commit-recorder.js';
import { lockLedger } from '../ledger.js';
import { logStep } from '../transactions/transaction-log.js';
import type { LifeView, ReleaseView, StepView, UpdateLife } from './life.dto.js';
import { readLife } from './project-life.js';
import { listReleases } from './releases.js';
import { StepRunner } from './step-runner.js';
import type { Step } from './step-runner.js';

const DEEDS: Record<LifeAction, Deed['action']> = {
  review: 'project.reviewed',
  open: 'project.opened',
  submit: 'project.submitted',
  release: 'project.released',
};

export interface StepResult {
  /** Of a dry run: as it would be. */
  view: StepView;
  /** Its entry in the transaction log. */
  transaction: number;
}

@Injectable()
export class LifeService {
  // A release can take a minute. Those who ask again wait here, and not each with a connection.
  private readonly turns = new Map<number, Semaphore>();

  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
    private readonly runner: StepRunner,
    private readonly recorder: CommitRecorder,
  ) {}

  describe(projectId: number): Promise<LifeView> {
    return this.database.snapshotInProject(projectId, viewOf);
  }

  releases(projectId: number, query: PageQuery): Promise<Page<ReleaseView>> {
    return this.database.snapshotInProject(projectId, async (tx) => {
      const items = await listReleases(tx, query.limit + 1, numberCursor(query));
      const total = (await readLife(tx)).release?.number ?? 0;
      return pageOf(items, total, query, ({ number }) => number);
    });
  }

  update({ project, actor }: Tenant, changes: UpdateLife): Promise<LifeView> {
    return this.underLock(project.id, (tx) => {
      const update = async (): Promise<LifeView> => {
        await tx.run(
          `UPDATE ledgers SET releasable = coalesce($2, releasable), open_mutations = coalesce($3, open_mutations)
           WHERE project_id = $1`,
          [project.id, changes.releasable, changes.open_mutations],
        );
        return viewOf(tx);
      };
      return this.actions.perform(tx, actor, update, () => ({
        action: 'project.updated',
        project: project.id,
        details: { ...changes },
      }));
    });
  }

  /** It is one database transaction, which goes on to its end whether or not the caller stays. */
  take({ project, actor }: Tenant, wish: Omit<Step, 'actorId'>): Promise<StepResult> {
    const { action, dryRun } = wish;
    return this.underLock(project.id, (tx) =>
      this.actions.perform(
        tx,
        actor,
        () => this.takeIn(tx, { ...wish, actorId: actor.id }),
        ({ transaction, view }) => ({
          action: dryRun ? 'transaction.received' : DEEDS[action],
          project: project.id,
          details: dryRun
            ? { transaction, intent: action, dry_run: true }
            : {
                transaction,
                submitted_records: view.submitted_records,
                release: action === 'release' ? view.release!.name : undefined,
              },
        }),
      ),
    );
  }

  private async takeIn(tx: ProjectTransaction, step: Step): Promise<StepResult> {
    if (step.dryRun) await tx.run('SAVEPOINT dry_run');
    const { submitted, commit } = await this.runner.run(tx, step);
    const view = { ...(await viewOf(tx)), submitted_records: submitted };
    if (step.dryRun) await tx.run('ROLLBACK TO dry_run');
    const transaction = await logStep(tx, step, commit?.number);
    if (commit) await this.recorder.record(tx, commit);
    else if (step.action === 'release' && !step.dryRun) await this.recorder.repeatNewest(tx);
    return { view, transaction };
  }

  private underLock<Result>(
    projectId: number,
    work: (tx: ProjectTransaction) => Promise<Result>,
  ): Promise<Result> {
    const turn = this.turns.get(projectId) ?? new Semaphore(1);
    this.turns.set(projectId, turn);
    return turn.run(() =>
      this.database.inProject(projectId, (tx) => lockLedger(tx).then(() => work(tx))),
    );
  }
}

async function viewOf(tx: ProjectTransaction): Promise<LifeView> {
  const { state, releasable, openMutations } = await readLife(tx);
  const [release = null] = await listReleases(tx, 1);
  return { state, releasable, open_mutations: openMutations, release };
}
