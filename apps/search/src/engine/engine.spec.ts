import fc from 'fast-check';
import { WAYS, queriesOf, some } from '../../../../test/support/search-arbitraries.js';
import * as plain from '../../../../test/support/search-evaluator.js';
import { storeOf } from '../../../../test/support/search-store.js';
import { FIELDS, worldOf } from '../../../../test/support/search-world.js';
import { count, facets, hits, valuesSql } from './index.js';

const RUNS = Number(process.env.TEST_RUNS ?? 12);
const worlds = { dataset: worldOf('dataset'), graph: worldOf('graph') };
let site;
beforeAll(async () => (site = await storeOf(Object.values(worlds))));
afterAll(() => site.close());

const ask = (run, query, type = 'case', shape = 'dataset') =>
  site.read((snapshot) => {
    const { entities } = snapshot.catalogues.get(shape === 'graph' ? shape : 'dataset:1');
    return run(snapshot, { ...query, entity: entities.get(type) });
  });

describe.each(['dataset', 'graph'])('in a %s, the engine and a plain evaluator', (shape) => {
  const { rows, isMany } = worlds[shape];
  const selected = (type, filter) => rows[type].filter((row) => plain.matches(row, filter));
  const holds = (numRuns, partsOf, check) =>
    fc.assert(
      fc.asyncProperty(
        fc.oneof(
          ...Object.keys(WAYS).map((type) =>
            fc.tuple(fc.constant(type), fc.record<any>(partsOf(queriesOf(type)))),
          ),
        ),
        ([type, query]) => check(type, query),
      ),
      { numRuns, unbiased: true },
    );

  test('select the same rows', () =>
    holds(
      3 * RUNS,
      ({ filter }) => ({ filter }),
      async (type, query) =>
        expect(await ask(count, query, type, shape)).toBe(selected(type, query.filter).length),
    ));

  test('give the same page of hits', () =>
    holds(
      RUNS,
      ({ filter, fields, sort }) => ({
        filter,
        fields,
        sort,
        offset: fc.nat(3),
        limit: fc.nat(30),
      }),
      async (type, query) => {
        const { filter, fields, sort, offset, limit } = query;
        const page = plain.sorted(selected(type, filter), sort).slice(offset, offset + limit);
        expect(await ask(hits, query, type, shape)).toEqual(
          page.map((row) => ({ id: row.id, ...plain.hitOf(row, type, fields, isMany) })),
        );
      },
    ));

  test('count the same facets', () =>
    holds(
      RUNS,
      ({ filter, facet }) => ({ filter, facets: some(facet, 5), filtersThemselves: fc.boolean() }),
      async (type, query) => {
        const { filter, filtersThemselves } = query;
        const under = ({ field }) =>
          filtersThemselves ? filter : plain.withoutField(filter, field);
        expect(await ask(facets, query, type, shape)).toEqual({
          total: selected(type, filter).length,
          facets: query.facets.map((facet) => plain.facetOf(selected(type, under(facet)), facet)),
        });
      },
    ));

  test('count the same facets where each leaves out its own conditions', () =>
    holds(
      RUNS,
      ({ panel }) => ({ panel }),
      async (type, { panel }) => {
        const under = (filter) =>
          selected(type, filter).filter((row) => plain.matches(row, panel.within[0]));
        expect(await ask(facets, panel, type, shape)).toEqual({
          total: under(panel.filter).length,
          facets: panel.facets.map((facet) =>
            plain.facetOf(under(plain.withoutField(panel.filter, facet.field)), facet),
          ),
        });
      },
    ));
});

const { rows } = worlds.dataset;
const is = (field, op, ...values) => ({ field, op, values });
const and = (...content) => ({ op: 'and', content });

test('conditions share a child, unless an inner `and` or `within` parts them', async () => {
  const [red, blue] = ['red', 'blue'].map((colour) => is('sample.colour', '=', colour));
  const both = rows.case!.filter(({ related }) =>
    ['red', 'blue'].every((colour) => related.sample.some(({ own }) => own.colour === colour)),
  ).length;
  expect(await ask(count, { filter: and(red, blue) })).toBe(0);
  expect(await ask(count, { filter: and(red, and(blue)) })).toBe(both);
  expect(await ask(count, { filter: red, within: [blue] })).toBe(both);
});

