import { Injectable } from '@nestjs/common';
import type { GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Dictionary } from '#dictionary';
import type { Transaction } from '#platform';
import { DictionaryStore } from '../../../../dictionaries/dictionary-store.js';
import { buildSchema } from './build-schema.js';
import type { BuiltSchema } from './build-schema.js';

export interface ChosenSchema {
  schema: GraphQLSchema;
  /** By hash, the deciding ones first. */
  dictionaries: Map<string, Dictionary>;
}

/** Dictionaries never change, so the schema of each combination is kept. */
@Injectable()
export class Schemas {
  private readonly built = new LRUCache<string, BuiltSchema & ChosenSchema>({ max: 12 });

  constructor(private readonly store: DictionaryStore) {}

  /** Of the dictionaries with these hashes. Where they clash, the `deciding` ones have the say. */
  async of(tx: Transaction, hashes: string[], deciding: string[] = []): Promise<ChosenSchema> {
    const [all, chosen] = [[...new Set(hashes)].sort(), [...new Set(deciding)].sort()];
    const joint = await this.cached(all.join(), [], async () => {
      const dictionaries = new Map<string, Dictionary>();
      for (const hash of all) dictionaries.set(hash, await this.store.load(tx, hash));
      return dictionaries;
    });
    if (chosen.length === 0 || chosen.length === all.length) return joint;
    const dictionaries = new Map(
      [...chosen, ...all].map((hash) => [hash, joint.dictionaries.get(hash)!]),
    );
    if (!joint.hasClashes) return { schema: joint.schema, dictionaries };
    return this.cached(`${all.join()} ${chosen.join()}`, chosen, () => dictionaries);
  }

  private async cached(
    key: string,
    deciding: string[],
    load: () => ChosenSchema['dictionaries'] | Promise<ChosenSchema['dictionaries']>,
  ): Promise<BuiltSchema & ChosenSchema> {
    const dictionaries = this.built.get(key)?.dictionaries ?? (await load());
    // Another query may have built it while this one was loading.
    const built = this.built.get(key) ?? {
      dictionaries,
      ...buildSchema(
        [...dictionaries.values()],
        deciding.map((hash) => dictionaries.get(hash)!),
      ),
    };
    this.built.set(key, built);
    return built;
  }
}
