import { Injectable } from '@nestjs/common';
import { Database, Metrics, StagingPeer } from '#platform';
import { sharedPositions } from '../store/positions.js';

// More would make a scrape slow, and one is enough for the alert.
const MOST_PROJECTS_ASKED = 20;

function secondsSince(time: string): number {
  return Math.max(0, (Date.now() - Date.parse(time)) / 1000);
}

/** Measures how far search is behind the ledger. */
@Injectable()
export class Freshness {
  private readonly observe: (seconds: number) => void;

  constructor(
    private readonly database: Database,
    private readonly staging: StagingPeer,
    metrics: Metrics,
  ) {
    this.observe = metrics.durations(
      'accession_commit_to_searchable_seconds',
      'Time from a commit until search reflects it.',
    );
    metrics.gauge(
      'accession_index_lag_seconds',
      'Age of the oldest commit that search does not reflect.',
      () => this.lag(),
    );
  }

  async noteIndexed(project: number, after: number, through: number): Promise<void> {
    for (const time of await this.staging.commitTimes(project, after, through))
      this.observe(secondsSince(time));
  }

  private async lag(): Promise<number> {
    const indexed = await this.database.acrossProjects(sharedPositions);
    const ages = (await this.staging.heads())
      .map(({ project, commit }) => ({ project, commit, at: indexed.get(project) ?? 0 }))
      .filter(({ commit, at }) => commit > at)
      .slice(0, MOST_PROJECTS_ASKED)
      .map(({ project, at }) => this.staging.commitTimes(project, at, at + 1));
    return Math.max(0, ...(await Promise.all(ages)).flat().map(secondsSince));
  }
}
