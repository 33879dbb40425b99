import { orderSql, selectedRows } from '../../engine/index.js';
import type { Connection, Entity, Field, HitsQuery, Relation } from '../../engine/index.js';
import { chain, requirePath } from '../../engine/paths.js';

// A view is worked out over all its records, however few are asked for. So a large page is copied
// once into temporary tables, in order of the column `batch`, where each batch is cheap to find.

/** The field of a copied hit that gives its place in the page. */
export const PLACE = 'g_place';

interface Wanted {
  entity: Entity;
  fields: Map<string, Field>;
  below: Map<string, Wanted & { relation: Relation }>;
}

type OfBatch<Part> = (batch: number) => Part;

function wantedOf(entity: Entity): Wanted {
  return { entity, fields: new Map([['id', entity.fields.get('id')!]]), below: new Map() };
}

function treeOf({ entity, fields }: HitsQuery): Wanted {
  const root = wantedOf(entity);
  for (const path of fields) {
    const { relations, field, names } = requirePath(entity, path);
    const holder = relations.reduce<Wanted>(({ below }, relation, step) => {
      const name = names[step]!;
      if (!below.has(name)) below.set(name, { ...wantedOf(relation.to), relation });
      return below.get(name)!;
    }, root);
    holder.fields.set(names.at(-1)!, field);
  }
  return root;
}

function batchOf(table: string, batch: number): string {
  return `(SELECT * FROM ${table} WHERE batch = ${batch})`;
}

/** Its tables go when the snapshot does. */
export class PageCopy {
  private static tables = 0;

  constructor(private readonly connection: Connection) {}

  /** Each batch is an entity with only its own hits, and only the paths that the query names. */
  async of(
    query: HitsQuery,
    batchSize: number,
  ): Promise<{ batches: number; entityOf: OfBatch<Entity> }> {
    const { entity, sort, offset = 0, limit } = query;
    const keys = await this.table(`SELECT place // ${batchSize} AS batch, place, key
      FROM (SELECT row_number() OVER () - 1 AS place, key FROM (
        SELECT g_h.key FROM ${selectedRows(query)} g_h ORDER BY ${orderSql(entity, sort, 'g_h')}
        ${limit === undefined ? '' : `LIMIT ${limit}`} OFFSET ${offset}))`);
    const [counted] = await this.connection.rows<{ n: number }>(
      `SELECT count(*) AS n FROM ${keys}`,
    );
    const tree = treeOf(query);
    tree.fields.set(PLACE, { kind: 'integer', many: false, sql: () => 'g_k.place' });
    return { batches: Math.ceil(counted!.n / batchSize), entityOf: await this.rows(tree, keys) };
  }

  /** `keys` holds each `key` once for each `batch` that shows its row. */
  private async rows({ entity, fields, below }: Wanted, keys: string): Promise<OfBatch<Entity>> {
    const columns = [...fields.values()].map(({ sql }, at) => `${sql('r')} AS _${at}`);
    const table = await this.table(`SELECT g_k.batch, r.key, ${columns.join(', ')}
      FROM ${entity.rows} r JOIN ${keys} g_k ON g_k.key = r.key`);
    const copied = new Map<string, Field>(
      [...fields].map(([name, { kind, many }], at) => [
        name,
        { kind, many, sql: (row) => `${row}._${at}` },
      ]),
    );
    const relations: [string, OfBatch<Relation>][] = [];
    for (const [name, child] of below)
      relations.push([name, await this.children(entity, keys, child)]);
    return (batch) => {
      const related = new Map(relations.map(([name, relationOf]) => [name, relationOf(batch)]));
      const rows = batchOf(table, batch);
      return { name: entity.name, rows, fields: copied, relations: () => related };
    };
  }

  private async children(
    parent: Entity,
    keys: string,
    child: Wanted & { relation: Relation },
  ): Promise<OfBatch<Relation>> {
    const { near, many } = child.relation;
    const { from, link, leaf } = chain([child.relation], 'r');
    const pairs = await this.table(`SELECT g_k.batch, r.key AS near, ${leaf}.key AS far
      FROM ${from} JOIN ${parent.rows} r ON ${link} = (${near('r')})
      JOIN ${keys} g_k ON g_k.key = r.key`);
    const entityOf = await this.rows(child, `(SELECT DISTINCT batch, far AS key FROM ${pairs})`);
    const key = (row: string): string => `${row}.key`;
    return (batch) => ({
      to: entityOf(batch),
      many,
      near: key,
      far: key,
      pairs: batchOf(pairs, batch),
    });
  }

  private async table(sql: string): Promise<string> {
    const name = `g_page_${++PageCopy.tables}`;
    await this.connection.rows(`CREATE TEMP TABLE ${name} AS FROM (${sql}) ORDER BY batch`);
    return name;
  }
}
