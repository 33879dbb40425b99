import type { Entity, Field, Kind, Relation } from '../../../engine/model.js';

// A view is an entity whose rows also have the column `g_node`: the key of the record that a row
// shows. It differs from `key` where a record is repeated, once for each document that embeds it.
// Names that begin with `g_` are ours, so that they hide none of the engine's or the store's.

export type Fields = Iterable<readonly [string, Field]>;
export type Relations = Record<string, Relation | undefined>;

/** A subquery in brackets with the keys `near` and `far`, and no pair twice. */
export type Pairs = string;

export const NO_PAIRS: Pairs = '(SELECT 0::UBIGINT AS near, 0::UBIGINT AS far WHERE false)';

const CASE_SENSITIVE = new Set([
  'submitter_id',
  'case_submitter_id',
  'entity_submitter_id',
  'project_id',
  'code',
  'data_type',
  'experimental_strategy',
  'workflow_type',
  'gene_id',
  'biotype',
  'consequence_type',
]);
const WITH_CASE_SENSITIVE_NAME = new Set(['project', 'program', 'center']);

const SQL_TYPES: Partial<Record<Kind, string>> = {
  integer: 'BIGINT',
  number: 'DOUBLE',
  boolean: 'BOOLEAN',
};

export function sqlType({ kind, many }: Pick<Field, 'kind' | 'many'>): string {
  return (SQL_TYPES[kind] ?? 'VARCHAR') + (many ? '[]' : '');
}

export function column(name: string, kind: Kind = 'text', many = false): Field {
  return { kind, many, sql: (row) => `${row}.${name}` };
}

/** Fields that are the columns of the same names. */
export function columns(kind: Kind, names: string[], many = false): [string, Field][] {
  return names.map((name) => [name, column(name, kind, many)]);
}

/** Null where the entity has no such field. */
export function valueOf({ fields }: Entity, name: string, row: string): string {
  return fields.get(name)?.sql(row) ?? 'NULL::VARCHAR';
}

/** A UUID that depends on these texts alone. */
export function derivedId(...parts: string[]): string {
  return `md5(concat_ws(' ', ${parts.join(', ')}))::UUID::VARCHAR`;
}

export function view(
  name: string,
  rows: string,
  fields: Fields,
  relations: () => Relations = () => ({}),
): Entity {
  const named = new Map<string, Field>();
  for (const [each, field] of fields) {
    const caseSensitive =
      CASE_SENSITIVE.has(each) || (each === 'name' && WITH_CASE_SENSITIVE_NAME.has(name));
    named.set(each, { ...field, caseSensitive });
  }
  let known: Map<string, Relation> | undefined;
  const present = (): [string, Relation][] =>
    Object.entries(relations()).flatMap(([each, relation]): [string, Relation][] =>
      relation && !named.has(each) ? [[each, relation]] : [],
    );
  return { name, rows, fields: named, relations: () => (known ??= new Map(present())) };
}

/** The same rows with more relations. One that is undefined is taken away. */
export function extended(base: Entity, more: () => Relations, fields: Fields = []): Entity {
  return view(base.name, base.rows, [...base.fields, ...fields], () => ({
    ...Object.fromEntries(base.relations()),
    ...more(),
  }));
}

function on(name: string): (row: string) => string {
  return (row) => `${row}.${name}`;
}

export function list(to: Entity, pairs: Pairs): Relation {
  return { to, many: true, near: on('g_node'), far: on('g_node'), pairs };
}

export function one(to: Entity, pairs: Pairs): Relation {
  return { ...list(to, pairs), many: false };
}

/** Joins two columns. */
export function joined(to: Entity, near: string, far: string, many = false): Relation {
  return { to, many, near: on(near), far: on(far) };
}

/** A list that differs between the copies of a record, so `pairs` holds the keys of copies. */
export function listOfCopies(to: Entity, pairs: Pairs): Relation {
  return { ...joined(to, 'key', 'key', true), pairs };
}

/**
 * One copy of a record for each owner that `owners` pairs it with, as `near` with `far`.
 * A copy's key is `hash(owner, record)`, and its column `g_owner` is the owner's key.
 */
export function copies(base: Entity, owners: Pairs, more: () => Relations): Entity {
  const rows = `(SELECT g_r.* REPLACE (hash(g_p.near, g_r.key) AS key), g_p.near AS g_owner
    FROM ${base.rows} g_r JOIN ${owners} g_p ON g_p.far = g_r.key)`;
  return extended({ ...base, rows }, more);
}

export function reversed(pairs: Pairs): Pairs {
  return `(SELECT g_p.far AS near, g_p.near AS far FROM ${pairs} g_p)`;
}

export function chained(first: Pairs, second: Pairs): Pairs {
  if (first === NO_PAIRS || second === NO_PAIRS) return NO_PAIRS;
  return `(SELECT DISTINCT g_a.near, g_b.far FROM ${first} g_a JOIN ${second} g_b ON g_a.far = g_b.near)`;
}

export function united(all: Pairs[]): Pairs {
  const some = all.filter((pairs) => pairs !== NO_PAIRS);
  if (some.length <= 1) return some[0] ?? NO_PAIRS;
  return `(${some.map((pairs) => `SELECT near, far FROM ${pairs}`).join(' UNION ')})`;
}
