import { Injectable } from '@nestjs/common';
import { Refusal, TooMany, invalidInput } from '#contracts';
import { AuditTrail, Database, Lifetime, Semaphore, StagingPeer } from '#platform';
import type { Actor } from '#platform';
import type { Connection } from '../engine/model.js';
import { SearchSettings } from '../search-settings.js';
import { tooSlow } from '../too-slow.js';
import { Access } from './access.js';
import type { ProjectsWish } from './access.js';
import { isPublic } from './copies.js';
import { sharedPositions } from './positions.js';
import { Replica } from './replica.js';
import type { Readable, Snapshot } from './snapshot.js';
import { Snapshots } from './snapshots.js';
import { Store } from './store.js';

export interface ReadWish extends ProjectsWish {
  /** Of the one project that is named. It is waited for, for up to `wait` seconds. */
  commit?: number;
  wait?: number;
  signal?: AbortSignal;
  /** It lasts as long as its caller takes to read it. */
  streams?: boolean;
}

// Long enough for a replica that was not told of a small commit to fetch it.
const CATCH_UP_SECONDS = 1;
const MOST_OPEN = { all: 200, perClient: 40 };
const MOST_PROJECTS_AUDITED_SINGLY = 10;

/** The only way to the engine's data: a snapshot of just what the caller may read. */
@Injectable()
export class SearchIndex {
  private readonly snapshots: Snapshots;
  /** The client of each read that is under way. */
  private readonly open: string[] = [];
  // A crowd waits here, and is not turned away.
  private readonly summaryTurns = new Semaphore(4);

  constructor(
    store: Store,
    staging: StagingPeer,
    private readonly replica: Replica,
    private readonly database: Database,
    private readonly access: Access,
    private readonly audit: AuditTrail,
    private readonly lifetime: Lifetime,
    private readonly settings: SearchSettings,
  ) {
    this.snapshots = new Snapshots(store, (hash) => staging.dictionary(hash));
  }

  async read<Result>(
    actor: Actor | undefined,
    wish: ReadWish,
    work: (snapshot: Snapshot) => Promise<Result>,
  ): Promise<Result> {
    const projects = await this.access.readable(actor, wish);
    await Promise.all([this.catchUp(projects, wish), actor && this.note(actor, projects)]);
    const { open } = this;
    // The public's long downloads must not use up its searches.
    const caller = actor?.id ?? (wish.streams ? 'public streams' : 'public');
    if (
      open.length >= MOST_OPEN.all ||
      open.filter((id) => id === caller).length >= MOST_OPEN.perClient
    )
      throw new TooMany('too_many_searches', 'Too many searches are under way at once.', 1);
    open.push(caller);
    try {
      return await this.bounded(projects, wish, (snapshot) =>
        work({ ...snapshot, wereNamed: Boolean(wish.projects?.length) }),
      );
    } finally {
      open.splice(open.indexOf(caller), 1);
    }
  }

  /** For what is kept beside the records. The work must itself show only what anyone may see. */
  async readSummaries<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result> {
    await this.catchUpWith();
    return this.summaryTurns.run(() => this.bounded([], {}, work));
  }

  private async bounded<Result>(
    projects: Readable[],
    wish: ReadWish,
    work: (snapshot: Snapshot) => Promise<Result>,
  ): Promise<Result> {
    const limit = new AbortController();
    const { searchMaxSeconds: seconds } = this.settings;
    const timer = wish.streams
      ? undefined
      : setTimeout(() => limit.abort(tooSlow(seconds)), seconds * 1000);
    const signal = wish.signal ? AbortSignal.any([limit.signal, wish.signal]) : limit.signal;
    try {
      return await this.lifetime.track(this.snapshots.read(projects, signal, work));
    } catch (error) {
      if (!String(error).includes('Out of Memory Error')) throw error;
      throw new Refusal(
        'unprocessable',
        'search_too_large',
        'The search needs more memory than it may have. Narrow it.',
      );
    } finally {
      clearTimeout(timer);
    }
  }

  /** Waits a moment for what another replica already shows of these copies, or of all. */
  private async catchUpWith(copies?: number[]): Promise<void> {
    const shared = await this.database.acrossProjects((tx) => sharedPositions(tx, copies));
    await this.replica.reach(shared, CATCH_UP_SECONDS);
    this.replica.requireCopied([...shared.keys()]);
  }

  private async catchUp(projects: Readable[], { commit, wait = 0 }: ReadWish): Promise<void> {
    if (commit && projects.length !== 1)
      throw invalidInput('invalid_request', [
        { at: 'commit', message: 'Name the one project whose commit it is.' },
      ]);
    if (commit && !isPublic(projects[0]!.copy))
      await this.replica.reach(new Map([[projects[0]!.copy, commit]]), wait);
    if (projects.length > 0) await this.catchUpWith(projects.map(({ copy }) => copy));
  }

  private async note(actor: Actor, projects: Readable[]): Promise<void> {
    const own = projects.map(({ copy }) => copy).filter((copy) => !isPublic(copy));
    const ids = own.length > MOST_PROJECTS_AUDITED_SINGLY ? [undefined] : own;
    if (ids.length === 0) return;
    await this.database.acrossProjects(async (tx) => {
      for (const project of ids)
        await this.audit.record(tx, actor, {
          action: 'records.read',
          project,
          details: { route: actor.route },
        });
    });
  }
}
