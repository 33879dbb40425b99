import fc from 'fast-check';
import { FIELDS } from './search-world.js';

// Random queries over the synthetic records of search-world.ts.

export const WAYS = {
  case: ['', 'sample.', 'sample.aliquot.'],
  sample: ['', 'case.', 'aliquot.', 'case.sample.'],
  aliquot: ['', 'sample.', 'sample.case.'],
};
const NUMERIC = ['age', 'weights'];
const PATTERNS = ['*LUNG', 'l*g', '*%_', 'a\\*b', 'a*b', '*', 'a*', 'οδοσ', 'a', 'b1', 'none'];
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
export const some = (arbitrary, maxLength) => fc.array<any>(arbitrary, { minLength: 1, maxLength });

export function queriesOf(type) {
  const path = (names = Object.keys(FIELDS)) =>
    fc
      .tuple(fc.constantFrom(...WAYS[type]), fc.constantFrom(...names))
      .map((each) => each.join(''));
  const conditionOn = (field) => {
    const { pool, type: kind } = FIELDS[field.split('.').at(-1)!];
    const value = fc.constantFrom(...pool, ...(kind === 'string' ? PATTERNS : pool.map(String)));
    const of = (ops, values) =>
      fc.record({ op: fc.constantFrom(...ops), field: fc.constant(field), values });
    return fc.oneof(
      of(['=', 'in', '!=', 'exclude', 'excludeifany'], fc.array(value, { maxLength: 4 })),
      of(['<', '<=', '>', '>='], fc.tuple(value)),
      of(['is', 'not'], fc.constant([])),
    );
  };
  const condition = path().chain(conditionOn);
  const group = (member) =>
    fc.record({ op: fc.constantFrom('and', 'and', 'or'), content: some(member, 4) });
  const related = condition.filter(({ field }) => field.startsWith(WAYS[type][1]));
  const order = fc.constantFrom('asc', 'desc');
  const edge = optional(fc.integer({ min: -5, max: 20 }));
  return {
    filter: fc.oneof(
      condition,
      ...[condition, related].flatMap((one) => [group(one), group(fc.oneof(one, group(one)))]),
    ),
    // As in a panel of facets: the conditions are on the fields that are counted.
    panel: some(fc.oneof(path(), path(['term', 'colour']), path(['colour'])), 5).chain((fields) =>
      fc.record({
        facets: fc.constant(fields.map((field) => ({ field, kind: 'terms' }))),
        filter: fc.record({
          op: fc.constant('and'),
          content: some(fc.constantFrom(...fields).chain(conditionOn), 3),
        }),
        within: fc.array(condition, { maxLength: 1 }),
      }),
    ),
    fields: some(path(), 5),
    sort: fc.array(
      fc.oneof(
        fc.record({ field: path(), order, missing: optional(fc.constant('first')) }),
        fc.record({ field: path(NUMERIC), order, mode: fc.constantFrom('min', 'avg', 'sum') }),
      ),
      { maxLength: 2 },
    ),
    facet: fc.oneof(
      fc.record({
        field: fc.oneof(path(), path(['term', 'colour', 'site', 'code'])),
        kind: fc.constant('terms'),
        size: optional(fc.nat(12)),
        foldsCase: fc.boolean(),
      }),
      fc.record({
        field: path(NUMERIC),
        kind: fc.constantFrom('stats', 'histogram', 'ranges'),
        percentiles: fc.constant([50]),
        interval: fc.constantFrom(0.5, 10),
        ranges: some(
          fc.record({ from: edge, to: edge }).filter(({ from, to }) => !(from! > to!)),
          3,
        ),
      }),
    ),
  };
}
