import { MASK_BITS } from '../operands.js';
import { chain, hasSeveral } from '../paths.js';
import { tallySql } from './plan.js';
import type { Plan } from './plan.js';

/** One statement, which reads the selected rows once for several facets. */
export interface Scan {
  plans: Plan[];
  /** What follows WITH. */
  tables: string;
  /** A query for the number `n` of selected rows. */
  total: string;
  /** For each plan: a query for the number `n` of rows with a value, and then its tallies. */
  queries: string[][];
}

/** With more combinations of terms than this, a second scan is cheaper than a larger hash table. */
const MAX_COMBINATIONS = 2 ** 17;
const SLICE_BITS = 10;
const MAX_PLANS = 32;

/** Shares out the plans over one selection between as few scans as is worthwhile. */
export function scansOf(rows: string, plans: Plan[]): Scan[] {
  const scans: Scan[] = [];
  const cubes: Plan[][] = [];
  const groups = new Map<string, { scan: typeof valueScan; plans: Plan[] }>();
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
    const scan = terms <= MASK_BITS && joined && !path.field.many ? maskScan : valueScan;
    const name = [scan.name, ...path.names.slice(0, -1)].join('.');
    if (!groups.has(name)) groups.set(name, { scan, plans: [] });
    groups.get(name)!.plans.push(plan);
  }
  scans.push(...cubes.map((cube) => cubeScan(rows, cube)));
  for (const { scan, plans: all } of groups.values())
    for (let at = 0; at < all.length; at += MAX_PLANS)
      scans.push(scan(rows, all.slice(at, at + MAX_PLANS)));
  return scans;
}

function combinations(plans: Plan[]): number {
  return plans.reduce((product, { terms = 0 }) => product * (terms + 1), 1);
}

/** Counts each combination of terms as one number, with a digit for each facet and 0 for no value. */
function cubeScan(rows: string, plans: Plan[]): Scan {
  const places = plans.map((_, i) => combinations(plans.slice(0, i)));
  const digits = plans.map(({ column }, i) => `coalesce((${column('r')}) + 1, 0) * ${places[i]}`);
  return {
    plans,
    tables: `s AS MATERIALIZED (SELECT ${digits.join(' + ')} AS c, count(*) AS n FROM ${rows} r GROUP BY 1)`,
    total: 'SELECT sum(n) AS n FROM s',
    queries: plans.map(({ terms = 0 }, i) => {
      const digit = `c // ${places[i]} % ${terms + 1}`;
      return [
        `SELECT sum(n) AS n FROM s WHERE ${digit} > 0`,
        `SELECT nullif(${digit}, 0) - 1 AS key, sum(n) AS n FROM s GROUP BY 1`,
      ];
    }),
  };
}

/** Counts each value of one field of the rows themselves, so that its tallies have little to read. */
function groupScan(rows: string, plan: Plan): Scan {
  const from = '(SELECT * FROM s WHERE v IS NOT NULL)';
  return {
    plans: [plan],
    tables: `s AS MATERIALIZED (SELECT ${plan.column('r')} AS v, count(*) AS n FROM ${rows} r GROUP BY 1)`,
    total: 'SELECT sum(n) AS n FROM s',
    queries: [[`SELECT sum(n) AS n FROM ${from}`, ...plan.tallies({ from, count: 'sum(n)' })]],
  };
}

/** Gathers the terms of a row's children as bits, which spares a count of distinct rows for each. */
function maskScan(rows: string, plans: Plan[]): Scan {
  const { chosen, from, leaf } = joinedTo(rows, plans[0]!);
  const masks = plans.map(({ column }, i) => `bit_or(1::BIGINT << (${column(leaf)})) AS c${i}`);
  // There can be nearly as many masks as rows, but a slice of one has few values.
  const tally = ({ terms = 0 }: Plan, i: number): string =>
    Array.from({ length: Math.ceil(terms / SLICE_BITS) || 1 }, (_, at) => at * SLICE_BITS)
      .map(
        (first) => `SELECT ${first} + place AS key, sum(n) AS n
        FROM (SELECT (c${i} >> ${first}) & ${2 ** SLICE_BITS - 1} AS slice, count(*) AS n FROM s GROUP BY 1),
          range(${SLICE_BITS}) places(place)
        WHERE (slice >> place) & 1 = 1 GROUP BY 1`,
      )
      .join(' UNION ALL ');
  return {
    plans,
    tables: `${chosen}, s AS MATERIALIZED (SELECT ${masks.join(', ')} FROM ${from} GROUP BY chosen.k)`,
    total: 'SELECT count(*) AS n FROM chosen',
    queries: plans.map((plan, i) => [`SELECT count(c${i}) AS n FROM s`, tally(plan, i)]),
  };
}

function valueScan(rows: string, plans: Plan[]): Scan {
  const { relations } = plans[0]!.path;
  const columns = (row: string): string =>
    plans.map(({ column }, i) => `${column(row)} AS c${i}`).join(', ');
  const queries = plans.map((plan, i) => {
    const value = plan.path.field.many ? `unnest(c${i})` : `c${i}`;
    const from = `(SELECT k, ${value} AS v FROM s WHERE c${i} IS NOT NULL)`;
    const count = hasSeveral(plan.path) ? 'count(DISTINCT k)' : 'count(*)';
    const present = tallySql({ from, count }, 'true');
    return [present, ...plan.tallies({ from, count })];
  });
  if (relations.length === 0) {
    const tables = `s AS MATERIALIZED (SELECT r.key AS k, ${columns('r')} FROM ${rows} r)`;
    return { plans, tables, total: 'SELECT count(*) AS n FROM s', queries };
  }
  const { chosen, from, leaf } = joinedTo(rows, plans[0]!);
  // A row that is reached in two ways has its value once.
  const once = relations.slice(0, -1).some(({ many }) => many)
    ? `DISTINCT ${leaf}.key AS leaf,`
    : '';
  const tables = `${chosen}, s AS MATERIALIZED (SELECT ${once} chosen.k, ${columns(leaf)} FROM ${from})`;
  return { plans, tables, total: 'SELECT count(*) AS n FROM chosen', queries };
}

function joinedTo(rows: string, plan: Plan): { chosen: string; from: string; leaf: string } {
  const { relations } = plan.path;
  const { from, link, leaf } = chain(relations, 'r');
  return {
    chosen: `chosen AS MATERIALIZED (SELECT r.key AS k, ${relations[0]!.near('r')} AS near FROM ${rows} r)`,
    from: `${from} JOIN chosen ON chosen.near = ${link}`,
    leaf,
  };
}
