import type { Dictionary } from '#dictionary';
import { unpackJson } from '#formats';
import { asText } from '../schema/values.js';
import type { Reading } from './reading.js';
import { Statement } from './statement.js';

/** The top-level keys of a type's resolved schema, each as text. */
export type NodeType = Record<string, string | null>;

const known = new WeakMap<Dictionary, NodeType[]>();

/** A type that several dictionaries have is described by the first. */
export async function readNodeTypes(reading: Reading): Promise<NodeType[]> {
  const { dictionaries } = reading.scope;
  const lacking = [...dictionaries].filter(([, dictionary]) => !known.has(dictionary));
  if (lacking.length > 0) {
    const statement = new Statement([]);
    const hashes = statement.value(
      lacking.map(([hash]) => hash),
      'text[]',
    );
    const rows = await reading.run<{ hash: string; schemas: Buffer | null }>(
      statement,
      `SELECT hash, schemas FROM dictionaries WHERE hash = ANY (${hashes})`,
    );
    for (const { hash, schemas } of rows) {
      const dictionary = dictionaries.get(hash)!;
      const json = schemas ? (await unpackJson(schemas)).toString() : '{}';
      known.set(dictionary, describe(dictionary, JSON.parse(json) as Record<string, object>));
    }
  }
  const all = [...dictionaries.values()].flatMap((dictionary) => known.get(dictionary)!);
  return [...new Map(all.toReversed().map((type) => [type.id, type])).values()];
}

function describe({ types }: Dictionary, schemas: Record<string, object>): NodeType[] {
  return Object.keys(types).map((id) => {
    const keys = Object.entries(schemas[id] ?? {});
    return { ...Object.fromEntries(keys.map(([key, value]) => [key, asText(value)])), id };
  });
}
