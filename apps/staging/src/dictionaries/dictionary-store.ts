import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { notFound } from '#contracts';
import type { DictionaryReference } from '#contracts';
import { DICTIONARY_CACHE, withMutations } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { Database } from '#platform';
import type { Transaction } from '#platform';
import { StagingSettings } from '../staging-settings.js';
import { allVersions, projectDictionary, resolveDictionary } from './dictionary-queries.js';
import { DictionaryEntity } from './dictionary.entity.js';

/** Reads dictionaries. They never change, so parsed ones are kept. Only those have the built-in type. */
@Injectable()
export class DictionaryStore {
  private readonly parsed = new LRUCache<string, Dictionary>(DICTIONARY_CACHE);

  constructor(
    private readonly database: Database,
    private readonly settings: StagingSettings,
  ) {}

  /** For requests that name no project, and for projects that are created with no dictionary named. */
  instanceDefault(): Promise<DictionaryReference> {
    return this.resolve(this.settings.defaultDictionary);
  }

  list(): Promise<DictionaryReference[]> {
    return this.database.acrossProjects((tx) => allVersions(tx));
  }

  resolve(reference: string): Promise<DictionaryReference> {
    return this.database.acrossProjects((tx) => resolveDictionary(tx, reference));
  }

  ofProject(project: number): Promise<DictionaryReference> {
    return this.database.inProject(project, projectDictionary);
  }

  jsonOfProject(project: number): Promise<string> {
    return this.database.inProject(project, async (tx) =>
      storedJson(tx, (await projectDictionary(tx)).hash),
    );
  }

  /** For passing on, which needs no parsing of what can be tens of megabytes. */
  jsonOf(hash: string): Promise<string> {
    return this.database.acrossProjects((tx) => storedJson(tx, hash));
  }

  async jsonByReference(reference: string): Promise<string> {
    return this.jsonOf((await this.resolve(reference)).hash);
  }

  byReference(reference: string): Promise<Dictionary> {
    return this.database.acrossProjects(async (tx) =>
      this.load(tx, (await resolveDictionary(tx, reference)).hash),
    );
  }

  byHash(hash: string): Promise<Dictionary> {
    return this.database.acrossProjects((tx) => this.load(tx, hash));
  }

  /** The resolved schemas as gzipped JSON, which only a graph dictionary has. */
  async schemasOf(hash: string): Promise<Buffer | undefined> {
    const stored = await this.database.acrossProjects(({ manager }) =>
      manager.findOne(DictionaryEntity, { where: { hash }, select: { hash: true, schemas: true } }),
    );
    return stored?.schemas ?? undefined;
  }

  async load(tx: Transaction, hash: string): Promise<Dictionary> {
    const known = this.parsed.get(hash);
    if (known) return known;
    const dictionary = withMutations(JSON.parse(await storedJson(tx, hash)) as Dictionary);
    this.parsed.set(hash, dictionary);
    return dictionary;
  }
}

async function storedJson({ manager }: Transaction, hash: string): Promise<string> {
  const stored = await manager.findOne(DictionaryEntity, {
    where: { hash },
    select: { hash: true, content: true },
  });
  if (!stored) throw notFound('such dictionary');
  return stored.content;
}
