import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Refusal } from '#contracts';
import type { DictionaryReference, Project } from '#contracts';
import type { Dictionary } from '#dictionary';
import { DictionaryStore } from '../../../dictionaries/dictionary-store.js';

const ALL = '_all';
const CACHED_BYTES = 96 * 2 ** 20;

export interface SchemaEntry {
  json: Buffer;
  gzipped?: Buffer;
  required?: string[];
}

export interface PublishedDictionary {
  dictionary: Dictionary;
  /** Each type's schema, the shared files, and all of them together. */
  entries: Map<string, SchemaEntry>;
}

/** Keeps schemas as the bytes that are sent, since anyone may ask for megabytes of them. */
@Injectable()
export class PublishedDictionaries {
  private readonly cache = new LRUCache<string, PublishedDictionary>({
    maxSize: CACHED_BYTES,
    sizeCalculation: ({ entries }) => 3 * entries.get(ALL)!.json.length,
    fetchMethod: (hash) => this.load(hash),
    ignoreFetchAbort: true,
  });

  constructor(private readonly store: DictionaryStore) {}

  async instanceDefault(): Promise<PublishedDictionary> {
    return this.of(await this.store.instanceDefault());
  }

  async ofProject({ id }: Project): Promise<PublishedDictionary> {
    return this.of(await this.store.ofProject(id));
  }

  private of({ hash }: DictionaryReference): Promise<PublishedDictionary> {
    return this.cache.forceFetch(hash);
  }

  private async load(hash: string): Promise<PublishedDictionary> {
    const dictionary = await this.store.byHash(hash);
    const gzipped = await this.store.schemasOf(hash);
    if (!gzipped) {
      const reference = `${dictionary.name}@${dictionary.version}`;
      const message = dictionary.dataset
        ? 'This project holds a dataset, whose dictionary is not in the GDC or Gen3 format. Read it at /api/v1/projects/{project}/dictionary/content.'
        : `${reference} is not in the GDC or Gen3 format. Read it at /api/v1/dictionaries/${reference}.`;
      throw new Refusal('invalid', 'wrong_dictionary', message);
    }
    const json = await promisify(gunzip)(gzipped);
    const schemas = JSON.parse(json.toString()) as Record<string, { required?: string[] }>;
    const entries = new Map<string, SchemaEntry>([[ALL, { json, gzipped }]]);
    for (const [name, schema] of Object.entries(schemas))
      entries.set(name, { json: Buffer.from(JSON.stringify(schema)), required: schema.required });
    return { dictionary, entries };
  }
}
