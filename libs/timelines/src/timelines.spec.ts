import fc from 'fast-check';
import { OLDEST_DAYS, capTimeline, daysBetween, revealedAges } from './index.js';

const recordsOf = (all) => all.map((properties, at) => ({ id: `${at}`, type: 't', properties }));

function capped(...all) {
  const result = all.map((properties) => ({ ...properties }));
  for (const { id, field, instead } of capTimeline(recordsOf(all))) result[id][field] = instead;
  return result;
}

const life = (days_to_birth, days_to_death) => ({ days_to_birth, days_to_death });

describe("the examples of the GDC's best practices", () => {
  test('from their day counts', () => {
    expect(capped(life(-32142, 4748))).toEqual([life(-32142, 730)]);
    expect(capped(life(-35794, 1095))).toEqual([life(-32872, 0)]);
  });

  test('from their dates, as 1900 was no leap year', () => {
    const diagnosed = (day) => life(daysBetween(day, '1900-01-01'), daysBetween(day, '2001-01-01'));
    expect(capped(diagnosed('1988-01-01'))).toEqual([life(-32141, 731)]);
    expect(capped(diagnosed('1998-01-01'))).toEqual([life(-32872, 0)]);
  });
});

test('days are those of the calendar, whatever the time and zone', () => {
  expect(daysBetween('2020-02-28T23:59:00-08:00', '2020-03-01T00:01:00Z')).toBe(2);
});

test.each([
  ['exactly 90 years', [life(-32000, 872)], [{}]],
  ['a day more', [life(-32000, 873)], [{ days_to_death: 872 }]],
  [
    'an age at diagnosis in another record',
    [{ age_at_diagnosis: 32000 }, { days_to_follow_up: 900 }],
    [{}, { days_to_follow_up: 872 }],
  ],
  [
    'a second diagnosis, which is not day 0',
    [{ age_at_diagnosis: 30000 }, { age_at_diagnosis: 32000 }, { days_to_death: 2500 }],
    [{}, {}, {}],
  ],
  [
    'days that are counted from another event',
    [{ index_date: 'Study Enrollment' }, { age_at_diagnosis: 32000, days_to_death: 900 }],
    [{}, {}],
  ],
  [
    'an earlier diagnosis that dates the birth',
    [{ age_at_diagnosis: 32000, days_to_diagnosis: -1000 }, { days_to_death: 5 }],
    [{ age_at_diagnosis: 31872 }, { days_to_death: 0 }],
  ],
  [
    'events long before and after, with no birth',
    [{ days_to_risk_factor: -30000, days_to_death: 3000 }],
    [{ days_to_death: 2872 }],
  ],
  [
    'ages in years',
    [{ age_at_index: 93, days_to_death: 9, relationship_age_at_diagnosis: 101 }],
    [{ age_at_index: 90, days_to_death: 0, relationship_age_at_diagnosis: 90 }],
  ],
  ['days, which are truer than years', [{ age_at_index: 88, ...life(-32141, 731) }], [{}]],
  ['years 90 apart', [{ year_of_birth: 1910, year_of_death: 2000 }], [{}]],
  ['years 91 apart', [{ year_of_birth: 1910, year_of_death: 2001 }], [{ year_of_birth: null }]],
  [
    'years that undo a cap',
    [{ ...life(-32142, 730), year_of_death: 2001 }, { year_of_diagnosis: 1988 }],
    [{ year_of_death: null }, {}],
  ],
  [
    'years and days together',
    [{ year_of_birth: 1900, days_to_death: 4748 }, { year_of_diagnosis: 1988 }],
    [{ year_of_birth: null }, {}],
  ],
  [
    'what is no event, or no number',
    [{ days_to_birth: -32000, days_to_sequencing: 9000, days_to_death: '9000' }],
    [{}],
  ],
])('%s', (_name, given, changes) => {
  expect(capped(...given)).toEqual(given.map((each, at) => ({ ...each, ...changes[at] })));
});

test('a finding says what to send', () => {
  const records = recordsOf([life(-32142, 4748), { year_of_birth: 1900, year_of_death: 2001 }]);
  expect(revealedAges(records)).toEqual([
    { id: '0', field: 'days_to_death', message: expect.stringMatching(/4748.*Send 730 instead/) },
    { id: '1', field: 'year_of_birth', message: expect.stringContaining('Leave it out') },
  ]);
});

describe('any life', () => {
  /** Every field that could be told of one true life, any of which may be missing. */
  const lives = (longest) =>
    fc
      .tuple(
        fc.integer({ min: -20_000, max: 0 }),
        fc.array(fc.integer({ min: 0, max: longest }), { minLength: 4, maxLength: 4 }),
        fc.array(fc.boolean(), { minLength: 12, maxLength: 12 }),
      )
      .map(([born, ages, told]) => {
        const [before, index, second, death] = ages.toSorted((a, b) => a - b);
        const year = (age) => new Date((born + age) * 86_400_000).getUTCFullYear();
        const some = (all) => Object.fromEntries(Object.entries(all).filter(() => told.pop()));
        const diagnosis = (age) => ({
          days_to_diagnosis: age - index,
          ...some({ age_at_diagnosis: age, year_of_diagnosis: year(age) }),
        });
        return [
          some({
            ...life(0 - index, death - index),
            age_at_index: Math.floor(index / 365.25),
            year_of_birth: year(0),
            year_of_death: year(death),
          }),
          ...[before, index, second].map(diagnosis),
        ];
      });
  const valuesOf = (all, names) =>
    all.flatMap((each) =>
      Object.keys(each).flatMap((name) =>
        names.test(name) && each[name] !== null ? [each[name]] : [],
      ),
    );
  const holds = (longest, check) => fc.assert(fc.property(lives(longest), check), { numRuns: 400 });
  const span = (values) => Math.max(...values) - Math.min(...values);

  test('reveals no age over 90 once capped', () =>
    holds(42_000, (given) => {
      const result = capped(...given);
      const births = result
        .filter((each) => 'age_at_diagnosis' in each)
        .map((each) => each.days_to_diagnosis - each.age_at_diagnosis);
      expect(span([...valuesOf(result, /^days/), ...births])).toBeLessThanOrEqual(OLDEST_DAYS);
      expect(span(valuesOf(result, /^year/))).toBeLessThanOrEqual(90);
      expect(result[0].age_at_index ?? 0).toBeLessThanOrEqual(90);
    }));

  test('keeps the order of its events, and its birth if the diagnosis came by 90', () =>
    holds(42_000, (given) => {
      const result = capped(...given);
      const [before, after] = [given, result].map((all) => valuesOf(all, /^days/));
      for (const one in before)
        for (const other in before)
          if (before[one] <= before[other]) expect(after[one]).toBeLessThanOrEqual(after[other]);
      if (given[0].days_to_birth >= -OLDEST_DAYS)
        expect(result[0].days_to_birth).toBe(given[0].days_to_birth);
    }));

  test('needs capping only once', () =>
    holds(42_000, (given) => expect(capTimeline(recordsOf(capped(...given)))).toEqual([])));

  test('is untouched if it is under the cap', () =>
    holds(OLDEST_DAYS, (given) => expect(capTimeline(recordsOf(given))).toEqual([])));
});
