import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { Refusal } from '#contracts';
import '../../../../test/support/seed.js';
import { chiSquaredTail } from './chi-squared.js';
import { formParameters, paginationOf, readSearchParameters } from './parameters.js';
import { listReply } from './replies.js';
import { kaplanMeier, logRank, outcomeOf } from './survival.js';

describe('survival', () => {
  // Synthetic times, with + for a case that was alive. The expected values are from lifelines 0.30.3.
  const [A, B, C] = [
    '0 3 3 3+ 5 8+ 9 12 12+ 20+',
    '1 1+ 2 3 4 4 6+ 7 9',
    '2+ 9 11 14+ 15 15 22 30+',
  ].map((text) =>
    text.split(' ').map((each) => ({ time: parseInt(each), censored: each.endsWith('+') })),
  ) as any[];

  test('the estimate falls at the time of each death', () => {
    expect(kaplanMeier(A.toReversed()).map((each) => each.survivalEstimate)).toEqual(
      [
        0.9, 0.7, 0.7, 0.7, 0.58333333333333, 0.58333333333333, 0.4375, 0.29166666666667,
        0.29166666666667, 0.29166666666667,
      ].map((each) => expect.closeTo(each, 12)),
    );
  });

  test.each([
    [[A, B], 1, 2.4463099694635426, 0.11780150531834675],
    [[A, B, C], 2, 9.823217383618552, 0.007360637804253967],
    [[A, [], B], 1, 2.4463099694635426, 0.11780150531834675],
  ])('log-rank test %#', (groups, degreesFreedom, chiSquared, pValue) => {
    expect(logRank(groups)).toEqual({
      degreesFreedom,
      chiSquared: expect.closeTo(chiSquared, 10),
      pValue: expect.closeTo(pValue, 12),
    });
  });

  test('there is no test of one group, or without a death', () => {
    const alive = [{ time: 3, censored: true }];
    expect([[A], [A, []], [alive, alive]].map(logRank)).toEqual([undefined, undefined, undefined]);
  });

  // From chi2.sf of SciPy 1.17.1.
  test.each([
    [0.01, 1, 0.920344325445942],
    [3.1, 1, 0.07829229414640966],
    [200, 1, 2.0884875837625688e-45],
    [4, 5, 0.5494159513527802],
    [45, 19, 0.0006853966158475271],
  ])('the tail beyond %d with %d degrees of freedom', (statistic, degrees, chance) => {
    expect(chiSquaredTail(statistic, degrees) / chance).toBeCloseTo(1, 10);
  });

  test('only a case that is alive or dead, and has a time, counts', () => {
    expect(outcomeOf(['Dead'], [4], [9])).toEqual({ time: 4, censored: false });
    expect(outcomeOf(['dead'], [], [2, 9])).toEqual({ time: 9, censored: false });
    expect(outcomeOf(['Alive'], [4], [0])).toEqual({ time: 0, censored: true });
    expect(outcomeOf(['Unknown'], [4], [9])).toBeUndefined();
    expect(outcomeOf(['Alive'], [], [-3])).toBeUndefined();
  });
});

describe('parameters', () => {
  test("clients' spellings are understood", () => {
    const form =
      'size=1e%2B05&pretty=TRUE&format=Tsv&sort=a:DESC,b&fields=a,+b&fields=c&expand=&hash=1';
    expect(readSearchParameters(formParameters(form))).toMatchObject({
      size: 100_000,
      from: 0,
      pretty: true,
      format: 'tsv',
      fields: ['a', 'b', 'c'],
      expand: [],
      sort: [
        { field: 'a', order: 'desc' },
        { field: 'b', order: 'asc' },
      ],
    });
  });

  test.each(['size=-1', 'from=1.5', 'size=1&size=2', 'format=csv', 'sort=a:up', 'pretty=very'])(
    '%s is refused by name',
    (form) => {
      expect(() => readSearchParameters(formParameters(form))).toThrow(`${form.split('=')[0]}:`);
    },
  );

  test('any JSON is either read or refused', () => {
    const names = fc.constantFrom(
      'size',
      'from',
      'sort',
      'fields',
      'format',
      'pretty',
      'return_type',
    );
    fc.assert(
      fc.property(fc.dictionary(names, fc.jsonValue(), { maxKeys: 2 }), (given) => {
        let size;
        try {
          ({ size } = readSearchParameters(given));
        } catch (error) {
          return error instanceof Refusal;
        }
        return Number.isSafeInteger(size) && size >= 0;
      }),
    );
  });

  test.each([
    [5, 101, 931_947, { count: 5, page: 21, pages: 186_390 }],
    [0, 0, 79, { count: 0, page: 1, pages: 79 }],
    [10, 0, 0, { count: 0, page: 0, pages: 0 }],
    [10, 20, 3, { count: 0, page: 3, pages: 1 }],
  ])('size %d from %d of %d', (size, from, total, expected) => {
    expect(paginationOf({ size, from, sort: [] }, total)).toMatchObject(expected);
  });
});

describe('replies', () => {
  async function written(batches, format, pretty = false) {
    let text = '';
    for await (const piece of listReply(
      () => batches,
      { pagination: { sort: '' } },
      {},
      { format, pretty },
    ))
      text += piece;
    return text;
  }

  test('JSON in pieces is the JSON of the whole', async () => {
    const batches = fc.array(
      fc.array(fc.record({ id: fc.jsonValue({ maxDepth: 2 }) }), { maxLength: 3 }),
      { maxLength: 3 },
    );
    await fc.assert(
      fc.asyncProperty(batches, fc.boolean(), async (given, pretty) => {
        const whole = { data: { hits: given.flat(), pagination: { sort: '' } }, warnings: {} };
        expect(await written(given, 'json', pretty)).toBe(
          JSON.stringify(whole, null, pretty ? 2 : 0),
        );
      }),
    );
  });

  test('a table has the leaves of every batch, and keeps awkward text', async () => {
    const text = await written(
      [[{ id: 'a\t"b"\n', open: true }], [{ id: 'c', cases: [{ size: 12 }] }]],
      'tsv',
    );
    expect(parse(text, { delimiter: '\t' })).toEqual([
      ['cases.0.size', 'id', 'open'],
      ['', 'a\t"b"\n', 'True'],
      ['12', 'c', ''],
    ]);
  });

  test('XML is well formed whatever the text and the keys', async () => {
    expect(await written([[{ id: '<&\u0001', acl: ['x'], 'a "b': 1 }]], 'xml')).toBe(
      '<?xml version="1.0" ?><response><data><hits><item><id>&lt;&amp;\uFFFD</id><acl><item>x</item></acl>' +
        '<key name="a &quot;b">1</key></item></hits><pagination><sort/></pagination></data><warnings/></response>',
    );
  });
});
