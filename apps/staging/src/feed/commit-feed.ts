import { Injectable } from '@nestjs/common';
import { Refusal, TooMany } from '#contracts';
import { Authoriser, Database, Signals, decodeCursor, encodeCursor } from '#platform';
import type { Actor } from '#platform';
import { commitMessage } from '../commits/commit.dto.js';
import type { CommitEntity } from '../commits/commit.entity.js';
import type { CommitFeedPage, CommitFeedQuery } from './commit-feed.dto.js';

/** The mark tells a commit from another that has its position after a restore. */
interface Place {
  position: string;
  mark: string;
}

const BEGINNING: Place = { position: '0', mark: '' };
const PLACE = 'feed_position AS position, left(changeset_id::text, 8) AS mark';
const CURSOR = /^(\d{1,15}) ([0-9a-f]*)$/;
// Every commit wakes every reader that waits.
const MOST_OPEN_PER_CLIENT = 32;

/** The commits of every project that the caller may read, in the order in which they were made. */
@Injectable()
export class CommitFeed {
  private readonly open = new Map<string, number>();

  constructor(
    private readonly database: Database,
    private readonly signals: Signals,
    private readonly authoriser: Authoriser,
  ) {}

  async read(actor: Actor, query: CommitFeedQuery): Promise<CommitFeedPage> {
    const open = this.open.get(actor.id) ?? 0;
    if (open >= MOST_OPEN_PER_CLIENT)
      throw new TooMany('too_many_readers', `A client may wait in ${open} requests at once.`, 1);
    this.open.set(actor.id, open + 1);
    try {
      const after = await this.startOf(query);
      const load = (): Promise<CommitFeedPage> => this.pageAfter(after, actor, query);
      return await this.signals.waitForAny(query.wait, load, ({ items }) => items.length > 0);
    } finally {
      this.open.set(actor.id, this.open.get(actor.id)! - 1);
    }
  }

  private async startOf({ cursor, start }: CommitFeedQuery): Promise<Place> {
    if (!cursor) return start === 'now' ? this.lastUpTo(null) : BEGINNING;
    const [position = '', mark] = decodeCursor(cursor, CURSOR);
    const place = await this.lastUpTo(position);
    if (place.position === position && place.mark === mark) return place;
    const message = 'The site was restored to a time before this cursor. Start again without it.';
    throw new Refusal('conflict', 'stale_cursor', message);
  }

  /** Grants are read after the end is, so the cursor passes no commit that followed a new grant. */
  private async pageAfter(
    after: Place,
    actor: Actor,
    { project, limit }: CommitFeedQuery,
  ): Promise<CommitFeedPage> {
    const end = await this.lastUpTo(null);
    const projects = project
      ? [(await this.authoriser.requireRole(actor, project, 'reader')).id]
      : await this.authoriser.readableProjects(actor);
    const rows = await this.database.acrossProjects((tx) =>
      tx.rows<CommitEntity & Place>(
        `SELECT ${PLACE}, project_id AS "projectId", number,
           created, updated, deleted, committed_at AS "committedAt"
         FROM commits WHERE feed_position > $1 AND feed_position <= $2
           AND ($3::integer[] IS NULL OR project_id = ANY ($3))
         ORDER BY feed_position LIMIT $4`,
        [after.position, end.position, projects, limit],
      ),
    );
    const { position, mark } = rows[limit - 1] ?? end;
    return { items: rows.map(commitMessage), next: encodeCursor(`${position} ${mark}`) };
  }

  /** Null for the end of the feed. */
  private async lastUpTo(position: string | null): Promise<Place> {
    const [place] = await this.database.acrossProjects((tx) =>
      tx.rows<Place>(
        `SELECT ${PLACE} FROM commits WHERE $1::bigint IS NULL OR feed_position <= $1
         ORDER BY feed_position DESC LIMIT 1`,
        [position],
      ),
    );
    return place ?? BEGINNING;
  }
}
