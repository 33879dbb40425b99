import { Injectable } from '@nestjs/common';
import type { LifeAction } from '#contracts';
import { MUTATION_TYPE, hasMutations } from '#dictionary';
import type { ProjectTransaction } from '#platform';
import { liveRecords } from '../commits/commit.entity.js';
import type { NewCommit } from '../commits/next-commit.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { readStanding } from '../transactions/transaction-runner.js';
import { Blocked } from './blocked.js';
import { LifeSteps } from './life-steps.js';
import { countSince, moveStates } from './move-states.js';
import type { Move } from './move-states.js';
import { readLife } from './project-life.js';
import type { Life } from './project-life.js';
import { claimPublicIds } from './public-ids.js';
import { insertRelease, nameRelease, requireReleasable } from './releases.js';
import { stateAfter } from './transitions.js';

export interface Step {
  action: LifeAction;
  dryRun: boolean;
  /** Of a release. */
  name?: string;
  actorId: string;
}

interface Taken {
  submitted: number;
  /** Its versions are written, and it is still to be recorded. */
  commit?: NewCommit;
}

function nextRelease({ release }: Life): number {
  return (release?.number ?? 0) + 1;
}

/** Takes a project one step on in its life. */
@Injectable()
export class StepRunner {
  constructor(
    private readonly dictionaries: DictionaryStore,
    private readonly steps: LifeSteps,
  ) {}

  /** The caller holds the ledger's lock, and rolls a dry run back. */
  async run(tx: ProjectTransaction, step: Step): Promise<Taken> {
    const life = await readLife(tx);
    const state = stateAfter(step.action, life.state);
    let taken: Taken = { submitted: 0 };
    if (step.action === 'release') taken = await this.release(tx, life, step);
    if (step.action === 'submit') {
      await this.requireReady(tx);
      if (life.releasable) await this.requireFreeIds(tx, life);
      const since = life.submittedCommit;
      taken = await this.submit(tx, life, step, { since, milestoneOf: () => 'submitted' });
    }
    await tx.run('UPDATE ledgers SET state = $2 WHERE project_id = $1', [tx.projectId, state]);
    return taken;
  }

  private async release(tx: ProjectTransaction, life: Life, step: Step): Promise<Taken> {
    const { release: last, openMutations } = life;
    await requireReleasable(tx, life);
    const number = nextRelease(life);
    const name = await nameRelease(tx, number, step.name);
    await this.requireReady(tx);

    const hiddenType = await this.claimIds(tx, life);
    const { newest } = await readStanding(tx);
    const opensMutations = openMutations && !last?.openMutations;
    const taken = await this.submit(tx, life, step, {
      since: last && !opensMutations ? last.commit : 0,
      milestoneOf: (type) => (type === hiddenType ? 'submitted' : 'released'),
    });
    const commit = (taken.commit ?? newest!).number;
    const by = { open_mutations: openMutations, released_by: step.actorId };
    await insertRelease(tx, { name, number, commit, ...by });
    return taken;
  }

  /** Returns the type that the next release leaves out, if any. */
  private async claimIds(tx: ProjectTransaction, life: Life): Promise<string | null> {
    const { dictionaryHash, newest } = await readStanding(tx);
    if (!dictionaryHash || !newest) return null;
    const dictionary = await this.dictionaries.load(tx, dictionaryHash);
    const hiddenType = hasMutations(dictionary) && !life.openMutations ? MUTATION_TYPE : null;
    const records = liveRecords(newest) - ((hiddenType && newest.totals[hiddenType]) || 0);
    const release = nextRelease(life);
    await claimPublicIds(tx, { release, hiddenType, records, isFirst: !life.release });
    return hiddenType;
  }

  /** A submitted record cannot be deleted, so a clash that is found later blocks release for good. */
  private async requireFreeIds(tx: ProjectTransaction, life: Life): Promise<void> {
    await tx.run('SAVEPOINT trial_claim');
    await this.claimIds(tx, life);
    await tx.run('ROLLBACK TO trial_claim');
  }

  private async submit(
    tx: ProjectTransaction,
    life: Life,
    { dryRun, actorId }: Step,
    move: Omit<Move, 'actorId'>,
  ): Promise<Taken> {
    if (!dryRun) await this.steps.onSubmit(tx);
    const standing = await readStanding(tx);
    const { dictionaryHash, newest } = standing;
    const submitted = await countSince(tx, life.submittedCommit);
    if (dryRun || !newest || !dictionaryHash) return { submitted };

    const dictionary = await this.dictionaries.load(tx, dictionaryHash);
    const commit = dictionary.graph
      ? await moveStates(tx, dictionary, standing, { ...move, actorId })
      : undefined;
    await tx.run('UPDATE ledgers SET submitted_commit = $2 WHERE project_id = $1', [
      tx.projectId,
      (commit ?? newest).number,
    ]);
    return { submitted, commit };
  }

  private async requireReady(tx: ProjectTransaction): Promise<void> {
    const { errors, summary } = await this.steps.check(tx);
    if (errors === 0) return;
    const counted = `${errors} ${errors === 1 ? 'error' : 'errors'}`;
    const message = `The project is not ready: its readiness report has ${counted}.`;
    throw new Blocked('not_ready', message, summary);
  }
}
