import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { topics } from '#contracts';
import type { LedgerHead, Project } from '#contracts';
import {
  AuthPeer,
  Consumers,
  Database,
  Lifetime,
  Semaphore,
  Signals,
  StagingPeer,
} from '#platform';
import type { ProjectTransaction } from '#platform';
import { relabelCollections } from '../collections/store-collections.js';
import { hasCollections, updateCollections } from '../collections/update-collections.js';
import { SearchSettings } from '../search-settings.js';
import { IndexedProjectEntity, position } from './indexed-project.entity.js';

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
  private readonly following = new Map<number, { again: boolean }>();

  constructor(
    consumers: Consumers,
    private readonly database: Database,
    private readonly staging: StagingPeer,
    private readonly auth: AuthPeer,
    private readonly signals: Signals,
    private readonly lifetime: Lifetime,
    private readonly settings: SearchSettings,
  ) {
    consumers.on(topics.commits, ({ project }) => this.follow(project));
  }

  onApplicationBootstrap(): void {
    this.lifetime.every(
      Math.max(1, this.settings.accessCacheSeconds),
      'Comparing the index with the ledger',
      () => this.sweep(),
    );
  }

  private async sweep(): Promise<void> {
    const all = await this.database.acrossProjects(({ manager }) =>
      manager.find(IndexedProjectEntity),
    );
    const indexed = new Map(all.map((each) => [each.projectId, each]));
    for (const { id, name, suspended } of await this.auth.projects()) {
      const known = indexed.get(id);
      if (!known || (known.name === name && known.suspended === suspended)) continue;
      await this.database.inProject(id, ({ manager }) =>
        manager.update(IndexedProjectEntity, { projectId: id }, { name, suspended }),
      );
    }
    for (const head of await this.staging.heads()) {
      if (head.commit > (indexed.get(head.project)?.commit ?? 0)) this.follow(head.project);
    }
  }

  private follow(projectId: number): void {
    const running = this.following.get(projectId);
    if (running) {
      running.again = true;
      return;
    }
    const state = { again: true };
    this.following.set(projectId, state);
    this.lifetime.background(`Indexing project ${projectId}`, async () => {
      try {
        while (state.again && !this.lifetime.stopping.aborted) {
          state.again = false;
          await this.catchUp(projectId);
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
    await jobs.run(() => this.database.inProject(projectId, (tx) => this.index(tx, project, head)));
  }

  /** One transaction, so that a commit appears whole or not at all. */
  private async index(tx: ProjectTransaction, project: Project, head: LedgerHead): Promise<void> {
    await tx.lock(`index ${project.id}`);
    const { commit: after, dictionaryHash } = await position(tx);
    if (after >= head.commit) return;
    const dictionary = await this.staging.dictionary(head.dictionary);
    if (hasCollections(dictionary)) {
      const { stopping } = this.lifetime;
      if (dictionaryHash !== head.dictionary) await relabelCollections(tx, dictionary);
      await updateCollections(
        tx,
        dictionary,
        this.staging.changes(project.id, after, head.commit, stopping),
        stopping,
      );
    }
    await tx.run(
      `INSERT INTO indexed_projects (project_id, reference, name, suspended, commit, changes, dictionary_hash)
       VALUES ($1, $2, $3, $4, $5, $6, $7)
       ON CONFLICT (project_id) DO UPDATE SET commit = $5, changes = $6, dictionary_hash = $7`,
      [
        project.id,
        project.project_id,
        project.name,
        project.suspended,
        head.commit,
        head.changes,
        head.dictionary,
      ],
    );
    await this.signals.announce(tx);
  }
}
