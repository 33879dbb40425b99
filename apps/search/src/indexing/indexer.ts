import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { topics } from '#contracts';
import {
  AuthPeer,
  Consumers,
  Database,
  Lifetime,
  Semaphore,
  StagingPeer,
  Tracing,
  currentTrace,
} from '#platform';
import { SearchSettings } from '../search-settings.js';
import { Replica } from '../store/replica.js';
import { Freshness } from './freshness.js';
import { IndexWriter, indexLock } from './index-writer.js';
import { IndexedProjectEntity, position, positions } from './indexed-project.entity.js';
import { askForRebuild } from './rebuilder.js';

const MOST_CHANGES_IN_QUICK_JOB = 5000;

/**
 * Follows the ledger. A commit message only says when to look: the position is kept here and a
 * sweep compares it with the ledger's, so a lost message or an empty database mends itself.
 */
@Injectable()
export class Indexer implements OnApplicationBootstrap {
  private readonly quickJobs = new Semaphore(4);
  private readonly bulkJobs = new Semaphore(2);
  /** Projects that are being caught up, and whether another commit was announced meanwhile. */
  private readonly following = new Map<number, { again: boolean; trace?: string }>();

  constructor(
    consumers: Consumers,
    replica: Replica,
    private readonly database: Database,
    private readonly staging: StagingPeer,
    private readonly auth: AuthPeer,
    private readonly writer: IndexWriter,
    private readonly freshness: Freshness,
    private readonly tracing: Tracing,
    private readonly lifetime: Lifetime,
    private readonly settings: SearchSettings,
  ) {
    consumers.on(topics.commits, ({ project }) => {
      void replica.follow(project);
      this.follow(project);
    });
  }

  onApplicationBootstrap(): void {
    this.lifetime.every(
      Math.max(1, this.settings.accessCacheSeconds),
      'Comparing the index with the ledger',
      () => this.sweep(),
    );
  }

  private async sweep(): Promise<void> {
    const indexed = await this.database.acrossProjects(positions);
    for (const { id, name, suspended } of await this.auth.projects()) {
      const known = indexed.get(id);
      if (!known || (known.name === name && known.suspended === suspended)) continue;
      await this.database.inProject(id, ({ manager }) =>
        manager.update(IndexedProjectEntity, { projectId: id }, { name, suspended }),
      );
    }
    const heads = new Map((await this.staging.heads()).map((head) => [head.project, head.commit]));
    for (const [project, commit] of heads) {
      if (commit > (indexed.get(project)?.commit ?? 0)) this.follow(project);
    }
    // The ledger was read last, so an index that is ahead of it means that it has been restored.
    const ahead = [...indexed.values()]
      .filter((each) => each.commit > (heads.get(each.projectId) ?? 0))
      .filter(({ rebuildsAsked, rebuildsDone }) => rebuildsAsked === rebuildsDone)
      .map(({ projectId }) => projectId);
    if (ahead.length > 0) await this.database.acrossProjects((tx) => askForRebuild(tx, ahead));
  }

  private follow(projectId: number): void {
    const running = this.following.get(projectId);
    const state = Object.assign(running ?? {}, { again: true, trace: currentTrace() });
    if (running) return;
    this.following.set(projectId, state);
    this.lifetime.background(`Indexing project ${projectId}`, async () => {
      try {
        while (state.again && !this.lifetime.stopping.aborted) {
          state.again = false;
          const span = { parent: state.trace, attributes: { 'accession.project': projectId } };
          await this.tracing.within('index commits', span, () => this.catchUp(projectId));
        }
      } finally {
        this.following.delete(projectId);
      }
    });
  }

  private async catchUp(projectId: number): Promise<void> {
    const [[head], project, indexed] = await Promise.all([
      this.staging.heads(projectId),
      this.auth.project(String(projectId)),
      this.database.inProject(projectId, position),
    ]);
    if (!head || !project || indexed.commit >= head.commit) return;
    const jobs =
      head.changes - indexed.changes > MOST_CHANGES_IN_QUICK_JOB ? this.bulkJobs : this.quickJobs;
    const after = await jobs.run(() =>
      this.database.inProject(projectId, async (tx) => {
        await tx.lock(indexLock(tx));
        const from = await position(tx);
        if (from.commit < head.commit) await this.writer.advance(tx, project, from, head);
        return from.commit;
      }),
    );
    if (after < head.commit) await this.freshness.noteIndexed(projectId, after, head.commit);
  }
}
