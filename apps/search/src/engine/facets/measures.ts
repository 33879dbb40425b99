import type { Scalar } from '#filters';
import { sparseSql } from '../coding.js';
import type { Kind } from '../model.js';
import { isDate, isNumeric, operandSql, readOperand, requireOperand } from '../operands.js';
import type { Operand } from '../operands.js';
import { refuse } from '../paths.js';
import type { NamedPath } from '../paths.js';
import type { Facet, FacetQuery, Stats } from '../query.js';
import { literal } from '../sql.js';
import { bucketsOf, keyOf, shown } from './buckets.js';
import { MAX_BUCKETS, tallySql } from './plan.js';
import type { Plan, Tally, Values } from './plan.js';

/** A summary of numbers or instants. */
interface Measure {
  sql(values: Values): string;
  finish(tally: Tally[]): Omit<Facet, 'missing'>;
}

const MAX_PARTS = 100;
/** The square of anything larger overflows. */
const HUGE = 1e140;

export function measurePlan(path: NamedPath, query: FacetQuery): Plan {
  const { field } = path;
  const { kind = 'stats' } = query;
  if (!isNumeric(field.kind) && !isDate(field.kind))
    refuse('invalid_facet', query.field, `A facet of the kind "${kind}" needs numbers or dates.`);
  const make = kind === 'histogram' ? histogram : kind === 'ranges' ? ranges : stats;
  const measure = make(field.kind, query);
  const sparse = sparseSql(field, 'v');
  return {
    path,
    column: field.sql,
    tallies(values) {
      const from = `(SELECT k, ${operandSql(field.kind, 'v')} AS v FROM ${values.from}
        WHERE NOT (${sparse ?? 'false'}))`;
      return [measure.sql({ ...values, from }), ...(sparse ? [tallySql(values, 'v', sparse)] : [])];
    },
    finish([measured = [], special = []]) {
      const facet = measure.finish(measured);
      if (!sparse) return facet;
      const counts = new Map(special.map(({ key, n }) => [keyOf(field, key), n]));
      return { ...facet, sparse: bucketsOf(field, counts) };
    },
  };
}

function stats(kind: Kind, { field, percentiles = [] }: FacetQuery): Measure {
  if (percentiles.length > MAX_PARTS || !percentiles.every((each) => each >= 0 && each <= 100))
    refuse('invalid_facet', field, `Give at most ${MAX_PARTS} percentiles, each from 0 to 100.`);
  if (isDate(kind) && percentiles.length > 0)
    refuse('invalid_facet', field, 'Percentiles need numbers.');
  const parts = ['min(v)', 'max(v)'];
  if (!isDate(kind))
    parts.push(
      kind === 'integer' ? 'sum(v)' : 'fsum(v)',
      `coalesce(stddev_pop(v) FILTER (abs(v::DOUBLE) < ${HUGE}), 0)`,
    );
  if (percentiles.length > 0) {
    const shares = percentiles.map((each) => `${literal(each / 100)}::DOUBLE`).join(', ');
    parts.push(`array_to_string(quantile_cont(v::DOUBLE, [${shares}]), ' ')`);
  }
  const end = (text: string): Scalar =>
    isDate(kind) ? dateText(kind, Number(text)) : shown(readOperand(kind, text)!);
  return {
    sql: ({ from }) =>
      `SELECT concat_ws(' ', ${parts.join(', ')}) AS key, count(v) AS n FROM ${from}`,
    finish([tally]) {
      if (!tally?.n) return { stats: { count: 0 } };
      const [min, max, ...rest] = tally.key.split(' ');
      const found: Stats = { count: tally.n, min: end(min!), max: end(max!) };
      if (isDate(kind)) return { stats: found };
      const [sum = 0, deviation = 0, ...quantiles] = rest.map(Number);
      if (Math.max(-Number(min), Number(max)) < HUGE) {
        found.sum = kind === 'integer' ? sum : rounded(sum, 15);
        found.avg = found.sum / tally.n;
        found.std_deviation = rounded(deviation, 10);
      }
      if (percentiles.length > 0)
        found.percentiles = Object.fromEntries(percentiles.map((each, i) => [each, quantiles[i]!]));
      return { stats: found };
    },
  };
}

