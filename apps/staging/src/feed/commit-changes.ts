import { Injectable } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { notFound } from '#contracts';
import type { Properties } from '#contracts';
import { Database, UUID, decodeCursor, pageOf } from '#platform';
import type { Page, PageQuery } from '#platform';
import { CommitEntity, newestCommit } from '../commits/commit.entity.js';
import { FIRST_ID } from '../records/records.service.js';

export class RecordChangeView {
  @ApiProperty({ enum: ['created', 'updated', 'deleted'] }) change!: string;
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() type!: string;
  @ApiProperty({ type: Object, description: 'After the commit; of a deleted record, before it.' })
  properties!: Properties;
}

const CURSOR = new RegExp(`^([\\w-]+) (${UUID})$`);

const TOUCHED = `
  SELECT type, record_id, valid_from, properties FROM record_versions
  WHERE project_id = $1 AND (valid_from = $2 OR valid_to = $2)`;

// Each form leaves the planner one way. The first reads the whole commit for every page,
// and the second the whole project over all pages.
const BY_COMMIT = { off: ['seqscan', 'indexscan'], source: `(${TOUCHED} OFFSET 0)` };
const BY_KEY = { off: ['seqscan', 'bitmapscan', 'sort', 'hashagg'], source: `(${TOUCHED})` };

/** The records that one commit changed, for a consumer of the feed to fetch. */
@Injectable()
export class CommitChanges {
  constructor(private readonly database: Database) {}

  list(projectId: number, number: number, query: PageQuery): Promise<Page<RecordChangeView>> {
    const [afterType = '', afterId = FIRST_ID] = query.cursor
      ? decodeCursor(query.cursor, CURSOR)
      : [];
    return this.database.inProject(projectId, async (tx) => {
      const commit = await tx.manager.findOneBy(CommitEntity, { projectId, number });
      if (!commit) throw notFound(`commit ${number}`);
      const total = commit.created + commit.updated + commit.deleted;
      const versions = (await newestCommit(tx))!.changesSoFar;
      const { off, source } = total * (total / query.limit) < versions ? BY_COMMIT : BY_KEY;
      await tx.run(off.map((method) => `SET LOCAL enable_${method} = off`).join(';'));
      const rows = await tx.rows<RecordChangeView>(
        `SELECT record_id AS id, type,
           CASE WHEN count(*) > 1 THEN 'updated' WHEN max(valid_from) = $2 THEN 'created' ELSE 'deleted' END AS change,
           coalesce(max(properties) FILTER (WHERE valid_from = $2), max(properties))::json AS properties
         FROM ${source} AS touched WHERE (type, record_id) > ($3, $4)
         GROUP BY type, record_id ORDER BY type, record_id LIMIT $5`,
        [projectId, number, afterType, afterId, query.limit + 1],
      );
      return pageOf(rows, total, query, ({ type, id }) => `${type} ${id}`);
    });
  }
}
