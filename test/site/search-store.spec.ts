import { randomUUID } from 'node:crypto';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { biobankDictionary } from '#biobank';
import { compileGenomics } from '#gdc';
import { identifier } from '../../apps/search/src/engine/sql.js';
import { storeOf } from '../support/search-store.js';

let site;
afterEach(() => site.close());

const dataset = (properties) => ({
  name: 'dataset',
  version: '1.0.0',
  types: { t: { key: [], properties } },
  code_lists: {},
  dataset: { main: 't' },
});

/** The named fields of each row, by `id`. */
function rowsOf(snapshot, type, names, family = [...snapshot.catalogues.keys()][0]) {
  const { rows, fields } = snapshot.catalogues.get(family).entities.get(type);
  const columns = names.map((name) => `${fields.get(name).sql('r')} AS ${identifier(name)}`);
  return snapshot.rows(
    `SELECT ${columns} FROM ${rows} AS r ORDER BY ${columns.map((_, at) => at + 1)}`,
  );
}

test('every kind of value reads back, in its own column or beyond the last', async () => {
  const kinds = [
    [{ type: 'string' }, "it's"],
    [{ type: 'string', values: ['a', 'B'] }, 'B'],
    [{ type: 'integer' }, '9223372036854775807', 2n ** 63n - 1n],
    [{ type: 'number' }, 1e-7],
    [{ type: 'boolean' }, false],
    [{ type: 'integer', many: {} }, [3, -1]],
    [{ type: 'string', many: {} }, ['x"', 'y']],
    [{ type: 'object' }, { a: [1] }, '{"a":[1]}'],
    [{ type: 'string' }, 'a\0b', 'a\ufffdb'],
  ];
  const fields = Array.from(
    { length: 297 },
    (_, at) => [`f${at}`, kinds[at % kinds.length]] as any,
  );
  const each = (pick) => Object.fromEntries(fields.map(([name, kind]) => [name, pick(kind)]));
  const records = [
    { type: 't', properties: each(([, value]) => value) },
    { type: 't', properties: {} },
  ];
  site = await storeOf([{ dictionary: dataset(each(([property]) => property)), records }]);
  expect(
    await site.read((snapshot) =>
      rowsOf(
        snapshot,
        't',
        fields.map(([name]) => name),
      ),
    ),
  ).toEqual([each(([, value, read = value]) => read), each(() => null)]);
});

test('flat records read back the same whether DuckDB or JavaScript takes them in', async () => {
  const properties = {
    'a "b\'': { type: 'string' },
    term: { type: 'string', values: ['a'] },
    whole: { type: 'integer' },
    real: { type: 'number' },
    flag: { type: 'boolean' },
  };
  const text = fc.string({ unit: 'grapheme' });
  const record = fc.record(
    {
      'a "b\'': text,
      term: fc.oneof(text, fc.constantFrom('a', 'A', "'")),
      whole: fc.oneof(fc.maxSafeInteger(), fc.constantFrom('-9223372036854775807', 1e21)),
      real: fc.double({ noNaN: true, noDefaultInfinity: true }),
      flag: fc.option(fc.boolean()),
    },
    { requiredKeys: [] },
  );
  const notFlat = { ...properties, list: { type: 'string', many: {} } };
  site = await storeOf(
    [properties, notFlat].map((each) => ({ dictionary: dataset(each), records: [] })),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(record), async (given) => {
      const records = given.map((each) => ({ type: 't', id: randomUUID(), properties: each }));
      const read = async (project) => {
        await site.apply(project, records);
        const names = ['id', ...Object.keys(properties)];
        return site.read((snapshot) => rowsOf(snapshot, 't', names), [project]);
      };
      expect(await read(1)).toEqual(await read(2));
    }),
    { numRuns: 15, endOnFailure: true },
  );
});

test('changes arrive whole in pieces however they are cut, and leave no file', async () => {
  const dictionary = dataset({ a: { type: 'string' } });
  site = await storeOf([{ dictionary, records: [] }]);
  const line = (index) => ({
    change: 'added',
    id: randomUUID(),
    type: 't',
    properties: { a: `${index}`.padEnd(500_000, 'é') },
  });
  const bytes = Buffer.from(
    Array.from({ length: 40 }, (_, at) => `${JSON.stringify(line(at))}\n`).join(''),
  );
  async function* cut(end) {
    for (let at = 0; at < end; at += 65_535)
      yield await Promise.resolve(bytes.subarray(at, Math.min(end, at + 65_535)));
  }
  const apply = (end) =>
    site.store.apply({ project: 1, commit: 2, dictionary: '0' }, dictionary, cut(end), false);
  await expect(apply(bytes.length - 9)).rejects.toThrow();
  await apply(bytes.length);
  const rows = await site.read((snapshot) => rowsOf(snapshot, 't', ['a']));
  expect(rows.map(({ a }) => [parseInt(a), a.length]).sort()).toEqual(
    Array.from({ length: 40 }, (_, at) => [at, 500_000]).sort(),
  );
  expect(readdirSync(site.store.folder).filter((name) => name !== 'spill')).toEqual([]);
});

