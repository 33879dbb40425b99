import { Injectable } from '@nestjs/common';
import { dump } from 'js-yaml';
import { invalidInput } from '#contracts';
import type { Project, RecordReference } from '#contracts';
import { exportedEntity } from '#gdc';
import { Database } from '#platform';
import type { ProjectTransaction } from '#platform';
import { noSuchRecords } from '../api/gdc/entities/check-request.js';
import { findByIds, presentMoment } from '../api/gdc/entities/select-records.js';
import type { Moment } from '../api/gdc/entities/select-records.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { RecordPages } from '../records/record-pages.js';
import { FILES } from './file-list.js';
import { fileTypes } from './file-rules.js';

const STILL_TO_UPLOAD = ['registered', 'uploading', 'error'];

/** The YAML that tells gdc-client which files to send. */
@Injectable()
export class UploadManifests {
  constructor(
    private readonly database: Database,
    private readonly dictionaries: DictionaryStore,
  ) {}

  /** Without ids, of every file that is still to be uploaded. */
  write(project: Project, ids: string[]): Promise<AsyncGenerator<string>> {
    return this.database.snapshotInProject(project.id, async (tx) => {
      const moment = await presentMoment(tx, project, this.dictionaries);
      return this.yaml(moment, await chooseFiles(tx, moment, ids));
    });
  }

  private async *yaml(moment: Moment, files: RecordReference[]): AsyncGenerator<string> {
    yield files.length > 0 ? 'files:\n' : 'files: []\n';
    for await (const page of new RecordPages(this.database, moment).listed(files)) {
      const entries = page.records.map((record) => {
        const entity = exportedEntity(record, page, { ...moment, dialect: 'gdc' });
        const entry = Object.entries({ ...entity, local_file_path: entity.file_name });
        // gdc-client refuses a null where it expects text.
        return Object.fromEntries(entry.filter(([, value]) => (value ?? null) !== null));
      });
      yield dump(entries, { noRefs: true, lineWidth: -1 });
    }
  }
}

async function chooseFiles(
  tx: ProjectTransaction,
  moment: Moment,
  ids: string[],
): Promise<RecordReference[]> {
  const types = fileTypes(moment.dictionary);
  if (ids.length === 0) {
    const sql = `SELECT record_id AS id, type ${FILES} ORDER BY type, record_id`;
    return tx.rows(sql, [tx.projectId, types, null, STILL_TO_UPLOAD]);
  }
  const { found, unknownIds } = await findByIds(tx, moment, ids);
  if (unknownIds.length > 0) throw noSuchRecords(unknownIds);
  const faults = found
    .filter(({ type }) => !types.includes(type))
    .map(({ id, type }) => ({ at: 'ids', message: `${id} is of type ${type}, which is no file.` }));
  if (faults.length > 0) throw invalidInput('invalid_request', faults);
  return found;
}