test.each([2, 30])(
  'more facets than share a statement are counted under %i joins',
  async (joins) => {
    const filter = and(
      ...Array.from({ length: joins }, (_, at) => and(is('sample.age', '<', 9 + at))),
    );
    const ways = ['', 'sample.', 'sample.case.', 'sample.aliquot.', 'sample.case.sample.'];
    const asked = [...ways, ...Array(32).fill('')].map((way) => ({
      field: `${way}colour`,
      kind: 'terms',
    }));
    const kept = rows.case!.filter((row) => plain.matches(row, filter));
    expect(await ask(facets, { filter, facets: asked })).toEqual({
      total: kept.length,
      facets: asked.map((facet) => plain.facetOf(kept, facet)),
    });
  },
);

test.each([
  ['word', 'lung', 5000],
  ['sample.tags', "it's", 300],
  ['sample.weights', 7, 300],
  ['big', '9007199254740993', 300],
])('a long list for %s means what a short one does', async (field, value, length) => {
  const others = Array.from({ length }, (_, at) => at + 100);
  for (const op of ['in', 'exclude']) {
    const filter = { field, op, values: [value, ...others] };
    const expected = rows.case!.filter((row) => plain.matches(row, is(field, op, value)));
    expect(await ask(count, { filter })).toBe(expected.length);
  }
});

test.each([
  ['sample.code', 'IS A', 'A'],
  ['sample.codes', 'is B1', 'B1'],
  ['sample.age', 'is -3', -3],
])('a label of %s stands for its code', async (field, label, code) => {
  for (const op of ['in', 'exclude']) {
    const expected = rows.case!.filter((row) => plain.matches(row, is(field, op, code)));
    expect(await ask(count, { filter: is(field, op, label) })).toBe(expected.length);
  }
});

test('dates are summarised as instants, and a histogram finds its own interval', async () => {
  const asked = [
    { field: 'seen', kind: 'stats' },
    { field: 'seen', kind: 'histogram', interval: 'month' },
    { field: 'age', kind: 'histogram' },
  ];
  const [stats, months, ages] = (await ask(facets, { facets: asked }, 'aliquot')).facets;
  expect(stats.stats).toMatchObject({
    min: '1969-12-31T23:59:59.250Z',
    max: '2021-06-01T12:00:00Z',
  });
  expect(months.buckets.map(({ from, to }) => `${from} ${to}`)).toEqual([
    '1969-12-01 1970-01-01',
    '2019-12-01 2020-01-01',
    '2020-01-01 2020-02-01',
    '2021-06-01 2021-07-01',
  ]);
  expect(ages).toEqual(plain.facetOf(rows.aliquot, { ...asked[2], interval: 5 }));
});

test('the values of a path come in order of id', async () => {
  const listed = (snapshot, { entity }) =>
    snapshot.rows(`SELECT ${valuesSql(entity, 'sample.tags', 'r').sql} AS tags,
      ${valuesSql(entity, 'sample.case.word', 'r').sql} AS words FROM ${entity.rows} r ORDER BY r.id::VARCHAR`);
  const expected = plain.sorted(rows.case, []).map(({ own, related }) => {
    const tags = plain.sorted(related.sample, []).flatMap((each) => each.own.tags ?? []);
    const words = own.word && related.sample.length > 0 ? [own.word] : null;
    return { tags: tags.length > 0 ? tags : null, words };
  });
  expect(await ask(listed, {})).toEqual(expected);
});

test.each([
  [count, { filter: is('sample.nothing', '=', 1) }, 'sample.nothing: case has no such field'],
  [count, { filter: is('sample.color', '=', 1) }, 'Did you mean "sample.colour"?'],
  [count, { filter: is('samples.age', '=', 1) }, 'Did you mean "sample.age"?'],
  [count, { filter: is('sample', '=', 1) }, 'sample: This is a group of fields'],
  [
    facets,
    { facets: [{ field: 'age', kind: 'ranges', ranges: [{ from: 9, to: 1 }] }] },
    'ends before',
  ],
  [count, { filter: is('age', '>', 'old') }, 'age: "old" is not a number'],
  [count, { filter: is('seen', '<', '2021-02-30') }, 'is not a date'],
  [count, { filter: is('word', '=', 'a\0') }, 'is not usable text'],
  [count, { filter: is('big', '=', 2 ** 53) }, 'as text'],
  [count, { filter: and(...Array(49).fill(is('sample.age', 'is'))) }, 'at most 48 steps'],
  [count, { filter: and(...Array(49).fill(is('age', 'in', ...Array(201).keys()))) }, 'at most 48'],
  [facets, { facets: [{ field: 'word', kind: 'stats' }] }, 'needs numbers or dates'],
  [facets, { facets: [{ field: 'age', kind: 'histogram', interval: 0 }] }, 'above 0'],
  [facets, { facets: [{ field: 'age', kind: 'histogram', interval: 1e-320 }] }, 'wider interval'],
  [hits, { fields: [], sort: [{ field: 'word', order: 'asc', mode: 'sum' }] }, 'Use min or max'],
  [hits, { fields: [], offset: -1 }, 'offset: Give a whole number'],
])('a query that makes no sense is refused (%#)', async (run, query, message) => {
  await expect(ask(run, query)).rejects.toMatchObject({
    kind: 'invalid',
    message: expect.stringContaining(message),
  });
});

