import { Injectable } from '@nestjs/common';
import { invalidInput, notFound } from '#contracts';
import { didYouMean } from '#dictionary';
import { Database, UUID, decodeCursor, pageOf } from '#platform';
import type { Page, ProjectTransaction } from '#platform';
import { CommitEntity, liveRecords, newestCommit } from '../commits/commit.entity.js';
import { projectDictionary } from '../dictionaries/dictionary-queries.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import type { RecordView, RecordsQuery } from './record.dto.js';

const CURSOR = new RegExp(`^(\\d{1,9}) ([\\w-]+) (${UUID})$`);
export const FIRST_ID = '00000000-0000-0000-0000-000000000000';

const AS_OF_COMMIT = `
  SELECT record_id AS id, type, properties::json, valid_from AS commit FROM record_versions
  WHERE project_id = $1 AND valid_from <= $2 AND coalesce(valid_to > $2, true)`;

@Injectable()
export class RecordsService {
  constructor(
    private readonly database: Database,
    private readonly dictionaries: DictionaryStore,
  ) {}

  /** The cursor holds the commit, so that paging is not disturbed by later ones. */
  list(projectId: number, query: RecordsQuery): Promise<Page<RecordView>> {
    const [pinned, afterType, afterId] = query.cursor ? decodeCursor(query.cursor, CURSOR) : [];
    return this.database.inProject(projectId, async (tx) => {
      const { type } = query;
      if (type) await this.checkType(tx, type);
      const commit = await commitAt(tx, pinned ? Number(pinned) : query.as_of);
      const number = commit?.number ?? 0;
      // With stale statistics the planner would rather sort the whole project than follow the key.
      await tx.run('SET LOCAL enable_sort = off');
      const rows = await tx.rows<RecordView>(
        `${AS_OF_COMMIT} AND ${type ? 'type = $3 AND record_id > $4' : '(type, record_id) > ($3, $4)'}
         ORDER BY type, record_id LIMIT $5`,
        [projectId, number, type ?? afterType ?? '', afterId ?? FIRST_ID, query.limit + 1],
      );
      const total = type ? (commit?.totals[type] ?? 0) : liveRecords(commit);
      return pageOf(rows, total, query, (last) => `${number} ${last.type} ${last.id}`);
    });
  }

  get(projectId: number, id: string, asOf: number | undefined): Promise<RecordView> {
    return this.database.inProject(projectId, async (tx) => {
      const commit = await commitAt(tx, asOf);
      const [record] = await tx.rows<RecordView>(
        `${AS_OF_COMMIT} AND type = ANY ($3) AND record_id = $4`,
        [projectId, commit?.number ?? 0, Object.keys(commit?.totals ?? {}), id],
      );
      if (!record) throw notFound(`record ${id}`);
      return record;
    });
  }

  private async checkType(tx: ProjectTransaction, type: string): Promise<void> {
    const types = Object.keys(
      (await this.dictionaries.load(tx, (await projectDictionary(tx)).hash)).types,
    );
    if (types.includes(type)) return;
    const message = `The dictionary has no record type ${JSON.stringify(type)}.${didYouMean(type, types)}`;
    throw invalidInput('unknown_type', [{ at: 'type', message }]);
  }
}

/** Null before the first commit. */
export async function commitAt(
  tx: ProjectTransaction,
  number: number | undefined,
): Promise<CommitEntity | null> {
  if (number === undefined) return newestCommit(tx);
  const commit = await tx.manager.findOneBy(CommitEntity, { projectId: tx.projectId, number });
  if (!commit && number > 0) throw notFound(`commit ${number}`);
  return commit;
}
