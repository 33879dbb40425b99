import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { topics } from '#contracts';
import type { LedgerHead } from '#contracts';
import { Consumers, Database, Lifetime, Signals, StagingPeer } from '#platform';
import { SearchSettings } from '../search-settings.js';
import { advancePosition, sharedPositions } from '../store/positions.js';
import { Replica } from '../store/replica.js';
import { Freshness } from './freshness.js';

/**
 * Tells the other replicas how far this one has come. A commit message only says when to look:
 * sweeps compare everything with the ledger, so a lost message or an empty database mends itself.
 */
@Injectable()
export class Indexer implements OnApplicationBootstrap {
  constructor(
    consumers: Consumers,
    private readonly replica: Replica,
    private readonly database: Database,
    private readonly staging: StagingPeer,
    private readonly signals: Signals,
    private readonly freshness: Freshness,
    private readonly lifetime: Lifetime,
    private readonly settings: SearchSettings,
  ) {
    consumers.on(topics.commits, ({ project }) => void replica.follow(project));
    replica.onStep(({ project, commit }: LedgerHead) =>
      lifetime.background(`Sharing the position of project ${project}`, () =>
        this.share(project, commit),
      ),
    );
  }

  onApplicationBootstrap(): void {
    this.lifetime.every(
      Math.max(1, this.settings.accessCacheSeconds),
      'Comparing the shared positions with the ledger',
      () => this.sweep(),
    );
  }

  private async share(project: number, commit: number): Promise<void> {
    const before = await this.database.inProject(project, async (tx) => {
      await this.signals.announce(tx);
      return advancePosition(tx, commit);
    });
    if (before < commit) await this.freshness.noteIndexed(project, before, commit);
  }

  private async sweep(): Promise<void> {
    const shared = await this.database.acrossProjects(sharedPositions);
    const heads = new Map((await this.staging.heads()).map((head) => [head.project, head.commit]));
    for (const [project, head] of heads) {
      const commit = Math.min(head, this.replica.commitOf(project));
      if (commit > (shared.get(project) ?? 0)) await this.share(project, commit);
    }
    // The ledger was read last, so a position that is ahead of it means that it has been restored.
    for (const [project, commit] of shared) {
      if (commit <= (heads.get(project) ?? 0)) continue;
      await this.database.inProject(project, (tx) =>
        tx.run(
          `UPDATE search_positions SET commit = $3, rebuilds_asked = rebuilds_asked + 1
           WHERE project_id = $1 AND commit = $2`,
          [project, commit, heads.get(project) ?? 0],
        ),
      );
    }
  }
}
