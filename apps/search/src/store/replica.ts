import { EventEmitter, once } from 'node:events';
import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import type { LedgerHead, ProjectStatus, ReleaseHead } from '#contracts';
import {
  Lifetime,
  Outage,
  Readiness,
  Semaphore,
  StagingPeer,
  Tracing,
  currentTrace,
} from '#platform';
import { SearchSettings } from '../search-settings.js';
import { projectOf, publicCopyOf, targetsOf } from './copies.js';
import type { Target } from './copies.js';
import { storesAlike } from './storage.js';
import { Store } from './store.js';

const MOST_CHANGES_IN_QUICK_JOB = 5000;

interface Run {
  again: boolean;
  trace?: string;
  ended: Promise<void>;
}

/** Keeps this process's store in step with the ledger, from which it can always be made again. */
@Injectable()
export class Replica implements OnApplicationBootstrap {
  private readonly held = new Map<number, Target>();
  private readonly lives = new Map<number, ProjectStatus>();
  /** The runs that are under way, and whether the ledger may have moved on since each began. */
  private readonly following = new Map<number, Run>();
  private readonly toCopyAgain = new Set<number>();
  private readonly progress = new EventEmitter().setMaxListeners(0);
  private readonly quickJobs = new Semaphore(2);
  private readonly bulkJobs = new Semaphore(1);
  private isCaughtUp = false;

  constructor(
    private readonly store: Store,
    private readonly staging: StagingPeer,
    private readonly tracing: Tracing,
    private readonly lifetime: Lifetime,
    private readonly settings: SearchSettings,
    readiness: Readiness,
  ) {
    readiness.require(() =>
      this.isCaughtUp ? undefined : 'The index is catching up with the ledger.',
    );
  }

  onApplicationBootstrap(): void {
    const seconds = Math.max(1, this.settings.accessCacheSeconds);
    let last = 0;
    this.lifetime.every(1, 'Comparing the store with the ledger', async () => {
      if (this.isCaughtUp && Date.now() - last < seconds * 1000) return;
      last = Date.now();
      await this.sweep();
    });
    this.lifetime.every(10, 'Compacting the store', () => this.store.compact());
  }

  positionOf(copy: number): number {
    return this.held.get(copy)?.position ?? 0;
  }

  /** As of the last look at the ledger. */
  lifeOf(project: number): ProjectStatus {
    return this.lives.get(project) ?? { state: 'open', released: false };
  }

  /** The newest of each project. */
  releases(): ReleaseHead[] {
    return [...this.held.values()].flatMap(({ release }) => release ?? []);
  }

  onStep(listener: (reached: Target) => void): void {
    this.progress.on('step', listener);
  }

  /** Readers see the project as it was until all of it is there. */
  copyAgain(project: number): Promise<void> {
    this.toCopyAgain.add(project);
    return this.follow(project);
  }

  /** The promise says when this run has ended. A failure is logged, and the next sweep tries again. */
  follow(project: number): Promise<void> {
    const running = this.following.get(project);
    const trace = currentTrace();
    if (running) return Object.assign(running, { again: true }, trace && { trace }).ended;
    const state: Run = { again: true, trace, ended: Promise.resolve() };
    const run = async (): Promise<void> => {
      while (state.again && !this.lifetime.stopping.aborted) {
        state.again = false;
        const span = { parent: state.trace, attributes: { 'accession.project': project } };
        await this.tracing.within('index commits', span, () => this.catchUp(project));
      }
    };
    state.ended = run().finally(() => this.following.delete(project));
    this.following.set(project, state);
    state.ended.catch(() => undefined);
    this.lifetime.background(`Copying project ${project}`, () => state.ended);
    return state.ended;
  }

  /** Returns when these copies have reached these positions, or the time is up. */
  async reach(positions: Map<number, number>, seconds: number): Promise<void> {
    const behind = (): number[] =>
      [...positions].filter(([copy, at]) => this.positionOf(copy) < at).map(([copy]) => copy);
    for (const copy of behind()) void this.follow(projectOf(copy));
    const signal = AbortSignal.any([
      AbortSignal.timeout(Math.ceil(seconds * 1000)),
      this.lifetime.stopping,
    ]);
    while (behind().length > 0 && seconds > 0 && !signal.aborted)
      await once(this.progress, 'step', { signal }).catch(() => undefined);
  }

  /** While it starts, a project that it has not copied yet would seem to be empty. */
  requireCopied(copies: number[]): void {
    if (!this.isCaughtUp && copies.some((copy) => !this.held.has(copy)))
      throw new Outage('Search is still copying the records');
  }

  private async sweep(): Promise<void> {
    const differing = (await this.heads()).filter((head) =>
      targetsOf(head).some(({ copy, position }) => position !== this.positionOf(copy)),
    );
    if (this.isCaughtUp) return differing.forEach(({ project }) => void this.follow(project));
    // A few at a time, since each asks the ledger. A project that cannot be copied must not keep all others out.
    const turns = new Semaphore(4);
    const runs = await Promise.allSettled(
      differing.map(({ project }) => turns.run(() => this.follow(project))),
    );
    this.isCaughtUp = !runs.some(
      (run) => run.status === 'rejected' && run.reason instanceof Outage,
    );
  }

  private async heads(project?: number): Promise<LedgerHead[]> {
    const heads = await this.staging.heads(project);
    for (const { project, state = 'open', release } of heads)
      this.lives.set(project, { state, released: Boolean(release) });
    return heads;
  }

  private async catchUp(project: number): Promise<void> {
    const again = this.toCopyAgain.delete(project);
    const targets = (await this.heads(project)).flatMap(targetsOf);
    for (const copy of [project, publicCopyOf(project)]) {
      const target = targets.find((each) => each.copy === copy);
      if (target) await this.copy(target, again ? undefined : this.held.get(copy));
      else await this.forget(copy);
    }
  }

  private async copy(target: Target, held: Target | undefined): Promise<void> {
    const { copy, commit, without } = target;
    if (target.position === held?.position) return;
    const dictionary = await this.staging.dictionary(target.dictionary);
    const continues =
      held !== undefined &&
      held.commit < commit &&
      held.without === without &&
      (held.dictionary === target.dictionary ||
        storesAlike(await this.staging.dictionary(held.dictionary), dictionary));
    const from = continues ? held : { commit: 0, changes: 0 };
    const jobs =
      target.changes - from.changes > MOST_CHANGES_IN_QUICK_JOB ? this.bulkJobs : this.quickJobs;
    await jobs.run(() => {
      const wanted = { after: from.commit, through: commit, without };
      const changes = this.staging.changes(projectOf(copy), wanted, this.lifetime.stopping);
      return this.store.apply({ ...target, project: copy }, dictionary, changes, !continues);
    });
    this.held.set(copy, target);
    this.progress.emit('step', target);
  }

  /** A restore can leave the ledger without a project's commits or releases. */
  private async forget(copy: number): Promise<void> {
    const held = this.held.get(copy);
    if (!held) return;
    const dictionary = await this.staging.dictionary(held.dictionary);
    const nothing = { project: copy, commit: 0, dictionary: held.dictionary };
    await this.store.apply(nothing, dictionary, Readable.from([]), true);
    this.held.delete(copy);
  }
}
