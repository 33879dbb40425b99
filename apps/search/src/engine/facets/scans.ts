import { chain, hasSeveral } from '../paths.js';
import type { Plan } from './plan.js';
import { scanOf } from './statement.js';
import type { Scan } from './statement.js';

/** With more combinations of terms than this, a second scan is cheaper than a larger hash table. */
const MAX_COMBINATIONS = 2 ** 17;
export const MAX_PLANS = 32;

/** Shares out the plans over one selection between as few scans as is worthwhile. */
export function scansOf(rows: string, plans: Plan[]): Scan[] {
  const scans: Scan[] = [];
  const cubes: Plan[][] = [];
  const groups = new Map<string, Plan[]>();
  for (const plan of plans) {
    const { terms = Infinity, path } = plan;
    const joined = path.relations.length > 0;
    if (terms < Infinity && !joined && !path.field.many) {
      const cube = cubes.find((each) => combinations([...each, plan]) <= MAX_COMBINATIONS);
      if (cube) cube.push(plan);
      else cubes.push([plan]);
      continue;
    }
    if (plan.onlyCounts && !joined && !path.field.many) {
      scans.push(groupScan(rows, plan));
      continue;
    }
    const way = path.names.slice(0, -1).join('.');
    if (!groups.get(way)?.push(plan)) groups.set(way, [plan]);
  }
  scans.push(...cubes.map((cube) => cubeScan(rows, cube)));
  for (const all of groups.values())
    for (let at = 0; at < all.length; at += MAX_PLANS)
      scans.push(valueScan(rows, all.slice(at, at + MAX_PLANS)));
  return scans;
}

function combinations(plans: Plan[]): number {
  return plans.reduce((product, { terms = 0 }) => product * (terms + 1), 1);
}

/** Counts each combination of terms, and adds those up for each facet. */
function cubeScan(rows: string, plans: Plan[]): Scan {
  const columns = plans.map(({ column }, i) => `${column('r')} AS c${i}`);
  const cube = `SELECT ${columns.join()}, count(*) AS n FROM ${rows} r GROUP BY ${plans.map((_, i) => i + 1).join()}`;
  const spread = `SELECT unnest(range(${plans.length + 1})) AS plan,
    unnest([NULL, ${plans.map((_, i) => `c${i}`).join()}]) AS term, n FROM (${cube})`;
  return {
    plans,
    sql: `SELECT plan, (term IS NOT NULL)::INTEGER AS tally, coalesce(term::VARCHAR, '') AS key,
      sum(n)::BIGINT AS n FROM (${spread}) GROUP BY plan, term`,
  };
}

/** Counts each value of one field of the rows themselves, so that its tallies have little to read. */
function groupScan(rows: string, plan: Plan): Scan {
  const from = '(SELECT * FROM s WHERE v IS NOT NULL)';
  return scanOf(
    [plan],
    [
      `s AS MATERIALIZED (SELECT ${plan.column('r')} AS v, count(*) AS n FROM ${rows} r GROUP BY 1)`,
    ],
    'SELECT sum(n) AS n FROM s',
    [['SELECT n FROM s WHERE v IS NULL', ...plan.tallies({ from, count: 'sum(n)' })]],
  );
}

function valueScan(rows: string, plans: Plan[]): Scan {
  const { relations } = plans[0]!.path;
  const columns = (row: string): string =>
    plans.map(({ column }, i) => `${column(row)} AS c${i}`).join(', ');
  const total = `SELECT count(*) AS n FROM ${relations.length > 0 ? 'chosen' : 's'}`;
  const queries = plans.map((plan, i) => {
    const value = plan.path.field.many ? `unnest(c${i})` : `c${i}`;
    const from = `(SELECT k, ${value} AS v FROM s WHERE c${i} IS NOT NULL)`;
    const count = hasSeveral(plan.path) ? 'count(DISTINCT k)' : 'count(*)';
    return [`SELECT (${total}) - ${count} AS n FROM ${from}`, ...plan.tallies({ from, count })];
  });
  if (relations.length === 0) {
    const table = `s AS MATERIALIZED (SELECT r.key AS k, ${columns('r')} FROM ${rows} r)`;
    return scanOf(plans, [table], total, queries);
  }
  const { from, link, leaf } = chain(relations, 'r');
  // A row that is reached in two ways has its value once.
  const once = relations.slice(0, -1).some(({ many }) => many)
    ? `DISTINCT ${leaf}.key AS leaf,`
    : '';
  const tables = [
    `chosen AS MATERIALIZED (SELECT r.key AS k, ${relations[0]!.near('r')} AS near FROM ${rows} r)`,
    `s AS MATERIALIZED (SELECT ${once} chosen.k, ${columns(leaf)} FROM ${from} JOIN chosen ON chosen.near = ${link})`,
  ];
  return scanOf(plans, tables, total, queries);
}
