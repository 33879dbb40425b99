import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { CellTally, biobankDictionary } from '#biobank';
import { factOf } from '../../../../test/support/donor-facts.js';
import { storeOf } from '../../../../test/support/search-store.js';
import { COLLECTION_TABLES } from './collection-tables.js';
import { summariseCollections } from './summarise-collections.js';

const dictionary = biobankDictionary;
const [first, second] = dictionary.code_lists.disease!.codes.map(({ value }) => value);
const open = (projects = 1) =>
  storeOf(Array(projects).fill({ dictionary, records: [] }), (store) =>
    store.summarise(COLLECTION_TABLES, summariseCollections),
  );

const donor = fc.constantFrom('a', 'A', 'b', 'c', 'd');
const date = fc.constantFrom(
  '1970-01-01',
  '2020-01-01',
  '2020-06-29T23:59:59Z',
  '2020-06-30',
  '1969-12-31T12:00:00Z',
);
const anyRecord = fc.oneof(
  fc.record({
    type: fc.constant('diagnosis'),
    properties: fc.record({
      individual_reference_id: donor,
      date_diagnosed: date,
      diagnosis_code: fc.constantFrom(first, second),
    }),
  }),
  fc.record({
    type: fc.constant('sample'),
    properties: fc.record({
      individual_reference_id: donor,
      date_created: date,
      collection_name: fc.constantFrom('North', 'NORTH', 'South'),
      sample_content: fc.constantFrom(first, null),
      sex: fc.constantFrom('Male', 'Female'),
      age_at_donation: fc.constantFrom('P1Y', null),
      year_of_birth: fc.constantFrom(1960, null),
      material_type: fc.constantFrom('DNA', 'RNA'),
      storage_temperature: fc.constant('RT'),
    }),
  }),
);
const sample = (id, more = {}) => ({
  id: randomUUID(),
  type: 'sample',
  properties: {
    individual_reference_id: id,
    date_created: '2020-01-01',
    material_type: 'DNA',
    storage_temperature: 'RT',
    sample_content: first,
    ...more,
  },
});
const removed = (records) => records.map((record) => ({ ...record, change: 'removed' }));
const lines = (cells) => cells.map((cell) => JSON.stringify(Object.entries(cell).sort())).sort();

function countedFromNothing(records) {
  const donors = Map.groupBy(records, ({ properties }: any) =>
    properties.individual_reference_id.toLowerCase(),
  );
  const tally = new CellTally();
  for (const facts of donors.values())
    tally.replaceDonor(
      [],
      facts.map(({ type, properties }: any) => [factOf(type, properties), 1]),
    );
  return tally.changes().flatMap(({ disease, spellings, cells }) => {
    const [name] = [...spellings].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1))[0]!;
    return cells.map((cell) => ({ ...cell, name, disease }));
  });
}

const CELLS = `
  SELECT cell.* EXCLUDE (project, collection, shape), name, disease_code AS disease
  FROM collection_cells AS cell LEFT JOIN (FROM collections WHERE shown) ON id = collection`;

test('cells that follow commits equal a count from nothing, and leave nothing behind', async () => {
  const site = await open();
  const rows = (sql) => site.read((snapshot) => snapshot.rows(sql));
  let live: any[] = [];
  const step = fc.tuple(fc.array(anyRecord, { maxLength: 8 }), fc.array(fc.nat(20)));
  await fc.assert(
    fc.asyncProperty(step, async ([adding, losing]) => {
      const added = adding.map((record) => ({ ...record, id: randomUUID() }));
      const lost = live.filter((_, index) => losing.includes(index));
      await site.apply(1, [...removed(lost), ...added]);
      live = [...live.filter((record) => !lost.includes(record)), ...added];
      expect(lines(await rows(CELLS))).toEqual(lines(countedFromNothing(live)));
    }),
    { numRuns: 25, endOnFailure: true },
  );
  await site.apply(1, removed(live));
  for (const table of Object.keys(COLLECTION_TABLES))
    expect(await rows(`FROM ${table}`)).toEqual([]);
  await site.close();
});

test('a donor is counted once however many facts they have, and only in their project', async () => {
  const site = await open(2);
  const days = Array.from({ length: 51_000 }, (_, day) => new Date(day * 86_400_000).toISOString());
  await site.apply(2, [sample('a')]);
  await site.apply(1, [
    ...days.map((date_created) => sample('a', { date_created, sample_content: undefined })),
    sample('b', { sample_content: undefined }),
  ]);
  const sql = 'SELECT donors, samples FROM collection_cells WHERE shape = 0 ORDER BY project';
  expect(await site.read((snapshot) => snapshot.rows(sql))).toEqual([
    { donors: 2, samples: 51_001 },
    { donors: 1, samples: 1 },
  ]);
  await site.close();
});
