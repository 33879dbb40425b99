import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { topics } from '#contracts';
import { Consumers, Database, Lifetime, Signals, StagingPeer } from '#platform';
import { SearchSettings } from '../search-settings.js';
import { isPublic, projectOf, targetsOf } from '../store/copies.js';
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
    replica.onStep(({ copy, position }) =>
      lifetime.background(`Sharing the position of project ${projectOf(copy)}`, () =>
        this.share(copy, position),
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

  private async share(copy: number, position: number): Promise<void> {
    const before = await this.database.inProject(copy, async (tx) => {
      await this.signals.announce(tx);
      return advancePosition(tx, position);
    });
    if (before < position && !isPublic(copy))
      await this.freshness.noteIndexed(copy, before, position);
  }

  private async sweep(): Promise<void> {
    const shared = await this.database.acrossProjects(sharedPositions);
    const targets = (await this.staging.heads()).flatMap(targetsOf);
    const due = new Map(targets.map(({ copy, position }) => [copy, position]));
    for (const [copy, target] of due) {
      const position = Math.min(target, this.replica.positionOf(copy));
      if (position > (shared.get(copy) ?? 0)) await this.share(copy, position);
    }
    // The ledger was read last, so a position that is ahead of it means that it has been restored.
    for (const [copy, position] of shared) {
      if (position <= (due.get(copy) ?? 0)) continue;
      await this.database.inProject(copy, (tx) =>
        tx.run(
          `UPDATE search_positions SET commit = $3, rebuilds_asked = rebuilds_asked + 1
           WHERE project_id = $1 AND commit = $2`,
          [copy, position, due.get(copy) ?? 0],
        ),
      );
    }
  }
}
