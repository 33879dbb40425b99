import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { getIntrospectionQuery } from 'graphql';
import { LRUCache } from 'lru-cache';
import { Database } from '#platform';
import { DictionaryStore } from '../../../dictionaries/dictionary-store.js';
import { Budget, NO_LIMITS } from './limits.js';
import { planQuery } from './query/plan-query.js';
import { readRequest } from './query/read-request.js';
import { runPlan } from './query/run-plan.js';
import { Reading } from './read/reading.js';
import { Scope } from './read/scope.js';
import { Schemas } from './schema/schemas.js';

export interface Introspection {
  plain: Buffer;
  gzipped: Buffer;
}

/** Anyone can ask for it and it runs to megabytes, so it is made once for each dictionary. */
@Injectable()
export class PublicSchema {
  private readonly made = new LRUCache<string, Introspection>({
    max: 2,
    fetchMethod: (hash) => this.introspect(hash),
    ignoreFetchAbort: true,
  });

  constructor(
    private readonly database: Database,
    private readonly dictionaries: DictionaryStore,
    private readonly schemas: Schemas,
  ) {}

  async ofDefaultDictionary(): Promise<Introspection> {
    return this.made.forceFetch((await this.dictionaries.instanceDefault()).hash);
  }

  private async introspect(hash: string): Promise<Introspection> {
    const data = await this.database.acrossProjects(async (tx) => {
      const { schema, dictionaries } = await this.schemas.of(tx, [hash]);
      const request = readRequest({ query: getIntrospectionQuery() }, NO_LIMITS);
      const reading = new Reading(tx, new Scope([], [], dictionaries), new Budget(NO_LIMITS));
      return runPlan(planQuery(schema, request, NO_LIMITS), reading);
    });
    const plain = Buffer.from(JSON.stringify({ data }));
    return { plain, gzipped: await promisify(gzip)(plain) };
  }
}
