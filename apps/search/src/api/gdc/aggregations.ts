import { facets, resolvePath } from '../../engine/index.js';
import type { Connection } from '../../engine/model.js';
import type { Facet, FacetQuery, Selection } from '../../engine/query.js';
import { warningAbout } from './projection.js';
import { gdcPath } from './views/index.js';
import type { GdcIndex } from './views/index.js';

export interface Aggregations {
  total: number;
  /** Under the names that the caller gave. */
  aggregations: Record<string, unknown>;
  warnings: Record<string, string>;
}

function onWire({ stats, buckets = [], missing }: Facet): unknown {
  if (stats) {
    const { count, min, max, avg, sum = 0 } = stats;
    return { stats: { count, min, max, avg, sum } };
  }
  const all = buckets.map(({ key, count }) => ({ key: String(key), doc_count: count }));
  if (missing > 0) all.push({ key: '_missing', doc_count: missing });
  return { buckets: all.sort((a, b) => b.doc_count - a.doc_count || (a.key < b.key ? -1 : 1)) };
}

export async function aggregationsOf(
  connection: Connection,
  index: GdcIndex,
  selection: Selection,
  names: string[],
): Promise<Aggregations> {
  const known = new Map<string, FacetQuery>();
  for (const name of names) {
    const path = gdcPath(index, name);
    const field = resolvePath(selection.entity, path)?.field;
    if (field)
      known.set(name, { field: path, foldsCase: field.kind === 'text' && !field.caseSensitive });
  }
  const found = await facets(connection, { ...selection, facets: [...known.values()] });
  const unknown = names.filter((name) => !known.has(name));
  const cut = [...known.keys()].filter((_, at) => found.facets[at]?.more);
  const replies = found.facets.map(onWire);
  return {
    total: found.total,
    aggregations: Object.fromEntries([...known.keys()].map((name, at) => [name, replies[at]])),
    warnings: {
      ...warningAbout('facets', unknown),
      ...(cut.length > 0 && { buckets: `only the largest are listed: [${cut.join(', ')}]` }),
    },
  };
}
