import type { Filter } from '#filters';
import { MAX_JOINS, demandsOf } from '../filter-sql.js';
import type { Demand, Joined } from '../filter-sql.js';
import type { Entity } from '../model.js';
import { MASK_BITS } from '../operands.js';
import type { Selection } from '../query.js';
import { Children, maskTallySql } from './children.js';
import type { Plan } from './plan.js';
import { MAX_PLANS } from './scans.js';
import { scanOf } from './statement.js';
import type { Scan } from './statement.js';

// A join costs many times what a count does. So facets share one, even where their filters differ:
// what they all demand selects the rows, and each other demand becomes a column of those rows.

interface Member {
  plan: Plan;
  demands: Demand[];
}

/** Each join of a statement holds its hash table at the same time. */
const MAX_WAYS = 3;

/** Scans for those of the plans that gain by it. Their totals are of the whole selection. */
export function joinedScans(selection: Selection, filters: Map<Plan, Filter | undefined>): Scan[] {
  const { entity, within = [] } = selection;
  const always = within.flatMap((filter) => demandsOf(entity, filter));
  const known = new Map<Filter | undefined, Demand[]>([[undefined, always]]);
  const demandsUnder = (filter: Filter | undefined): Demand[] => {
    if (!known.has(filter)) known.set(filter, [...demandsOf(entity, filter!), ...always]);
    return known.get(filter)!;
  };
  const whole = demandsUnder(selection.filter);
  const isJoined = whole.some(({ joins }) => joins > 0);
  const suits = ({ path: { field, relations }, terms = Infinity, onlyCounts }: Plan): boolean =>
    !field.many && (relations.length > 0 ? terms <= MASK_BITS : isJoined && Boolean(onlyCounts));
  const fits = (members: Member[]): boolean => {
    const demands = distinct([whole, ...members.map((each) => each.demands)].flat());
    const ways = new Map(members.map(({ plan }) => [wayOf(plan), plan.path.relations.length]));
    ways.delete('');
    const joins = [...demands.map((each) => each.joins), ...ways.values()];
    return (
      members.length <= MAX_PLANS &&
      ways.size <= MAX_WAYS &&
      joins.reduce((sum, each) => sum + each, 0) <= MAX_JOINS / 2
    );
  };

  const groups: Member[][] = [];
  const plans = [...filters.keys()].filter(suits);
  for (const plan of plans.sort((a, b) => wayOf(a).localeCompare(wayOf(b)))) {
    const member = { plan, demands: demandsUnder(filters.get(plan)) };
    const last = groups.at(-1);
    if (last && fits([...last, member])) last.push(member);
    else if (fits([member])) groups.push([member]);
  }
  return groups.map((members) => joinedScan(entity, whole, members));
}

function joinedScan(entity: Entity, whole: Demand[], members: Member[]): Scan {
  const ways = new Map<string, Children>();
  const columns = members.map(({ plan }, i) => {
    const way = wayOf(plan);
    if (!way) return `${plan.column('r')} AS c${i}`;
    if (!ways.has(way)) ways.set(way, new Children(plan.path.relations, `w${ways.size}`));
    return `${ways.get(way)!.mask(plan.column)} AS c${i}`;
  });
  const children = [...ways.values()];

  const lists = [whole, ...members.map(({ demands }) => demands)];
  const common = sharedBy(lists);
  const varying = distinct(lists.flat()).filter((each) => !has(common, each));
  const readers = new Map(
    [...ways].map(([way, each]) => [
      each,
      members.filter(({ plan }) => wayOf(plan) === way).map(({ demands }) => demands),
    ]),
  );
  varying.forEach((demand, i) => {
    const joined: Joined = (relation, test) => {
      const found = children.find((each) => each.areThoseOf(relation));
      if (found) readers.get(found)!.push(...lists.filter((list) => has(list, demand)));
      return found?.some(test);
    };
    columns.push(`${demand.sql('r', joined)} AS d${i}`);
  });
  const [total, ...selected] = lists.map(
    (list) =>
      varying.flatMap((each, i) => (has(list, each) ? `d${i}` : [])).join(' AND ') || 'true',
  );

  const tables: string[] = [];
  let rows = meeting(entity.rows, common);
  if (children.length > 0 && common.some(({ joins }) => joins > 0)) {
    tables.push(`chosen AS MATERIALIZED (SELECT r.key FROM ${rows} r)`);
    rows = `(SELECT f.* FROM ${entity.rows} f WHERE f.key IN (FROM chosen))`;
  }
  // Children are gathered only for the rows that some reader of them can count.
  const joins = children.map((each) => {
    const cheap = sharedBy(readers.get(each)!).filter((one) => !one.joins && !has(common, one));
    return each.joinSql('r', common.length + cheap.length > 0 ? meeting(rows, cheap) : undefined);
  });
  tables.push(`s AS MATERIALIZED (SELECT ${columns.join()} FROM ${rows} r ${joins.join(' ')})`);

  const queries = members.map(({ plan }, i) => {
    const from = `(SELECT c${i} AS v FROM s WHERE ${selected[i]} AND c${i} IS NOT NULL)`;
    const tallies = wayOf(plan)
      ? [maskTallySql(from, plan.terms!)]
      : plan.tallies({ from, count: 'count(*)' });
    return [`SELECT count(*) AS n FROM s WHERE ${selected[i]} AND c${i} IS NULL`, ...tallies];
  });
  const plans = members.map(({ plan }) => plan);
  // If every reader of `s` had a WHERE, DuckDB would first test each row against all of them.
  return scanOf(plans, tables, `SELECT count(*) FILTER (${total}) AS n FROM s`, queries);
}

function wayOf({ path }: Plan): string {
  return path.names.slice(0, -1).join('.');
}

function distinct(demands: Demand[]): Demand[] {
  return [...new Map(demands.map((each) => [each.name, each])).values()];
}

function has(demands: Demand[], { name }: Demand): boolean {
  return demands.some((each) => each.name === name);
}

function sharedBy(lists: Demand[][]): Demand[] {
  const others = [...new Set(lists)].map((list) => new Set(list.map(({ name }) => name)));
  return distinct(lists[0]!).filter(({ name }) => others.every((names) => names.has(name)));
}

function meeting(rows: string, demands: Demand[]): string {
  if (demands.length === 0) return rows;
  return `(SELECT f.* FROM ${rows} f WHERE ${demands.map((each) => each.sql('f')).join(' AND ')})`;
}
