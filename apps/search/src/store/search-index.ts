import { Injectable } from '@nestjs/common';
import { Refusal, TooMany, invalidInput } from '#contracts';
import type { Project } from '#contracts';
import { AuditTrail, AuthPeer, Authoriser, Database, Lifetime, StagingPeer } from '#platform';
import type { Actor } from '#platform';
import { SearchSettings } from '../search-settings.js';
import { tooSlow } from '../too-slow.js';
import { sharedPositions } from './positions.js';
import { Replica } from './replica.js';
import type { Snapshot } from './snapshot.js';
import { Snapshots } from './snapshots.js';
import { Store } from './store.js';

export interface ReadWish {
  /** Left out, it is all that the caller may read. */
  projects?: string[];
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
  private readonly open: (string | undefined)[] = [];

  constructor(
    store: Store,
    staging: StagingPeer,
    private readonly replica: Replica,
    private readonly database: Database,
    private readonly auth: AuthPeer,
    private readonly authoriser: Authoriser,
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
    const projects = await this.readable(actor, wish.projects);
    await Promise.all([this.catchUp(projects, wish), actor && this.note(actor, projects)]);
    const { open } = this;
    if (
      open.length >= MOST_OPEN.all ||
      open.filter((id) => id === actor?.id).length >= MOST_OPEN.perClient
    )
      throw new TooMany('too_many_searches', 'Too many searches are under way at once.', 1);

    const limit = new AbortController();
    const { searchMaxSeconds: seconds } = this.settings;
    const timer = wish.streams
      ? undefined
      : setTimeout(() => limit.abort(tooSlow(seconds)), seconds * 1000);
    const signal = wish.signal ? AbortSignal.any([limit.signal, wish.signal]) : limit.signal;
    open.push(actor?.id);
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
      open.splice(open.indexOf(actor?.id), 1);
    }
  }

  /** Waits a moment for what another replica already shows of these projects, or of all. */
  async catchUpWith(projects?: number[]): Promise<void> {
    const shared = await this.database.acrossProjects((tx) => sharedPositions(tx, projects));
    await this.replica.reach(shared, CATCH_UP_SECONDS);
    this.replica.requireCopied([...shared.keys()]);
  }

  private async readable(
    actor: Actor | undefined,
    named: string[] | undefined,
  ): Promise<Project[]> {
    if (named?.length) {
      if (!actor)
        throw new Refusal('unauthenticated', 'unauthenticated', 'Naming a project needs a token.');
      const quiet = { ...actor, showsRecords: false };
      const projects = new Map<number, Project>();
      for (const reference of new Set(named)) {
        const project = await this.authoriser.requireRole(quiet, reference, 'reader');
        projects.set(project.id, project);
      }
      return [...projects.values()];
    }
    if (!actor) return [];
    if (actor.admin) return this.auth.projects();
    // Asked anew, so that a new grant works at once, as it does where a project is named.
    const { grants = [] } = (await this.auth.client(actor.id, 'fresh')) ?? {};
    return grants.map(({ project }) => project).filter(({ suspended }) => !suspended);
  }

  private async catchUp(projects: Project[], { commit, wait = 0 }: ReadWish): Promise<void> {
    if (commit && projects.length !== 1)
      throw invalidInput('invalid_request', [
        { at: 'commit', message: 'Name the one project whose commit it is.' },
      ]);
    if (commit) await this.replica.reach(new Map([[projects[0]!.id, commit]]), wait);
    if (projects.length > 0) await this.catchUpWith(projects.map(({ id }) => id));
  }

  private async note(actor: Actor, projects: Project[]): Promise<void> {
    const ids =
      projects.length > MOST_PROJECTS_AUDITED_SINGLY ? [undefined] : projects.map(({ id }) => id);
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
