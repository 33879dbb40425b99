import { isGroup } from '#filters';
import type { Filter } from '#filters';
import { measured } from '../durations.js';
import type { Connection } from '../model.js';
import { isNumeric } from '../operands.js';
import { refuse, requirePath } from '../paths.js';
import type { Facet, FacetQuery, FacetsQuery } from '../query.js';
import { count, selectedRows } from '../selection.js';
import { joinedScans } from './joined-scans.js';
import { measurePlan, roundInterval } from './measures.js';
import type { Plan } from './plan.js';
import { scansOf } from './scans.js';
import { run } from './statement.js';
import { termsPlan } from './terms.js';

const MAX_FACETS = 500;

/** The facets in the order asked. `total` obeys every condition. */
export async function facets(
  connection: Connection,
  query: FacetsQuery,
): Promise<{ total: number; facets: Facet[] }> {
  if (query.facets.length > MAX_FACETS)
    refuse('invalid_facet', 'facets', `Ask for at most ${MAX_FACETS} facets at a time.`);
  const filters = new Map<Plan, Filter | undefined>();
  for (const facet of query.facets) {
    const filter = query.filtersThemselves ? query.filter : without(query.filter, facet.field);
    filters.set(await planOf(connection, query, facet), filter);
  }

  const found = new Map<Plan, Facet>();
  let total: number | undefined;
  for (const scan of joinedScans(query, filters)) total = await run(connection, scan, found);
  const byFilter = new Map<Filter | undefined, Plan[]>();
  for (const [plan, filter] of filters)
    if (!found.has(plan) && !byFilter.get(filter)?.push(plan)) byFilter.set(filter, [plan]);
  for (const [filter, sharing] of byFilter) {
    for (const scan of scansOf(selectedRows({ ...query, filter }), sharing)) {
      const selected = await run(connection, scan, found);
      if (filter === query.filter) total = selected;
    }
  }
  total ??= await count(connection, query);
  return { total, facets: [...filters.keys()].map((plan) => found.get(plan)!) };
}

async function planOf(
  connection: Connection,
  query: FacetsQuery,
  facet: FacetQuery,
): Promise<Plan> {
  const stored = requirePath(query.entity, facet.field);
  const path = { ...stored, field: measured(stored.field) };
  const { kind, codes, property } = path.field;
  const isQuantity = isNumeric(kind) && (!codes?.length || property?.sparse);
  if (facet.kind ? facet.kind === 'terms' : !isQuantity) return termsPlan(stored, facet);
  if (facet.kind !== 'histogram' || facet.interval !== undefined || !isNumeric(kind))
    return measurePlan(path, facet);
  const extent = await facets(connection, {
    ...query,
    facets: [{ field: facet.field, kind: 'stats' }],
  });
  return measurePlan(path, { ...facet, interval: roundInterval(kind, extent.facets[0]!.stats!) });
}

/**
 * The same object if nothing is left out. An `or` that also names other fields stays whole, since
 * it would select less without one of its parts.
 */
function without(filter: Filter | undefined, field: string): Filter | undefined {
  if (!filter || isAllAbout(filter, field)) return undefined;
  if (filter.op !== 'and') return filter;
  const content = filter.content.map((each) => without(each, field));
  if (content.every((each, i) => each === filter.content[i])) return filter;
  return { op: 'and', content: content.filter((each) => each !== undefined) };
}

function isAllAbout(filter: Filter, field: string): boolean {
  if (!isGroup(filter)) return filter.field === field;
  return filter.content.length > 0 && filter.content.every((each) => isAllAbout(each, field));
}