function histogram(kind: Kind, { field, interval = 'year' }: FacetQuery): Measure {
  let step: string;
  let edge: (step: number, ahead: number) => Scalar;
  if (isDate(kind)) {
    if (interval !== 'year' && interval !== 'month' && interval !== 'day')
      refuse('invalid_facet', field, 'Its interval must be year, month or day.');
    step = `epoch_ms(date_trunc('${interval}', epoch_ms(v))::TIMESTAMP)`;
    edge = (instant, ahead) => {
      const date = new Date(instant);
      const by = (unit: string): number => (interval === unit ? ahead : 0);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()];
      return dateText('date', Date.UTC(year + by('year'), month + by('month'), day + by('day')));
    };
  } else {
    if (typeof interval !== 'number' || !(interval > 0) || interval === Infinity)
      refuse('invalid_facet', field, 'Its interval must be a number above 0.');
    // As floats, 0.3 / 0.1 is just short of 3.
    step = `floor(v::DOUBLE / ${literal(interval)} + 1e-9)`;
    edge = (index, ahead) => rounded((index + ahead) * interval, 15);
  }
  return {
    sql: (values) => `${tallySql(values, step, 'v IS NOT NULL')} LIMIT ${MAX_BUCKETS + 1}`,
    finish(tally) {
      const steps = tally.map(({ key, n }) => ({ at: Number(key), count: n }));
      if (steps.length > MAX_BUCKETS || steps.some(({ at }) => !(Math.abs(at) < 1e15)))
        refuse(
          'invalid_facet',
          field,
          `Give a wider interval: at most ${MAX_BUCKETS} buckets fit.`,
        );
      const buckets = steps
        .sort((a, b) => a.at - b.at)
        .map(({ at, count }) => ({ key: edge(at, 0), count, from: edge(at, 0), to: edge(at, 1) }));
      return { buckets };
    },
  };
}

function ranges(kind: Kind, { field, ranges: wanted = [] }: FacetQuery): Measure {
  if (wanted.length === 0 || wanted.length > MAX_PARTS)
    refuse('invalid_facet', field, `Give from 1 to ${MAX_PARTS} ranges.`);
  const read = (given: Scalar): Operand => requireOperand(kind, given, field);
  const bound = (op: string, given?: Scalar): string =>
    given === undefined ? 'true' : `v ${op} ${literal(read(given))}`;
  for (const { from, to } of wanted)
    if (from !== undefined && to !== undefined && read(from) > read(to))
      refuse('invalid_facet', field, `The range from ${from} to ${to} ends before it starts.`);
  const tests = wanted.map(
    ({ from, to }, i) => `CASE WHEN ${bound('>=', from)} AND ${bound('<', to)} THEN ${i} END`,
  );
  return {
    sql(values) {
      const from = `(SELECT k, unnest([${tests.join(', ')}]) AS v FROM ${values.from})`;
      return tallySql({ ...values, from }, 'v', 'v IS NOT NULL');
    },
    finish(tally) {
      const counts = new Map(tally.map(({ key, n }) => [Number(key), n]));
      const buckets = wanted.map((range, i) => ({
        key: `${range.from ?? '*'}-${range.to ?? '*'}`,
        count: counts.get(i) ?? 0,
        ...range,
      }));
      return { buckets };
    },
  };
}

/** A round width that gives at most about 20 buckets. */
export function roundInterval(kind: Kind, { min = 0, max = 0 }: Stats): number {
  const least = Math.max(Number(max) / 20 - Number(min) / 20, kind === 'integer' ? 1 : 0) || 1;
  const power = 10 ** Math.floor(Math.log10(least));
  return rounded(power * ([1, 2, 5].find((each) => each * power >= least) ?? 10), 1);
}

function dateText(kind: Kind, instant: number): string {
  const text = new Date(instant).toISOString();
  return kind === 'date' ? text.split('T')[0]! : text.replace('.000', '');
}

/** The last digits of a float depend on the order in which its parts were added. */
function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits)) || 0;
}
