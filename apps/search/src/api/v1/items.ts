import type { Row } from '../../engine/model.js';
import type { Hit } from '../../engine/query.js';
import type { Column } from './field-names.js';

/** The engine's paths for the columns, with the id of each record that holds one. */
export function pathsFor(columns: Column[]): string[] {
  return [...new Set(columns.flatMap(({ path, route }) => [path, [...route, 'id'].join('.')]))];
}

/** A hit with each value under the name that was asked for. What has no value is absent. */
export function itemOf(hit: Hit, columns: Column[]): Row {
  const item: Row = {};
  for (const { name, route, field, many, kind } of columns) {
    const values = reached(hit, route)
      .map((record) => record[field])
      .filter((value) => value !== undefined);
    if (values.length > 0) item[name] = many ? values.flat(kind === 'json' ? 0 : 1) : values[0];
  }
  return item;
}

/** As in an export: each record once, however many ways lead to it, in order of id. */
function reached(hit: Hit, route: string[]): Hit[] {
  let records = [hit];
  for (const step of route) records = records.flatMap((each) => (each[step] ?? []) as Hit | Hit[]);
  if (route.length < 2) return records;
  const byId = new Map(records.map((record) => [record.id, record]));
  return [...byId.keys()].sort().map((id) => byId.get(id)!);
}
