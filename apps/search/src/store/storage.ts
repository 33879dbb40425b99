import { rulesOf } from '#dictionary';
import type { Dictionary, Property, ValueRule } from '#dictionary';
import type { Kind } from '../engine/model.js';

/** How a property's values are kept. */
export interface Storage {
  kind: Kind;
  many: boolean;
  /** Its values are few and known, so each is kept as a small number. */
  termed: boolean;
}

export const SQL_TYPES: Record<Kind, string> = {
  text: 'VARCHAR',
  integer: 'BIGINT',
  number: 'DOUBLE',
  boolean: 'BOOLEAN',
  date: 'VARCHAR',
  date_time: 'VARCHAR',
  json: 'VARCHAR',
};

function kindOf({ type, values }: ValueRule): Kind {
  if (type === 'object' || type === 'any') return values ? 'text' : 'json';
  return type === 'string' || type === 'code' || type === 'duration' ? 'text' : type;
}

/** The one kind that can hold values of all these. */
export function commonKind(kinds: Kind[]): Kind {
  if (kinds.every((kind) => kind === kinds[0])) return kinds[0]!;
  if (kinds.includes('json')) return 'json';
  return kinds.every((kind) => kind === 'integer' || kind === 'number') ? 'number' : 'text';
}

export function storageOf(property: Property): Storage {
  const rules = rulesOf(property);
  const kind = commonKind(rules.map(kindOf));
  const many = kind !== 'json' && rules.some((rule) => rule.many);
  const isClosed = rules.every(({ values, list }) => values ?? list) && !property.sparse;
  return { kind, many, termed: kind === 'text' && !many && isClosed };
}

export function storageName({ kind, many, termed }: Storage): string {
  return `${kind}${many ? '[]' : ''}${termed ? ' term' : ''}`;
}

/** Projects of one family share tables, and can be searched together. */
export function familyOf(project: number, { graph, dataset, name }: Dictionary): string {
  if (graph) return 'graph';
  return dataset ? `dataset:${project}` : name === 'graph' ? 'graph (native)' : name;
}

/** Whether what was stored under one dictionary is as the other would store it. */
export function storesAlike(before: Dictionary, after: Dictionary): boolean {
  return (
    subjectOf(before)?.property === subjectOf(after)?.property &&
    Object.entries(before.types).every(([type, { properties }]) =>
      Object.entries(properties).every(([name, property]) => {
        const now = after.types[type]?.properties[name];
        return now && storageName(storageOf(now)) === storageName(storageOf(property));
      }),
    )
  );
}

/** Whom the records are about, where no type says so and every key starts with the same property. */
export interface Subject {
  type: string;
  property: string;
  ignoresCase: boolean;
}

export function subjectOf({ types, graph, dataset, model }: Dictionary): Subject | undefined {
  const all = Object.values(types);
  const type = model ? 'donor' : 'subject';
  const property = all[0]?.key[0];
  const isShared = all.every(
    ({ key, properties }) => key[0] === property && properties[key[0]!]?.type === 'string',
  );
  if (graph || dataset || all.length < 2 || !isShared || type in types) return undefined;
  return { type, property: property!, ignoresCase: all.some((each) => each.key_ignores_case) };
}
