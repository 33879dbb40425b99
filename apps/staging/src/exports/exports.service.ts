import { Injectable } from '@nestjs/common';
import { invalidInput } from '#contracts';
import type { Project } from '#contracts';
import { rootRecords } from '#gdc';
import { exportFileSet } from '#loader';
import { Database, started } from '#platform';
import { exportFile, templateFile } from '#sheets';
import type { TableFile } from '#sheets';
import { projectDictionary } from '../dictionaries/dictionary-queries.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import type { Download } from '../download.js';
import { readStatus } from '../life/project-life.js';
import { commitAt } from '../records/records.service.js';
import { typesOf } from './export.dto.js';
import type { ExportQuery, TableTemplateQuery } from './export.dto.js';
import { ledgerSource } from './ledger-source.js';
import type { Snapshot } from './ledger-source.js';

@Injectable()
export class ExportsService {
  constructor(
    private readonly database: Database,
    private readonly dictionaries: DictionaryStore,
  ) {}

  async records(
    project: Project,
    query: ExportQuery,
    hasLeft: () => boolean,
  ): Promise<Download & { commit: number }> {
    const { format, type, as_of } = query;
    if (format === 'loader' && type) {
      const message = 'A file set holds every entity. For some of them, choose another format.';
      throw invalidInput('invalid_request', [{ at: 'type', message }]);
    }
    const snapshot = await this.snapshot(project, as_of);
    const source = ledgerSource(this.database, snapshot, hasLeft);
    const file = await (format === 'loader'
      ? exportFileSet(source)
      : exportFile(source, format, typesOf(query)));
    const { commit } = snapshot;
    return { ...(await download(file, `${project.project_id}-commit-${commit}`)), commit };
  }

  async projectTemplate(project: Project, query: TableTemplateQuery): Promise<Download> {
    const { dictionary } = await this.snapshot(project);
    return download(
      templateFile(dictionary, query.format, typesOf(query)),
      `${project.project_id}-template`,
    );
  }

  async dictionaryTemplate(reference: string, query: TableTemplateQuery): Promise<Download> {
    const dictionary = await this.dictionaries.byReference(reference);
    return download(
      templateFile(dictionary, query.format, typesOf(query)),
      `${dictionary.name}-template`,
    );
  }

  /** An earlier commit is read with its own dictionary, which an overwrite may since have replaced. */
  private snapshot(project: Project, asOf?: number): Promise<Snapshot> {
    return this.database.snapshotInProject(project.id, async (tx) => {
      const current = await projectDictionary(tx);
      const commit = await commitAt(tx, asOf);
      const hash = asOf !== undefined && commit ? commit.dictionaryHash : current.hash;
      const dictionary = await this.dictionaries.load(tx, hash);
      const roots = dictionary.graph
        ? Object.values(rootRecords(project, await readStatus(tx)))
        : [];
      return {
        project,
        dictionary,
        roots,
        commit: commit?.number ?? 0,
        totals: commit?.totals ?? {},
      };
    });
  }
}

/** A lone table is named after its type, which is how an upload knows it. */
async function download({ type, extension, content }: TableFile, name: string): Promise<Download> {
  return { name: type ?? name, extension, content: await started(content) };
}
