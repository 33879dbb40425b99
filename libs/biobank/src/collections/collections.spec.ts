import fc from 'fast-check';
import { factOf } from '../../../../test/support/donor-facts.js';
import {
  ANY,
  CellTally,
  DIMENSIONS,
  donorBand,
  placeSamples,
  shareBand,
  summariseCollection,
} from '../index.js';

const fact = (more = {}, type = 'sample') =>
  factOf(type, {
    individual_reference_id: 'd',
    date_created: '2020-07-01',
    material_type: 'DNA',
    storage_temperature: 'Other',
    age_at_donation: 'P50Y',
    ...more,
  });
const diagnosed = (date, code) => fact({ date_diagnosed: date, diagnosis_code: code }, 'diagnosis');
const once = (facts) => facts.map((each) => [each, 1]);

function cellsOf(donors) {
  const tally = new CellTally();
  for (const samples of donors) tally.replaceDonor([], once(samples.map((each) => fact(each))));
  return tally.changes()[0]?.cells ?? [];
}

test.each([
  ['180 days before', [['2020-01-03', 'A']], 'A'],
  ['181 days before', [['2020-01-02T23:59:59Z', 'A']], ''],
  ['180 days after', [['2020-12-28T23:00:00Z', 'A']], 'A'],
  ['181 days after', [['2020-12-29', 'A']], ''],
  [
    'the nearer of two',
    [
      ['2020-06-01', 'A'],
      ['2020-07-10', 'B'],
    ],
    'B',
  ],
  [
    'the earlier on a tie',
    [
      ['2020-07-02', 'A'],
      ['2020-06-30', 'B'],
    ],
    'B',
  ],
  [
    'the lower code on one day',
    [
      ['2020-07-01', 'B'],
      ['2020-07-01', 'A'],
    ],
    'A',
  ],
])('a sample with no content takes a diagnosis: %s', (_, diagnoses, disease) => {
  const placed = placeSamples(
    once([
      fact(),
      fact({ sample_content: 'own' }),
      ...diagnoses.map(([date, code]) => diagnosed(date, code)),
    ]),
  );
  expect(placed.map((each) => each.disease)).toEqual([disease, 'own']);
});

test.each([
  [{ age_at_donation: 'P0D' }, 'Neonate'],
  [{ age_at_donation: '-P2M' }, 'Fetus'],
  [{ age_at_donation: 'P18Y' }, 'Adolescent'],
  [{ age_at_donation: 'P18Y1D' }, 'Young adult'],
  [{ age_at_donation: '-P2Y' }, 'Data not recorded'],
  [{ age_at_donation: undefined, year_of_birth: 1980, date_created: '2020-03-01' }, 'Young adult'],
  [{ age_at_donation: undefined, year_of_birth: 2020, date_created: '2020-05-01' }, 'Infant'],
])('the age range of %j', (more, range) =>
  expect(fact(more).values[3]).toMatch(new RegExp(`^${range}`)),
);

test('bands have no gap, overlap or end, and never reach below the minimum', () => {
  expect([5, 10, 11, 500_000, 500_001].map((donors) => donorBand(donors, 5))).toEqual([
    '5 - 10',
    '5 - 10',
    '11 - 100',
    '100001 - 500000',
    '> 500000',
  ]);
  expect(donorBand(30, 20)).toBe('20 - 100');
  expect([1, 104, 105, 960, 995, 1000].map((part) => shareBand(part, 1000))).toEqual([
    '0 - 10%',
    '0 - 10%',
    '11 - 25%',
    '76 - 99%',
    '100%',
    '100%',
  ]);
});

test('sets that are too small are merged where none could be shown', () => {
  const donors = (count, more) => Array(count).fill([more]);
  const sets = (...groups) =>
    summariseCollection(cellsOf(groups.flat()), 5)!.sample_sets.map(({ sex, age_range }) => [
      sex,
      age_range,
    ]);
  expect(
    sets(
      donors(3, { sex: 'Male' }),
      donors(3, { sex: 'Male', age_at_donation: 'P20Y' }),
      donors(5, {}),
    ),
  ).toEqual([
    ['Data not recorded', 'Adult (> 40 years)'],
    ['Male', null],
  ]);
  expect(sets(donors(3, { sex: 'Male' }), donors(3, { sex: 'Female' }))).toEqual([
    [null, 'Adult (> 40 years)'],
  ]);
});

const sample = fc.record({
  sex: fc.constantFrom('Male', 'Female'),
  material_type: fc.constantFrom('DNA', 'RNA'),
  storage_temperature: fc.constantFrom('RT', 'Other'),
  preservation_type: fc.constantFrom('Paraffin', undefined),
  age_at_donation: fc.constantFrom('P20Y', 'P50Y'),
});
const population = fc.array(fc.array(sample, { maxLength: 4 }), { maxLength: 25, size: 'max' });
const fits = (each, cell) =>
  DIMENSIONS.every((name, index) => !cell[name] || fact(each).values[index + 2] === cell[name]);
const donorsIn = (donors, cell) =>
  donors.filter((samples) => samples.some((each) => fits(each, cell))).length;

test('counts that follow changes equal a count from nothing', () => {
  fc.assert(
    fc.property(population, population, (before, after) => {
      const tally = new CellTally();
      for (let donor = 0; donor < Math.max(before.length, after.length); donor++) {
        const [old, now] = [before, after].map((donors) =>
          (donors[donor] ?? []).map((each) => fact(each)),
        );
        tally.replaceDonor([], once(old));
        tally.replaceDonor(once(old), once(now));
      }
      const cells = tally.changes()[0]?.cells ?? [];
      expect(cells).toHaveLength(cellsOf(after).length);
      for (const cell of cells) {
        expect([cell.donors, cell.samples]).toEqual([
          donorsIn(after, cell),
          after.flat().filter((each) => fits(each, cell)).length,
        ]);
      }
    }),
    { numRuns: 25 },
  );
});

test('nothing that is published describes fewer donors than the minimum', () => {
  fc.assert(
    fc.property(population, fc.integer({ min: 2, max: 6 }), (donors, minimum) => {
      const summary = summariseCollection(cellsOf(donors), minimum);
      expect(summary !== undefined).toBe(donorsIn(donors, {}) >= minimum);
      for (const set of summary ? [summary, ...summary.sample_sets] : []) {
        const statements = set.materials.flatMap((material) =>
          [ANY, ...material.preservation_types].map((preservation_type) => ({
            ...set,
            ...material,
            preservation_type,
          })),
        );
        for (const statement of [set, ...statements])
          expect(donorsIn(donors, statement)).toBeGreaterThanOrEqual(minimum);
      }
    }),
    { numRuns: 50 },
  );
});
