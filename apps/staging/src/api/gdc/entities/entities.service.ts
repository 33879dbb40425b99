import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { invalidInput } from '#contracts';
import type { Dialect, Project, RecordReference } from '#contracts';
import { entitiesJson, selectionJson, tableText, typeJson } from '#gdc';
import type { RecordsOfType, TableContext } from '#gdc';
import { Database } from '#platform';
import { DictionaryStore } from '../../../dictionaries/dictionary-store.js';
import type { Download } from '../../../download.js';
import { RecordPages } from '../../../records/record-pages.js';
import { checkExportRequest, noSuchRecords } from './check-request.js';
import type { ExportRequest } from './export.dto.js';
import { findByIds, findDescendants, presentMoment } from './select-records.js';
import type { Moment } from './select-records.js';
import { TableArchives } from './table-archives.js';

export interface ExportFile extends Omit<Download, 'content'> {
  content: AsyncGenerator<string> | Buffer;
  /** Those that were asked for and are not in the file. */
  unknownIds: string[];
}

interface Selection {
  moment: Moment;
  /** Empty for an export by `node_label`. */
  found: RecordReference[];
  unknownIds: string[];
}

/** Chooses records in one short snapshot, and then reads them as of its commit. */
@Injectable()
export class EntitiesService {
  constructor(
    private readonly database: Database,
    private readonly dictionaries: DictionaryStore,
    private readonly archives: TableArchives,
  ) {}

  async read(project: Project, dialect: Dialect, ids: string[]): Promise<AsyncGenerator<string>> {
    if (ids.length === 0)
      throw invalidInput('invalid_request', [{ at: 'ids', message: 'Give at least one id.' }]);
    return this.database.snapshotInProject(project.id, async (tx) => {
      const moment = await presentMoment(tx, project, this.dictionaries);
      const { found, unknownIds } = await findByIds(tx, moment, ids);
      if (unknownIds.length > 0) throw noSuchRecords(unknownIds);
      const pages = new RecordPages(this.database, moment);
      return entitiesJson(() => pages.listed(found), { ...moment, dialect });
    });
  }

  async export(project: Project, dialect: Dialect, request: ExportRequest): Promise<ExportFile> {
    const { node_label: type, format } = request;
    const { moment, found, unknownIds } = await this.select(project, request);
    const pages = new RecordPages(this.database, moment);
    const groups: RecordsOfType[] = type
      ? [{ type, pages: (need) => pages.ofType(type, need) }]
      : byType(found, pages);
    const only = groups.length === 1 ? groups[0] : undefined;
    const digest = hash('sha256', JSON.stringify([project.id, moment.commit, request]));
    const file = { name: only?.type ?? `gdc_export_${digest.slice(0, 32)}`, unknownIds };
    const context = { ...moment, dialect, withoutId: request.without_id };

    if (format === 'json') {
      const content = type ? typeJson(only!.pages, context) : selectionJson(groups, context);
      return { ...file, extension: format, content };
    }
    const table: TableContext = { ...context, format, hasAnyKey: pages.hasAnyKey.bind(pages) };
    return only
      ? { ...file, extension: format, content: tableText(only, table) }
      : { ...file, extension: 'tar.gz', content: await this.archives.build(groups, table) };
  }

  private select(project: Project, request: ExportRequest): Promise<Selection> {
    return this.database.snapshotInProject(project.id, async (tx) => {
      const moment = await presentMoment(tx, project, this.dictionaries);
      checkExportRequest(request, moment.dictionary);
      if (request.node_label) return { moment, found: [], unknownIds: [] };

      const { found, unknownIds } = await findByIds(tx, moment, request.ids);
      if (found.length === 0) throw noSuchRecords(unknownIds);
      const below = request.with_children
        ? await findDescendants(tx, moment, found, typesOf(request.category, moment))
        : [];
      return { moment, found: found.concat(below), unknownIds };
    });
  }
}

/** Every type, when no category is given. */
function typesOf(categories: string[], { dictionary }: Moment): string[] {
  return Object.entries(dictionary.types)
    .filter(([, { category = '' }]) => categories.length === 0 || categories.includes(category))
    .map(([type]) => type);
}

function byType(references: RecordReference[], pages: RecordPages): RecordsOfType[] {
  const groups = new Map<string, RecordReference[]>();
  for (const reference of references) {
    if (!groups.has(reference.type)) groups.set(reference.type, []);
    groups.get(reference.type)!.push(reference);
  }
  return [...groups].map(([type, listed]) => ({ type, pages: () => pages.listed(listed) }));
}
