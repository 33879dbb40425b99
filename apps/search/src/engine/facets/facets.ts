import { isGroup } from '#filters';
import type { Filter } from '#filters';
import { measured } from '../durations.js';
import type { Connection } from '../model.js';
import { isNumeric } from '../operands.js';
import { refuse, requirePath } from '../paths.js';
import type { Facet, FacetQuery, FacetsQuery } from '../query.js';
import { count, selectedRows } from '../selection.js';
import { measurePlan, roundInterval } from './measures.js';
import type { Plan, Tally } from './plan.js';
import { scansOf } from './scans.js';
import type { Scan } from './scans.js';
import { termsPlan } from './terms.js';

const MAX_FACETS = 500;

/** The facets in the order asked. `total` obeys every condition. */
export async function facets(
  connection: Connection,
  query: FacetsQuery,
): Promise<{ total: number; facets: Facet[] }> {
  if (query.facets.length > MAX_FACETS)
    refuse('invalid_facet', 'facets', `Ask for at most ${MAX_FACETS} facets at a time.`);
  const plans: Plan[] = [];
  const byFilter = new Map<Filter | undefined, Plan[]>();
  for (const facet of query.facets) {
    const plan = await planOf(connection, query, facet);
    const filter = query.filtersThemselves ? query.filter : without(query.filter, facet.field);
    plans.push(plan);
    byFilter.set(filter, [...(byFilter.get(filter) ?? []), plan]);
  }

  const found = new Map<Plan, Facet>();
  let total: number | undefined;
  for (const [filter, sharing] of byFilter) {
    for (const scan of scansOf(selectedRows({ ...query, filter }), sharing)) {
      const selected = await run(connection, scan, found);
      if (filter === query.filter) total = selected;
    }
  }
  total ??= await count(connection, query);
  return { total, facets: plans.map((plan) => found.get(plan)!) };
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

/** Adds the scan's facets to `found`, and gives the number of selected rows. */
async function run(connection: Connection, scan: Scan, found: Map<Plan, Facet>): Promise<number> {
  const part = (sql: string, plan: number, tally: number): string =>
    `SELECT ${plan} AS plan, ${tally} AS tally, ${tally === 0 ? "''" : 'key::VARCHAR'} AS key,
      coalesce(n, 0)::BIGINT AS n FROM (${sql})`;
  const parts = [[scan.total], ...scan.queries].flatMap((queries, plan) =>
    queries.map((sql, tally) => part(sql, plan, tally)),
  );
  const rows = await connection.rows<{
    plan: number;
    tally: number;
    key: string | null;
    n: number;
  }>(`WITH ${scan.tables} ${parts.join(' UNION ALL ')}`);
  const [totals, ...results] = [[scan.total], ...scan.queries].map((queries) =>
    queries.map((): Tally[] => []),
  );
  for (const { plan, tally, key, n } of rows)
    if (key !== null) (plan === 0 ? totals : results[plan - 1])![tally]!.push({ key, n });
  const total = totals![0]![0]!.n;
  scan.plans.forEach((plan, i) => {
    const [present, ...tallies] = results[i]!;
    found.set(plan, { missing: total - (present![0]?.n ?? 0), ...plan.finish(tallies) });
  });
  return total;
}
