import { own } from '#dictionary';
import type { Dictionary, Property } from '#dictionary';
import type { Entity, Field, Relation } from '../engine/model.js';
import { literal } from '../engine/sql.js';
import type { IndexedProject } from './snapshot.js';
import { SQL_TYPES, commonKind, storageName, storageOf } from './storage.js';
import type { Storage } from './storage.js';
import { isMade, readSlot } from './tables.js';
import type { Family, Table } from './tables.js';

/** The part of a family's tables that one caller sees. */
export interface Scope {
  family: Family;
  projects: IndexedProject[];
  dictionaries: Dictionary[];
  /** Of the store, when the last of these projects was written. */
  version: number;
}

const NO_ROWS =
  '(SELECT 0 AS project, 0::UBIGINT AS key, NULL::UUID AS id, 0::UBIGINT AS subject WHERE false)';

/** The one place where a table is confined to the caller's projects. */
export function visibleRows(table: string, { projects }: Scope, columns = '*'): string {
  return `(SELECT ${columns} FROM ${table} WHERE project IN (${projects.map(({ copy }) => copy).join()}))`;
}

export function ownFields({ projects }: Scope): [string, Field][] {
  const texts = projects.map(({ project }) => project.project_id);
  const place = (row: string): string =>
    `list_position([${projects.map(({ copy }) => copy).join()}], ${row}.project)`;
  const text = { kind: 'text', many: false } as const;
  return [
    ['id', { ...text, sql: (row) => `${row}.id::VARCHAR` }],
    [
      'project_id',
      {
        ...text,
        sql: (row) => `[${texts.map(literal).join()}][${place(row)}]`,
        terms: { sql: (row) => `(${place(row)} - 1)`, texts },
      },
    ],
  ];
}

/** A property that has the name of one of our own fields goes by that name and an underscore. */
export function fieldName(property: string): string {
  return /^(id|project_id)_*$/.test(property) ? `${property}_` : property;
}

/** Its fields and relations are worked out when they are first asked for. */
export function recordEntity(
  type: string,
  scope: Scope,
  relate: () => Map<string, Relation>,
): Entity {
  const table = scope.family.tables.get(type);
  const stored = isMade(table, scope.version) ? table : undefined;
  let fields: Map<string, Field> | undefined;
  let relations: Map<string, Relation> | undefined;
  return {
    name: type,
    rows: stored ? visibleRows(stored.name, scope) : NO_ROWS,
    get fields() {
      return (fields ??= new Map([...ownFields(scope), ...propertyFields(type, stored, scope)]));
    },
    relations: () => (relations ??= relate()),
  };
}

function propertyFields(
  type: string,
  table: Table | undefined,
  { dictionaries, version }: Scope,
): [string, Field][] {
  const definitions = new Map<string, [Property, Dictionary][]>();
  for (const dictionary of dictionaries) {
    for (const [name, property] of Object.entries(own(dictionary.types, type)?.properties ?? {}))
      if (!definitions.get(name)?.push([property, dictionary]))
        definitions.set(name, [[property, dictionary]]);
  }
  return [...definitions].map(([name, defined]) => {
    const [property, { code_lists: lists }] = defined[0]!;
    const storages = new Map(
      defined.map(([each]) => storageOf(each)).map((each) => [storageName(each), each]),
    );
    const parts = [...storages.values()].map((storage): Field => {
      const slot = table?.find(name, storage);
      const { kind, many } = storage;
      return {
        kind,
        many,
        ...(slot && isMade(slot.column, version)
          ? readSlot(slot)
          : { sql: () => `NULL::${typeOf(storage)}` }),
      };
    });
    const codeLists = new Set(
      defined.map(([{ list = '' }, each]) => own(each.code_lists, list)?.codes ?? []),
    );
    const codes =
      codeLists.size > 1
        ? [
            ...new Map(
              [...codeLists]
                .reverse()
                .flat()
                .map((code) => [code.value, code]),
            ).values(),
          ]
        : own(lists, property.list ?? '')?.codes;
    return [
      fieldName(name),
      {
        ...(parts.length > 1 ? merged(parts) : parts[0]!),
        property,
        codes: codes?.length ? codes : undefined,
      },
    ];
  });
}

function typeOf({ kind, many }: Pick<Storage, 'kind' | 'many'>): string {
  return SQL_TYPES[kind] + (many ? '[]' : '');
}

/** For a property on whose type the dictionaries disagree. A record fills only one of the parts. */
function merged(parts: Field[]): Field {
  const kind = commonKind(parts.map((part) => part.kind));
  const many = kind !== 'json' && parts.some((part) => part.many);
  const widened = (part: Field, row: string): string => {
    const value = part.sql(row);
    if (kind === 'json' && part.kind !== 'json') return `to_json(${value})`;
    return many && !part.many ? `CASE WHEN ${value} IS NOT NULL THEN [${value}] END` : value;
  };
  return {
    kind,
    many,
    sql: (row) =>
      `coalesce(${parts.map((part) => `(${widened(part, row)})::${typeOf({ kind, many })}`).join()})`,
  };
}
