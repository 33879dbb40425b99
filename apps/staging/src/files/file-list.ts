import { Injectable } from '@nestjs/common';
import type { Project } from '#contracts';
import { Database, decodeCursor, pageOf } from '#platform';
import type { Page } from '#platform';
import { readUuid } from '#rules';
import { IS_WANTED } from './blob-rows.js';
import { FileLedger, noSuchFile } from './file-ledger.js';
import { STATE_OF_STATUS } from './file-rules.js';
import { FilesQuery } from './files.dto.js';
import type { DataFile } from './files.dto.js';

const blobsWith = (status: string): string => `FROM data_files AS file
  WHERE file_id = live.record_id AND project_id = $1 AND status = '${status}' AND ${IS_WANTED}`;

// Not every dictionary has a file_state.
const STATE = `coalesce(live.properties::json ->> 'file_state', CASE
  ${STATE_OF_STATUS.map(([status, state]) => `WHEN EXISTS (SELECT ${blobsWith(status)}) THEN '${state}'`).join(' ')}
  ELSE 'registered' END)`;

/** The live records of the types $2, with any of the ids $3 and any of the states $4. Null is all. */
export const FILES = `FROM record_versions AS live
  WHERE project_id = $1 AND type = ANY ($2) AND valid_to IS NULL
    AND ($3::uuid[] IS NULL OR record_id = ANY ($3)) AND ($4::text[] IS NULL OR ${STATE} = ANY ($4))`;

const SHOWN = ['submitter_id', 'file_name', 'file_size', 'md5sum', 'error_type'];

const PAGE = `
  SELECT record_id AS id, type, ${SHOWN.map((name) => `properties::json -> '${name}' AS ${name}`).join()},
    ${STATE} AS file_state, (SELECT blob ${blobsWith('arriving')} AND multipart LIMIT 1) AS upload_id
  FROM (
    SELECT * ${FILES} AND ($5::text IS NULL OR (type, record_id) > ($5, $6::uuid))
    ORDER BY type, record_id LIMIT $7
  ) AS live ORDER BY type, record_id`;

const CURSOR = /^([\w-]+) ([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$/;

@Injectable()
export class FileList {
  constructor(
    private readonly database: Database,
    private readonly ledger: FileLedger,
  ) {}

  list(project: Project, query: FilesQuery): Promise<Page<DataFile>> {
    const [type, id] = query.cursor ? decodeCursor(query.cursor, CURSOR) : [];
    const ids = query.id?.flatMap((each) => readUuid(each) ?? []);
    return this.database.snapshotInProject(project.id, async (tx) => {
      const filter = [project.id, await this.ledger.typesOf(tx), ids, query.state && [query.state]];
      const [count] = await tx.rows<{ total: number }>(
        `SELECT count(*)::integer AS total ${FILES}`,
        filter,
      );
      const rows = await tx.rows<DataFile>(PAGE, [...filter, type, id, query.limit + 1]);
      return pageOf(rows, count!.total, query, (last) => `${last.type} ${last.id}`);
    });
  }

  async one(project: Project, id: string): Promise<DataFile> {
    const { items } = await this.list(project, Object.assign(new FilesQuery(), { id: [id] }));
    if (!items[0]) throw noSuchFile(id);
    return items[0];
  }
}