describe('with a project of its own', () => {
  const withRecords = async (properties, given, check) => {
    const dictionary = { ...worlds.dataset.dictionary, types: { case: { key: [], properties } } };
    const records = given.map((each) => ({ type: 'case', properties: each }));
    const own = await storeOf([{ dictionary, records }]);
    await own
      .read((snapshot) => {
        const entity = snapshot.catalogues.get('dataset:1').entities.get('case');
        return check((run, query) => run(snapshot, { ...query, entity }));
      })
      .finally(own.close);
  };

  test('terms beyond the bits of one mask are filtered like the first', () => {
    const sites = FIELDS.site.pool.slice(0, 70);
    const given = sites.map((each) => ({ site: each }));
    return withRecords({ site: FIELDS.site }, given, async (put) => {
      const counted = (op, ...places) =>
        put(count, { filter: is('site', op, ...places.map((at) => sites[at])) });
      expect(await counted('in', 0, 1, 61)).toBe(3);
      expect(await counted('exclude', 1, 63, 69)).toBe(67);
    });
  });

  test('a field of any JSON is matched by its text, and bounded by its numbers', () => {
    const given = [{ v: 'Unknown' }, { v: 9 }, { v: 10 }, { v: { a: [1] } }];
    return withRecords({ v: { type: 'any' } }, given, async (put) => {
      const found = async (filter) =>
        (await put(hits, { fields: ['v'], filter })).map(({ v }) => v);
      expect(await found(is('v', '=', 'unknown'))).toEqual(['Unknown']);
      expect(await found(is('v', '>', 9))).toEqual([10]);
      expect(await found(is('v', '>', '9'))).toEqual([10]);
      expect(await found(is('v', '=', '{*'))).toEqual([{ a: [1] }]);
      const { buckets } = (await put(facets, { facets: [{ field: 'v' }] })).facets[0];
      expect(buckets.map(({ key }) => key)).toEqual(['10', '9', 'Unknown', '{"a":[1]}']);
    });
  });

  test('durations are bounded, sorted and summarised in years', () => {
    const ages = ['-P3M', 'PT36H30M', 'P2W', 'P18M', 'P9Y', 'P10Y6M3DT1.5S', 'P50Y'];
    const given = ages.map((v) => ({ v }));
    return withRecords({ v: { type: 'duration' } }, given, async (put) => {
      const sort = [{ field: 'v', order: 'asc' }];
      const found = async (filter) =>
        (await put(hits, { fields: ['v'], filter, sort })).map(({ v }) => v);
      expect(await found(undefined)).toEqual(ages);
      expect(await found(is('v', '>', 9.5))).toEqual(ages.slice(5));
      expect(await found(is('v', 'in', 50, '1.5', 'P9Y'))).toEqual(['P18M', 'P9Y', 'P50Y']);
      expect(await found(is('v', '!=', 50))).toEqual(ages.slice(0, -1));
      for (const age of ages)
        expect(await found(and(is('v', '>=', age), is('v', '<=', age)))).toEqual([age]);
      const { stats } = (await put(facets, { facets: [{ field: 'v' }] })).facets[0];
      expect(stats).toMatchObject({ count: 7, min: -0.25, max: 50 });
    });
  });

  test('numbers at the ends of their range are summarised', () => {
    const given = [1.7e308, 1.7e308, -1.7e308].map((v) => ({ v }));
    return withRecords({ v: { type: 'number' } }, given, async (put) => {
      const asked = [{ field: 'v' }, { field: 'v', kind: 'histogram' }];
      const [{ stats }, { buckets }] = (await put(facets, { facets: asked })).facets;
      expect(stats).toEqual({ count: 3, min: -1.7e308, max: 1.7e308 });
      expect(buckets.map((bucket) => bucket.count)).toEqual([1, 2]);
    });
  });

  test('a reply that would be too large is refused before it is read', () => {
    const fields = Array.from({ length: 5000 }, (_, at) => `f${at}`);
    const properties = Object.fromEntries(fields.map((name) => [name, { type: 'integer' }]));
    return withRecords(properties, Array(1001).fill({}), (put) =>
      expect(put(hits, { fields })).rejects.toMatchObject({ code: 'reply_too_large' }),
    );
  });
});
