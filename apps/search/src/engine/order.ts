import { sparseSql } from './coding.js';
import { measured } from './durations.js';
import type { Entity } from './model.js';
import { comparableSql, isNumeric } from './operands.js';
import { chain, hasSeveral, idSql, refuse, requirePath } from './paths.js';
import type { Path } from './paths.js';
import type { Sort } from './query.js';

const MAX_SORTS = 20;

/** What a path leads to from one row: a value, or a list in order of `id`. Null for none. */
export function valuesSql(
  entity: Entity,
  path: string,
  row: string,
): { sql: string; many: boolean } {
  const found = requirePath(entity, path);
  const many = hasSeveral(found);
  if (found.relations.length === 0) return { sql: found.field.sql(row), many };
  const list = 'list(reached.v ORDER BY reached.id, reached.key)';
  const gathered = found.field.many ? `flatten(${list})` : many ? list : 'min(reached.v)';
  return { sql: `(SELECT ${gathered} FROM ${reachedSql(found, row)} reached)`, many };
}

/** What follows ORDER BY. It leaves no tie, so pages never overlap. */
export function orderSql(entity: Entity, sort: Sort[] | undefined, row: string): string {
  if (sort && sort.length > MAX_SORTS)
    refuse('invalid_sort', 'sort', `Sort by at most ${MAX_SORTS} fields.`);
  const terms = (sort ?? []).map((each) => {
    const direction = each.order === 'desc' ? 'DESC' : 'ASC';
    const nulls = each.missing === 'first' ? 'FIRST' : 'LAST';
    return `${sortKeySql(entity, each, row)} ${direction} NULLS ${nulls}`;
  });
  return [...terms, idSql(entity, row), `${row}.key`].join(', ');
}

function sortKeySql(entity: Entity, sort: Sort, row: string): string {
  const stored = requirePath(entity, sort.field);
  const path = { ...stored, field: measured(stored.field) };
  const { field, relations } = path;
  const mode = sort.mode ?? (sort.order === 'desc' ? 'max' : 'min');
  if (mode !== 'min' && mode !== 'max' && !(isNumeric(field.kind) && /^(avg|sum)$/.test(mode)))
    refuse('invalid_sort', sort.field, `It cannot be sorted by its ${mode}. Use min or max.`);
  const keyOf = (value: string): string =>
    `CASE WHEN NOT (${sparseSql(field, value) ?? 'false'}) THEN ${comparableSql(field, value)} END`;
  if (relations.length === 0 && !field.many) return keyOf(field.sql(row));

  const reached = relations.length > 0 ? reachedSql(path, row) : `(SELECT ${field.sql(row)} AS v)`;
  const items = field.many ? `(SELECT unnest(reached.v) AS v FROM ${reached} reached)` : reached;
  // Floats added in another order give another sum, and so another page.
  const order = field.kind === 'number' && /^(avg|sum)$/.test(mode) ? ' ORDER BY items.v' : '';
  return `(SELECT ${mode}(${keyOf('items.v')}${order}) FROM ${items} items)`;
}

/** Each related row that has a value, once, however many ways lead to it. */
function reachedSql({ relations, field }: Path, row: string): string {
  const { from, link, leaf } = chain(relations, row);
  return `(SELECT ${relations.length > 1 ? 'DISTINCT' : ''} ${leaf}.key AS key,
      ${idSql(relations.at(-1)!.to, leaf)} AS id, ${field.sql(leaf)} AS v
    FROM ${from} WHERE ${link} = (${relations[0]!.near(row)}) AND (${field.sql(leaf)}) IS NOT NULL)`;
}