test('the space of deleted rows comes back, and a reader keeps them meanwhile', async () => {
  const records = [1, 2, 3].map((a) => ({ type: 't', id: randomUUID(), properties: { a } }));
  site = await storeOf([{ dictionary: dataset({ a: { type: 'integer' } }), records }]);
  const written = (snapshot) =>
    snapshot.rows(`SELECT estimated_size AS n FROM duckdb_tables() WHERE table_name = 'f0_t0'`);
  await site.read(async (snapshot) => {
    await site.apply(1, [{ ...records[0], change: 'removed' }]);
    await site.store.compact(1);
    expect(await rowsOf(snapshot, 't', ['a'])).toHaveLength(3);
  });
  expect(await site.read(written)).toEqual([{ n: 2 }]);
  expect(await site.read((snapshot) => rowsOf(snapshot, 't', ['a']))).toEqual([{ a: 2 }, { a: 3 }]);
});

test('after any commits, the samples and their donors are those of a plain model', async () => {
  site = await storeOf([{ dictionary: biobankDictionary, records: [] }]);
  const ids = Array.from({ length: 6 }, () => randomUUID());
  const live = new Map<string, string>();
  const step = fc.tuple(fc.constantFrom(...ids), fc.constantFrom('a', 'A', 'b', 'c', undefined));
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(step, { selector: ([id]) => id }), async (steps) => {
      const changes = steps.flatMap(([id, donor]) => {
        const lines: object[] = live.delete(id) ? [{ change: 'removed', type: 'sample', id }] : [];
        if (donor && live.set(id, donor))
          lines.push({ type: 'sample', id, properties: { individual_reference_id: donor } });
        return lines;
      });
      await site.apply(1, changes);
      await site.read(async (snapshot) => {
        const samples = await rowsOf(snapshot, 'sample', ['id', 'individual_reference_id']);
        expect(samples.map(Object.values)).toEqual([...live].sort());
        const donors = await rowsOf(snapshot, 'donor', ['individual_reference_id']);
        const folded = (names) => names.map((name) => name.toLowerCase()).sort();
        expect(folded(donors.flatMap(Object.values))).toEqual([
          ...new Set(folded([...live.values()])),
        ]);
      });
    }),
    { numRuns: 25, endOnFailure: true },
  );
});

test('a reader keeps its moment while a commit adds rows and columns', async () => {
  const dictionary = dataset({ a: { type: 'integer' }, b: { type: 'integer' } });
  site = await storeOf([{ dictionary, records: [{ type: 't', properties: { a: 1 } }] }]);
  await site.read(async (snapshot) => {
    await site.apply(1, [{ type: 't', properties: { a: 2, b: 3 } }]);
    expect(await rowsOf(snapshot, 't', ['a', 'b'])).toEqual([{ a: 1, b: null }]);
  });
  expect(await site.read((snapshot) => rowsOf(snapshot, 't', ['b']))).toEqual([
    { b: 3 },
    { b: null },
  ]);
});

test('a graph relates records over any way between them, and never across projects', async () => {
  const { dictionary } = compileGenomics();
  const [aCase, sample, portion, analyte, direct, deep] = Array.from({ length: 6 }, () =>
    randomUUID(),
  );
  const record = (type, id, link?, parent?) => ({
    type,
    id,
    properties: link ? { [link]: [{ id: parent }] } : {},
  });
  const top = [record('case', aCase), record('sample', sample, 'cases', aCase)];
  const lower = [
    record('portion', portion, 'samples', sample),
    record('analyte', analyte, 'portions', portion),
    record('aliquot', direct, 'samples', sample),
    record('aliquot', deep, 'analytes', analyte),
  ];
  site = await storeOf([
    { dictionary, records: [...top, ...lower] },
    { dictionary, records: top },
  ]);
  const aliquotsOfCases = async (snapshot) => {
    const { entities, route } = snapshot.catalogues.get('graph');
    expect([route('case', 'aliquot'), route('diagnosis', 'sample')]).toEqual([
      ['sample', 'aliquot'],
      ['case', 'sample'],
    ]);
    const { pairs } = entities.get('case').relations().get('aliquot');
    const counted = `SELECT (SELECT count(*) FROM ${pairs} WHERE near = key) AS n FROM ${entities.get('case').rows} ORDER BY n`;
    return [
      await snapshot.rows(counted),
      await rowsOf(snapshot, 'project', ['project_id', 'released']),
    ];
  };
  expect((await site.read(aliquotsOfCases))[0]).toEqual([{ n: 0 }, { n: 2 }]);
  expect(await site.read(aliquotsOfCases, [2])).toEqual([
    [{ n: 0 }],
    [{ project_id: 'TEST-P2', released: false }],
  ]);
});

test('DuckDB can reach no file outside its folder', async () => {
  site = await storeOf([]);
  await expect(
    site.read((snapshot) => snapshot.rows(`FROM read_text('package.json')`)),
  ).rejects.toThrow(/Permission/);
  const rows = await site.read(async (snapshot) =>
    snapshot.rows(`FROM '${await snapshot.parquet('SELECT 7 AS n', 2048)}'`),
  );
  expect(rows).toEqual([{ n: 7 }]);
});

test('a stream that fails midway does not pass for a whole one', async () => {
  site = await storeOf([]);
  const drain = async (snapshot) => {
    const failing = `SELECT CASE WHEN i = 200000 THEN error('cut') END FROM range(300000) AS t (i)`;
    for await (const rows of snapshot.stream(failing)) expect(rows.length).toBeGreaterThan(0);
  };
  await expect(site.read(drain)).rejects.toThrow(/aborted|cut/);
});
