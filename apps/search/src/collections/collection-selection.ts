import { DIMENSIONS, shapeOf } from '#biobank';
import { fold } from '#dictionary';
import type { Filter } from '#filters';
import { literal, selectedRows } from '../engine/index.js';
import type { Entity, Field, OfRow, Selection } from '../engine/index.js';
import type { CollectionsQuery, Facet } from './collection.dto.js';

export type CollectionFilters = Partial<Pick<CollectionsQuery, Facet | 'q'>> & { id?: string };

const text = (sql: OfRow): Field => ({ kind: 'text', many: false, sql });
const column = (name: string): [string, Field] => [name, text((row) => `${row}.${name}`)];
const keys = (sql: OfRow): Field => ({ kind: 'text', many: true, sql });
const ID: [string, Field] = ['id', text((row) => `${row}.id::VARCHAR`)];

const CELL_FIELDS = new Map([ID, ...DIMENSIONS.map(column)]);

const COLLECTION_FIELDS = new Map<string, Field>([
  ID,
  ...['name', 'disease_code', 'disease_label', 'reference', 'organisation_name'].map(column),
  ['project', { kind: 'integer', many: false, sql: (row) => `${row}.project::BIGINT` }],
  ['has_no_disease', { kind: 'boolean', many: false, sql: (row) => `(${row}.disease_code = '')` }],
  [
    'disease',
    { ...keys((row) => `string_split(${row}.search_text, chr(10))[2:]`), caseSensitive: true },
  ],
  [
    'organisation',
    keys((row) => `[${row}.project::VARCHAR, ${row}.reference, ${row}.organisation_name]`),
  ],
  // A facet's value and its label, as one.
  [
    'disease_choice',
    text(
      (row) =>
        `to_json([coalesce(nullif(${row}.disease_code, ''), ${row}.disease_label), ${row}.disease_label])::VARCHAR`,
    ),
  ],
  [
    'organisation_choice',
    text((row) => `to_json([${row}.reference, ${row}.organisation_name])::VARCHAR`),
  ],
]);

/**
 * What every public query asks of the engine. A collection matches only through a cell that holds
 * all the chosen values and has enough donors, so no filter can single out fewer.
 * For a facet, its own filter is left out and its dimension is opened up.
 */
export function collectionSelection(
  filters: CollectionFilters,
  minimumDonors: number,
  facet?: Facet,
): Selection {
  const chosen = (name: Facet): string[] => (name === facet ? [] : (filters[name] ?? []));
  const shape = shapeOf(DIMENSIONS.filter((name) => name === facet || chosen(name).length > 0));
  const anyCell: Entity = {
    name: 'cell',
    rows: `(SELECT rowid::UBIGINT AS key, collection AS id, * FROM collection_cells
            WHERE shape = ${shape} AND donors >= ${minimumDonors})`,
    fields: CELL_FIELDS,
    relations: () => new Map(),
  };
  const filter = allOf(DIMENSIONS.map((name) => [name, chosen(name)]));
  const cell = { ...anyCell, rows: selectedRows({ entity: anyCell, filter }) };
  const byId: OfRow = (row) => `${row}.id`;
  const entity: Entity = {
    name: 'collection',
    rows: `(SELECT c.rowid::UBIGINT AS key, c.*, reference, o.name AS organisation_name
            FROM collections AS c JOIN organisations AS o USING (project)
            WHERE shown AND NOT suspended AND id IN (SELECT id FROM ${cell.rows}) ${wordsSql(filters.q)})`,
    fields: COLLECTION_FIELDS,
    relations: () => new Map([['cell', { to: cell, many: true, near: byId, far: byId }]]),
  };
  return {
    entity,
    filter: allOf([
      ['id', filters.id ? [filters.id] : []],
      ['disease', chosen('disease').map(fold)],
      ['organisation', chosen('organisation')],
    ]),
  };
}

/** Here a star is no wildcard. */
function allOf(choices: [field: string, values: string[]][]): Filter | undefined {
  const content = choices
    .filter(([, values]) => values.length > 0)
    .map(([field, values]): Filter => {
      return { op: 'in', field, values: values.map((value) => value.replaceAll('*', '\\*')) };
    });
  return content.length > 0 ? { op: 'and', content } : undefined;
}

function wordsSql(words = ''): string {
  return (words.match(/\S+/g) ?? [])
    .map(
      (word) =>
        `AND (contains(search_text, ${literal(fold(word))}) OR contains(lower(o.name), lower(${literal(word)})))`,
    )
    .join(' ');
}
