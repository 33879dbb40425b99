import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import { Authoriser, Database, Signals, decodeCursor, encodeCursor } from '#platform';
import type { Actor } from '#platform';
import { commitMessage } from '../commits/commit.dto.js';
import type { CommitEntity } from '../commits/commit.entity.js';
import type { CommitFeedPage, CommitFeedQuery } from './commit-feed.dto.js';

type Row = CommitEntity & { position: string };

/** The commits of every project that the caller may read, in the order in which they were made. */
@Injectable()
export class CommitFeed {
  constructor(
    private readonly database: Database,
    private readonly signals: Signals,
    private readonly authoriser: Authoriser,
  ) {}

  async read(actor: Actor, query: CommitFeedQuery): Promise<CommitFeedPage> {
    const after = await this.startOf(query);
    const load = (): Promise<CommitFeedPage> => this.pageAfter(after, actor, query);
    return this.signals.waitForAny(query.wait, load, ({ items }) => items.length > 0);
  }

  private async startOf({ cursor, start }: CommitFeedQuery): Promise<number> {
    if (!cursor) return start === 'now' ? this.end() : 0;
    const position = Number(decodeCursor(cursor, /^(\d{1,15})$/)[0]);
    if (position <= (await this.end())) return position;
    const message =
      'The cursor is past the end of the feed, as after a restore. Read from the beginning.';
    throw new Refusal('conflict', 'cursor_ahead', message);
  }

  /** Grants are read after the end is, so the cursor passes no commit that followed a new grant. */
  private async pageAfter(
    after: number,
    actor: Actor,
    { project, limit }: CommitFeedQuery,
  ): Promise<CommitFeedPage> {
    const end = await this.end();
    const projects = project
      ? [(await this.authoriser.requireRole(actor, project, 'reader')).id]
      : await this.authoriser.readableProjects(actor);
    const rows = await this.database.acrossProjects((tx) =>
      tx.rows<Row>(
        `SELECT feed_position AS position, project_id AS "projectId", number,
           created, updated, deleted, committed_at AS "committedAt"
         FROM commits WHERE feed_position > $1 AND feed_position <= $2
           AND ($3::integer[] IS NULL OR project_id = ANY ($3))
         ORDER BY feed_position LIMIT $4`,
        [after, end, projects, limit],
      ),
    );
    return { items: rows.map(commitMessage), next: encodeCursor(rows[limit - 1]?.position ?? end) };
  }

  private end(): Promise<number> {
    return this.database.readNumber('SELECT max(feed_position) FROM commits');
  }
}
