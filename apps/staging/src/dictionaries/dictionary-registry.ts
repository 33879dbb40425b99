import { Injectable } from '@nestjs/common';
import { Refusal, invalidInput } from '#contracts';
import type { DictionaryReference } from '#contracts';
import {
  compareVersions,
  dictionaryHash,
  importCodes,
  nextVersion,
  onlyAdds,
  parseDictionary,
  readCodeTable,
  withMutations,
} from '#dictionary';
import type { Dictionary, ImportMode } from '#dictionary';
import type { Table } from '#formats';
import { Actions, Database } from '#platform';
import type { Actor, Transaction } from '#platform';
import { allVersions, codeListOf, resolveDictionary } from './dictionary-queries.js';
import { DictionaryStore } from './dictionary-store.js';
import type { ImportResult, Registration } from './dictionary.dto.js';
import { DictionaryEntity, LedgerEntity } from './dictionary.entity.js';

export interface NewDictionary {
  dictionary: Dictionary;
  /** Those of a graph dictionary, gzipped. */
  schemas?: Uint8Array;
}

export interface CodeListUpload {
  dictionary: string;
  list: string;
  mode: ImportMode;
  table: string | Table;
}

/** Makes dictionary versions, and decides which version each project uses. */
@Injectable()
export class DictionaryRegistry {
  constructor(
    private readonly database: Database,
    private readonly store: DictionaryStore,
    private readonly actions: Actions,
  ) {}

  register(actor: Actor, dictionary: NewDictionary): Promise<Registration> {
    return this.exclusively((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => this.add(tx, dictionary),
        (made) => ({ action: 'dictionary.registered', details: { ...made } }),
      ),
    );
  }

  async registerIfNewer(
    { name, version }: Pick<Dictionary, 'name' | 'version'>,
    make: () => NewDictionary,
  ): Promise<void> {
    await this.exclusively(async (tx) => {
      const [newest] = await allVersions(tx, name);
      if (!newest || compareVersions(version, newest.version) > 0) await this.add(tx, make());
    });
  }

  importCodeList(actor: Actor, upload: CodeListUpload): Promise<ImportResult> {
    return this.exclusively((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => this.import(tx, upload),
        ({ name, version, added, changed, removed }) => ({
          action: 'code_list.imported',
          details: { name, version, list: upload.list, added, changed, removed },
        }),
      ),
    );
  }

  async openLedger(projectId: number, reference: string | undefined): Promise<void> {
    await this.exclusively(async (tx) => {
      const dictionary = reference
        ? await resolveDictionary(tx, reference).catch(asBadInput)
        : undefined;
      await tx.manager.upsert(
        LedgerEntity,
        { projectId, dictionaryHash: dictionary?.hash ?? null },
        ['projectId'],
      );
    });
  }

  private exclusively<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    return this.database.acrossProjects(async (tx) => {
      await tx.lock('dictionaries');
      return work(tx);
    });
  }

  private async import(
    tx: Transaction,
    { dictionary, list: name, mode, table }: CodeListUpload,
  ): Promise<ImportResult> {
    const current = await resolveDictionary(tx, dictionary);
    const before = await this.store.load(tx, current.hash);
    if (before.graph) {
      const message = `${before.name} lists its values in its schemas. To change them, register a new version.`;
      throw new Refusal('invalid', 'no_code_lists', message);
    }
    const existing = codeListOf(before, name);
    const { rows, ignoredColumns } = readCodeTable(table, before, name);
    const { list, ...changes } = importCodes(existing, rows, mode);
    const counts = { ...changes, ignored_columns: ignoredColumns };
    if (counts.added + counts.changed + counts.removed === 0) {
      return { ...current, ...counts, ...(await this.moveProjects(tx, before, current)) };
    }
    const after = parseDictionary({
      ...before,
      code_lists: { ...before.code_lists, [name]: list },
    });
    after.version = nextVersion(before.version, onlyAdds(before, after) ? 'minor' : 'major');
    return { ...(await this.add(tx, { dictionary: after })), ...counts };
  }

  private async add(
    tx: Transaction,
    { dictionary, schemas }: NewDictionary,
  ): Promise<Registration> {
    const { name, version } = dictionary;
    const [newest] = await allVersions(tx, name);
    if (newest && compareVersions(version, newest.version) <= 0) {
      const message = `${name}@${newest.version} exists. Versions never change, so a new one must be higher.`;
      throw new Refusal('conflict', 'version_exists', message);
    }
    const reference = { name, version, hash: dictionaryHash(dictionary) };
    await tx.manager.insert(DictionaryEntity, {
      ...reference,
      content: JSON.stringify(dictionary),
      schemas: schemas ? Buffer.from(schemas) : null,
      createdAt: new Date(),
    });
    return { ...reference, ...(await this.moveProjects(tx, dictionary, reference)) };
  }

  private async moveProjects(
    tx: Transaction,
    dictionary: Dictionary,
    to: DictionaryReference,
  ): Promise<Pick<Registration, 'projects_moved' | 'projects_kept'>> {
    const tally = { projects_moved: 0, projects_kept: 0 };
    for (const { hash, version } of await allVersions(tx, to.name)) {
      const projects = await tx.manager.countBy(LedgerEntity, { dictionaryHash: hash });
      if (projects === 0 || compareVersions(version, to.version) >= 0) continue;
      const moves = onlyAdds(await this.store.load(tx, hash), withMutations(dictionary));
      if (moves)
        await tx.manager.update(
          LedgerEntity,
          { dictionaryHash: hash },
          { dictionaryHash: to.hash },
        );
      tally[moves ? 'projects_moved' : 'projects_kept'] += projects;
    }
    return tally;
  }
}

/** The name came in a request's body, not in its path. */
function asBadInput(error: unknown): never {
  throw error instanceof Refusal
    ? invalidInput(error.code, [{ at: 'dictionary', message: error.message }])
    : error;
}
