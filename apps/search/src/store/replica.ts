import { EventEmitter, once } from 'node:events';
import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import type { LedgerHead } from '#contracts';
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
  private readonly heads = new Map<number, LedgerHead>();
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

  commitOf(project: number): number {
    return this.heads.get(project)?.commit ?? 0;
  }

  onStep(listener: (head: LedgerHead) => void): void {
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

  /** Returns when the store has these commits, or the time is up. */
  async reach(commits: Map<number, number>, seconds: number): Promise<void> {
    const behind = (): number[] =>
      [...commits]
        .filter(([project, commit]) => this.commitOf(project) < commit)
        .map(([project]) => project);
    for (const project of behind()) void this.follow(project);
    const signal = AbortSignal.any([
      AbortSignal.timeout(Math.ceil(seconds * 1000)),
      this.lifetime.stopping,
    ]);
    while (behind().length > 0 && seconds > 0 && !signal.aborted)
      await once(this.progress, 'step', { signal }).catch(() => undefined);
  }

  /** While it starts, a project that it has not copied yet would seem to be empty. */
  requireCopied(projects: number[]): void {
    if (!this.isCaughtUp && projects.some((project) => !this.heads.has(project)))
      throw new Outage('Search is still copying the records');
  }

  private async sweep(): Promise<void> {
    const differing = (await this.staging.heads()).filter(
      ({ project, commit }) => commit !== this.commitOf(project),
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

  private async catchUp(project: number): Promise<void> {
    const held = this.toCopyAgain.delete(project) ? undefined : this.heads.get(project);
    const [head] = await this.staging.heads(project);
    if (!head) return this.forget(project);
    if (head.commit === held?.commit) return;
    const dictionary = await this.staging.dictionary(head.dictionary);
    const continues =
      held !== undefined &&
      held.commit < head.commit &&
      (held.dictionary === head.dictionary ||
        storesAlike(await this.staging.dictionary(held.dictionary), dictionary));
    const from = continues ? held : { commit: 0, changes: 0 };
    const jobs =
      head.changes - from.changes > MOST_CHANGES_IN_QUICK_JOB ? this.bulkJobs : this.quickJobs;
    await jobs.run(() => {
      const changes = this.staging.changes(
        project,
        from.commit,
        head.commit,
        this.lifetime.stopping,
      );
      return this.store.apply(head, dictionary, changes, !continues);
    });
    this.heads.set(project, head);
    this.progress.emit('step', head);
  }

  /** A restore can leave the ledger without a project's commits. */
  private async forget(project: number): Promise<void> {
    const held = this.heads.get(project);
    if (!held) return;
    const dictionary = await this.staging.dictionary(held.dictionary);
    await this.store.apply({ ...held, commit: 0 }, dictionary, Readable.from([]), true);
    this.heads.delete(project);
  }
}
