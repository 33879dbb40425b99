import { Refusal } from '#contracts';
import type { Connection, Entity, Field, Relation, Row } from './model.js';
import { inSql, termsOf } from './operands.js';
import { orderSql } from './order.js';
import { chain, idSql, refuse, requirePath } from './paths.js';
import type { Hit, HitsQuery } from './query.js';
import { selectedRows } from './selection.js';

/** What is wanted of the rows of one entity. */
interface Shape {
  entity: Entity;
  fields: Map<string, Field>;
  below: Map<string, Shape & { relation: Relation }>;
}

type Key = number | bigint;
/** By a row's key, each place where it appears in the reply. */
type Places = Map<Key, Row[]>;

const MAX_CELLS = 5_000_000;
const MAX_RELATIONS = 200;

export async function hits(connection: Connection, query: HitsQuery): Promise<Hit[]> {
  const { entity, offset = 0, limit = Number.MAX_SAFE_INTEGER } = query;
  for (const [name, value] of Object.entries({ offset, limit }))
    if (!Number.isSafeInteger(value) || value < 0)
      refuse('invalid_page', name, 'Give a whole number from 0 up.');
  const shape = shapeOf(entity, ['id', ...query.fields]);
  const from = `${selectedRows(query)} r ORDER BY ${orderSql(entity, query.sort, 'r')}`;
  if (limit === 0) return [];

  // The page is found by its keys alone, so that no other column is read for rows beyond it.
  const assembly = new Assembly(connection);
  const page = await connection.rows<{ key: Key }>(
    `SELECT r.key AS key FROM ${from} LIMIT ${Math.min(limit, assembly.room(shape) + 1)} OFFSET ${offset}`,
  );
  const places: Places = new Map(page.map(({ key }) => [key, [{}]]));
  await assembly.fillRoots(shape, places);
  return [...places.values()].flat() as Hit[];
}

class Assembly {
  private cells = MAX_CELLS;

  constructor(private readonly connection: Connection) {}

  /** How many more objects of this shape the reply can hold. */
  room(shape: Shape): number {
    return Math.floor(this.cells / (shape.fields.size + 1));
  }

  async fillRoots(shape: Shape, places: Places): Promise<void> {
    if (places.size === 0) return;
    this.spend(shape, places.size);
    const rows = await this.connection.rows(
      `SELECT ${columnsSql(shape, 'r')} FROM ${shape.entity.rows} r WHERE ${keysSql(places)}`,
    );
    for (const row of rows) places.set(row.key as Key, [objectOf(shape, row)]);
    await this.fillBelow(shape, places);
  }

  private async fillBelow({ entity, below }: Shape, parents: Places): Promise<void> {
    if (parents.size === 0) return;
    for (const [name, shape] of below) {
      const { relation } = shape;
      const { from, link, leaf } = chain([relation], 'r');
      const rows = await this.connection.rows(
        `SELECT r.key AS parent, ${columnsSql(shape, leaf)}
        FROM ${from} JOIN ${entity.rows} r ON ${link} = (${relation.near('r')})
        WHERE ${keysSql(parents)}
        ORDER BY ${idSql(shape.entity, leaf)}, ${leaf}.key LIMIT ${this.room(shape) + 1}`,
      );
      const places: Places = new Map();
      for (const row of rows) {
        const copies = places.get(row.key as Key) ?? [];
        places.set(row.key as Key, copies);
        for (const parent of parents.get(row.parent as Key)!) {
          this.spend(shape, 1);
          const child = objectOf(shape, row);
          copies.push(child);
          if (relation.many) ((parent[name] ??= []) as Row[]).push(child);
          else parent[name] ??= child;
        }
      }
      await this.fillBelow(shape, places);
    }
  }

  private spend(shape: Shape, objects: number): void {
    this.cells -= objects * (shape.fields.size + 1);
    if (this.cells >= 0) return;
    const message = `The reply would hold more than ${MAX_CELLS} values. Ask for fewer records or fields, or export them.`;
    throw new Refusal('too_large', 'reply_too_large', message);
  }
}

function shapeOf(entity: Entity, paths: string[]): Shape {
  const root: Shape = { entity, fields: new Map(), below: new Map() };
  let followed = 0;
  for (const path of paths) {
    const { relations, field, names } = requirePath(entity, path);
    let shape = root;
    for (const [step, relation] of relations.entries()) {
      const name = names[step]!;
      if (!shape.below.has(name)) {
        if (++followed > MAX_RELATIONS)
          refuse('too_many_fields', path, `Fields can follow at most ${MAX_RELATIONS} relations.`);
        shape.below.set(name, {
          relation,
          entity: relation.to,
          fields: new Map(),
          below: new Map(),
        });
      }
      shape = shape.below.get(name)!;
    }
    shape.fields.set(names.at(-1)!, field);
  }
  return root;
}

function keysSql(places: Places): string {
  return inSql('r.key', [...places.keys()], 'UBIGINT');
}

function columnsSql({ fields }: Shape, row: string): string {
  const columns = [...fields.values()].map(
    (field, i) => `${(termsOf(field) ?? field).sql(row)} AS _${i}`,
  );
  return [`${row}.key AS key`, ...columns].join(', ');
}

function objectOf({ fields }: Shape, row: Row): Row {
  const object: Row = {};
  let column = 0;
  for (const [name, field] of fields) {
    const stored = row[`_${column++}`];
    if (stored === null) continue;
    object[name] = Array.isArray(stored)
      ? stored.map((item) => valueOf(field, item))
      : valueOf(field, stored);
  }
  return object;
}

/** An integer beyond 2^53 is given as digits, since most readers of JSON would round it. */
function valueOf(field: Field, stored: unknown): unknown {
  if (stored === null) return null;
  if (field.kind === 'json') return JSON.parse(stored as string);
  if (typeof stored === 'bigint') return String(stored);
  return termsOf(field)?.texts[stored as number] ?? stored;
}
