import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { buffer } from 'node:stream/consumers';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { csvLine, workbookStream } from '#sheets';
import { bufferSource, openSheets } from '#tables';
import { checkFileSet, inferDataset } from '../index.js';
import { compareColumns } from './compare-columns.js';
import { findTables } from './find-tables.js';
import { Table } from './table.js';

const csv = (rows, delimiter = ',') =>
  rows
    .map((row) =>
      delimiter === ',' ? csvLine(row, { mode: 'exact' }) : `${row.join(delimiter)}\n`,
    )
    .join('');

/** A table from its columns. The shorter ones repeat. */
const table = (columns: Record<string, any[]>, delimiter?) => {
  const all = Object.values(columns);
  const rows = times(Math.max(...all.map(({ length }) => length)), (row) =>
    all.map((values) => values[row % values.length]),
  );
  return csv([Object.keys(columns), ...rows], delimiter);
};
const times = (length, make = (index): any => index + 1) =>
  Array.from({ length }, (_, index) => make(index));
const ids = (prefix, count) => times(count, (index) => `${prefix}${1001 + index}`);

async function open(files: Record<string, string | Buffer>) {
  const opened = await Promise.all(
    Object.entries(files).map(([name, content]) =>
      openSheets(bufferSource(name, Buffer.from(content)), {}, DEFAULT_READ_LIMITS),
    ),
  );
  return { sheets: opened.flatMap(({ sheets }) => sheets), notes: [] };
}

const errorsIn = (findings) => findings.filter(({ severity }) => severity === 'error');

async function load(files, options) {
  const check = await checkFileSet(await open(files), options, async () => undefined);
  const [records, findings]: any[][] = [[], []];
  for await (const batch of check.batches()) {
    records.push(...batch.records);
    findings.push(...batch.findings);
  }
  return { records, errors: errorsIn(findings) };
}

/** Every draft with no error is loaded too. */
async function draft(files, options = {}) {
  const drafted = await inferDataset(await open(files), options);
  const errors = errorsIn(drafted.findings);
  const loaded =
    errors.length === 0 ? await load({ ...files, ...drafted.files }, options) : undefined;
  expect(loaded?.errors ?? []).toEqual([]);
  const fields = Object.fromEntries(
    drafted.entities.flatMap(({ name, fields }) =>
      fields.map((each) => [`${name}:${each.name}`, each]),
    ),
  );
  const codes = {};
  for (const row of parse<any>(drafted.files['codings.csv'] ?? '', { columns: true }))
    (codes[row.coding_name] ??= []).push(row.code);
  const links = Object.entries(fields).flatMap(([path, { link }]) =>
    link ? [`${path} ${link.relationship} ${link.to}`] : [],
  );
  return { ...drafted, errors, fields, codes, links, records: loaded?.records ?? [] };
}

describe('types', () => {
  test.each<[string, string[], string?, object?]>([
    ['integer', ['1', '-20', '0', '']],
    ['float', ['1', '2.50', '-.5', '1e-3', '42.36877442769006']],
    ['boolean', ['true', 'FALSE']],
    ['date', ['2020-01-31', '4 March 2021']],
    ['date', ['03/04/2021', '13/04/2021']],
    ['date', ['03/04/2021'], undefined, { date_order: 'mdy' }],
    ['datetime', ['2020-01-31T10:00:00+01:00', '2020-01-31 10:00']],
    ['integer', ['1', 'NA']],
    ['float', ['1.5', 'NaN'], undefined, { missing: ['NaN'] }],
    ['string', ['7', '007']],
    ['string', ['+44']],
    ['string', ['728000000000123']],
    ['string', ['0.12345678901234567891']],
    ['string', ['1e-999']],
    ['string', ['1E5']],
    ['string', ['1,234.5']],
    ['string', ['2020-03']],
    ['string', ['2021-02-30']],
    ['string', ['13/04/2021', '04/13/2021']],
    ['string', ['']],
    ['string', ['03/04/2021', '05/06/2021'], 'ambiguous_date'],
    ['string', ['13/04/21'], 'ambiguous_year'],
    ['string', ['2020-01-31', '2020-01-31T10:00:00Z'], 'mixed_dates'],
    ['string', ['1,5'], 'ambiguous_number'],
    ['string', ['1.5', 'NaN'], 'missing_word'],
    ['string', ['1', 'NA', ''], 'missing_word'],
  ])('%s for %j', async (type, values, ...[warning, options]) => {
    const { fields, findings, errors } = await draft(
      { 't.csv': table({ id: times(5), v: values }) },
      options,
    );
    expect([fields['t:v'].type, errors]).toEqual([type, []]);
    expect(findings.map(({ code }) => code)).toEqual(warning ? [warning] : []);
  });

  test('the last of many rows counts', async () => {
    const { fields } = await draft({
      't.csv': table({ id: times(500), v: [...times(499), '007'] }),
    });
    expect(fields['t:v'].type).toBe('string');
  });

  test('digits that label stay as they are written', async () => {
    const { records } = await draft({
      't.csv': table({ id: [1], zip: [21244], icd_code: ['250.10'] }),
    });
    expect(records[0].properties).toEqual({ id: 1, zip: '21244', icd_code: '250.10' });
  });

  test('numbers that may be dates are pointed out', async () => {
    const { findings } = await draft({
      't.csv': table({ id: [1, 2], born: [25637, 9000], cost: [25637] }),
    });
    expect(findings).toMatchObject([{ code: 'date_as_number', column: 2 }]);
  });

  test('a decimal comma is settled as the reader settles it', async () => {
    const open = await draft({ 't.csv': table({ id: [1, 2], a: ['1,234'] }, ';') });
    expect(open.findings).toContainEqual(
      expect.objectContaining({ code: 'ambiguous_number', column: 2 }),
    );
    const settled = await draft({ 't.csv': table({ id: [1, 2], a: ['1,234'], b: ['2,5'] }, ';') });
    expect(settled.records[0].properties).toEqual({ id: 1, a: 1.234, b: 2.5 });
  });

  test("a workbook's cells and JSON's lists keep their types", async () => {
    const rows = [
      [
        [
          1,
          { kind: 'date', text: '2021-03-04' },
          true,
          { kind: 'number', text: '7', digits: 3 },
          1.234,
        ],
      ],
    ];
    const book = workbookStream([
      { name: 'Sheet1', header: ['id', 'seen', 'ok', 'tube', 'x'], rows: rows as any },
    ]);
    const { records } = await draft({
      'people.xlsx': await buffer(book),
      'tags.jsonl': '{"person_id":1,"tags":["a","b"]}\n',
    });
    expect(records.map(({ type, properties }) => [type, properties])).toEqual([
      ['people', { id: 1, seen: '2021-03-04', ok: true, tube: '007', x: 1.234 }],
      ['tags', { person_id: 1, tags: ['a', 'b'] }],
    ]);
  });
});

describe('keys and links', () => {
  test('people are the main entity, and links follow headings or distinctive values', async () => {
    const { main, links, fields } = await draft({
      'hospitals.csv': table({ id: times(3), beds: [3, 1, 2] }),
      'visits.csv': table({ who: ids('P', 6), visit_id: times(20), score: times(4) }),
      'results.csv': table({ VisitID: [1, 1, 2], count: [1, 2, 3] }),
      'baseline.csv': table({ subject_id: ids('P', 9), children: times(3) }),
      'patients.csv': table({ id: ids('P', 10), hospital: times(3), mother_id: ['P1002', ''] }),
    });
    expect(main).toBe('patients');
    expect(links.sort()).toEqual([
      'baseline:subject_id one_to_one patients:id',
      'patients:hospital many_to_one hospitals:id',
      'patients:mother_id many_to_one patients:id',
      'results:VisitID many_to_one visits:visit_id',
      'visits:who many_to_one patients:id',
    ]);
    expect(Object.keys(fields).filter((path) => fields[path].key)).toEqual([
      'patients:id',
      'hospitals:id',
      'visits:visit_id',
      'baseline:subject_id',
    ]);
  });

  test('with no word for people, the main entity is the one that others refer to', async () => {
    const { main, links } = await draft({
      'weights.csv': table({ id: times(20), mouse_id: times(5) }),
      'cages.csv': table({ id: times(5), mouse_id: [...times(4), ''] }),
      'mice.csv': table({ mouse_id: [...times(5), 'X'] }),
    });
    expect([main, links.length]).toEqual(['mice', 2]);
  });

  test('counts, ranks and row numbers do not link, though they lie among the keys', async () => {
    const { links, findings } = await draft({
      'patients.csv': table({
        row_id: times(9),
        subject_id: times(9),
        visits: times(4),
        age_at_visit: times(8),
      }),
      'visits.csv': table({ row_id: times(9), id: times(9), n_patients: times(3) }),
      'scores.csv': table({ id: times(9), visit_no: times(3), subject_id: times(4) }),
    });
    expect([links, findings]).toEqual([['scores:subject_id many_to_one patients:subject_id'], []]);
  });

  test('two keys with the same values link one way', async () => {
    const twin = table({ eid: times(9), x: [1.5] });
    expect((await draft({ 'a.csv': twin, 'b.csv': twin })).links).toEqual([
      'b:eid one_to_one a:eid',
    ]);
  });

  test('orphans are counted and located, and prevent the link', async () => {
    const { links, findings } = await draft({
      'patients.csv': table({ id: ids('P', 5), x: [1] }),
      'visits.csv': table({ patient: ['P1001', 'LOST1', 'P1001', 'LOST2'], x: [1] }),
    });
    expect(links).toEqual([]);
    expect(findings).toMatchObject([{ code: 'orphans', file: 'visits.csv', row: 3, column: 1 }]);
    expect(findings[0]!.message).toMatch(/2 rows of 4/);
    expect(JSON.stringify(findings)).not.toContain('LOST');
  });

  test('one repeat among many rows prevents a key', async () => {
    const { findings } = await draft({ 't.csv': table({ id: [...times(2000), 77], x: [1.5] }) });
    expect(findings.map(({ code }) => code)).toEqual(['no_key', 'no_global_key']);
  });

  test('a comparison in parts finds what one in whole does', async () => {
    const opened = await open({
      't.csv': table({ id: times(100), ref: [...times(40), 0], twice: times(97) }),
    });
    const [source] = await findTables(opened.sheets, {}, []);
    const subject = new Table(source!, {}, []);
    await subject.profile();
    const [id, ref, twice] = subject.columns as any;
    for (const most of [1000, 30]) {
      const { matches } = await compareColumns(id, [ref], () => true, most);
      expect(matches.map(({ rows, parents, orphans }) => ({ rows, parents, orphans }))).toEqual([
        { rows: 98, parents: 40, orphans: { count: 2, row: 42 } },
      ]);
      expect(await compareColumns(twice, [], () => true, most)).toEqual({
        repeats: 3,
        matches: [],
      });
    }
  });
});

describe('codes', () => {
  const people = (columns) => draft({ 'people.csv': table({ id: ids('P', 60), ...columns }) });

  test('categories, lists and stand-ins for no answer', async () => {
    const { codes, fields, records } = await people({
      smoker: ['yes', 'no'],
      sex: [2, 1],
      children: [0, 1, 2],
      sport: ['1|3', '2', '3|2'],
      cigarettes: [-1, -3, -1, -3, ...times(16)],
      change: [-1, -1, ...times(10)],
      blood: times(60, (index) => (index === 7 ? 'Bombay' : 'AB'[index % 2])),
    });
    expect(codes).toEqual({
      people_smoker: ['no', 'yes'],
      people_sex: ['1', '2'],
      people_sport: ['1', '2', '3'],
      people_cigarettes: ['-3', '-1'],
      people_blood: ['A', 'B'],
    });
    expect(Object.keys(fields).filter((path) => fields[path].coding?.sparse)).toEqual([
      'people:cigarettes',
      'people:blood',
    ]);
    expect(records[0].properties).toMatchObject({ sport: [1, 3], cigarettes: -1 });
  });

  test('nothing that identifies is coded or printed, however many share it', async () => {
    const columns = {
      LAST: ['Quill', 'Ashgrove'],
      'Family name': ['Quill', 'Ashgrove'],
      BIRTHPLACE: ['Eastwick', 'Westwick'],
      homeTown: ['Eastwick', 'Westwick'],
      ZIP: ['02155', '02138'],
      household_id: ['Hxa', 'Hxb'],
      notes: ['seen twice', 'moved away'],
      a: ['ZZ1 1ZZ', 'ZZ2 2ZZ'],
      b: ['one@example.org', 'two@example.org'],
      c: ['12 Example Road', '3 Sample Street'],
      d: ['Dr Quill', 'Dr Ashgrove'],
      e: ['Mary Quill', 'John Ashgrove'],
      i: ['Orla Quill', 'Ashgrove, Tam'],
      f: ['555-010-0001', '555-010-0002'],
      g: ['she said that it had hurt ever since the fall last winter', 'unremarkable'],
      h: ['Hxa|Hxb', 'Hxa|Mary Quill'],
    };
    const { codes, files, entities, findings } = await people(columns);
    expect(codes).toEqual({});
    const shown = JSON.stringify([files, entities, findings]);
    expect(
      Object.values(columns)
        .flat()
        .filter((value) => shown.includes(value)),
    ).toEqual([]);
  });

  // The first person alone has a hundred rows of one value.
  const owners = [...times(100, () => 0), ...times(20, (index) => index)];
  const finding = owners.map((_, row) => (row < 100 ? 'Kuru' : ['cold', 'cough'][row % 2]));
  const person = owners.map((each) => ids('P', 20)[each]);
  const patients = table({ id: ids('P', 20), x: [1] });
  test.each<[string, object]>([
    ['a link', { 'patients.csv': patients, 'events.csv': table({ who: person, finding }) }],
    [
      'a link with orphans',
      {
        'patients.csv': patients,
        'events.csv': table({ who: [...person.slice(0, -1), 'P9999'], finding }),
      },
    ],
    [
      'a chain of links',
      {
        'patients.csv': patients,
        'visits.csv': table({ id: times(120), patient: person }),
        'events.csv': table({ visit: times(120), finding }),
      },
    ],
    ['a heading', { 'events.csv': table({ id: times(120), subject: owners, finding }) }],
    ['the form of a column', { 'events.csv': table({ id: times(120), wer: person, finding }) }],
  ])('people are counted, and not rows, by %s', async (_, files) => {
    const { codes, fields } = await draft(files);
    expect(codes).toEqual({});
    expect(fields['events:finding'].reasons).toEqual([
      expect.stringMatching(/fewer than 5 people .* 1 of its 3 values/),
    ]);
  });

  test('a number cell never has two codes to choose from', async () => {
    const rows = [times(20, (row) => [row + 1, row % 2 ? 1 : '01'])];
    const book = workbookStream([{ name: 'people', header: ['id', 'answer'], rows }]);
    const { codes, records } = await draft({ 'book.xlsx': await buffer(book) });
    expect([codes, records[0].properties.answer, records[1].properties.answer]).toEqual([
      {},
      '01',
      '1',
    ]);
  });

  test('values that differ only in letter case are not merged', async () => {
    const { codes, records } = await people({ answer: ['Yes', 'yes', 'no'] });
    expect([codes, records[1].properties.answer]).toEqual([{}, 'yes']);
  });
});

describe('names and faults', () => {
  test('files and headings that are no valid names load as they are', async () => {
    const { records, files } = await draft({
      '2021 Blood tests.csv': `Export of results\n${table({ 'Tube ID': [1], 'Größe (cm)': [170], age: [1], AGE: [2], '31-0.0': [3], 年齢: [4], constructor: [5] })}`,
    });
    expect(records).toEqual([
      {
        op: 'put',
        type: 'table_2021_Blood_tests',
        properties: {
          Tube_ID: 1,
          Grosse_cm: 170,
          age: 1,
          AGE_2: 2,
          field_31_0_0: 3,
          field: 4,
          constructor: 5,
        },
      },
    ]);
    expect(files['data_dictionary.csv']).toContain('Größe (cm),,cm');
  });

  test('what the reader assumed is said without its examples', async () => {
    const { findings } = await draft({
      't.csv': Buffer.from('id,name\n1,Müller\n2,"Ash"grove\n', 'latin1'),
    });
    expect(findings.map(({ code }) => code)).toEqual(['assumed_encoding', 'stray_quote']);
    expect(JSON.stringify(findings)).not.toMatch(/ller|grove/);
  });

  test.each<[string, object, object]>([
    ['duplicate_column', { 't.csv': 'id,a,a\n1,SECRET,3\n' }, { column: 3 }],
    ['unknown_column', { 't.csv': 'id,,b\n1,SECRET,3\n' }, { column: 2 }],
    ['stray_cell', { 't.csv': 'id,a,b\n1,2,3\n2,2,3,SECRET\n' }, { row: 3 }],
    ['rounded_identifier', { 't.csv': 'id,a\n1,5\n2,7.28E+13\n' }, { row: 3, column: 2 }],
    ['spreadsheet_error', { 't.csv': 'id,a\n1,5\n2,#REF!\n' }, { row: 3, column: 2 }],
    ['invalid_type', { 't.jsonl': '{"id":1,"a":{"b":"SECRET"}}\n' }, { column: 2 }],
    ['invalid_name', { 'a b.csv': 'id,a\n1,2\n', 'a_b.csv': 'id,a\n1,2\n' }, { file: 'a_b.csv' }],
    [
      'missing_header',
      { 't.csv': 'SECRET,1980-01-02\nb,1981-01-02\n', 'u.csv': 'id,a\n1,2\n' },
      { row: 1 },
    ],
    [
      'missing_header',
      { 't.csv': 'John,Smith,SECRET\nMary,Jones,x\n', 'u.csv': 'id,a\n1,2\n' },
      { row: 1 },
    ],
    ['no_tables', { 'codings.csv': 'a,b\n1,2\n' }, {}],
  ])('%s is an error that shows no cell', async (code, files, place) => {
    const drafted = await draft(files);
    expect(drafted.errors).toMatchObject([{ code, ...place }]);
    expect(JSON.stringify(drafted)).not.toContain('SECRET');
  });
});

test('whatever is drafted loads the files that it came from, with their values', async () => {
  // prettier-ignore
  const pools = [
    ['1', '2', '3', '12', '-1', '999'], ['007', '7', '0'], ['1.5', '1.234', '1,5', '1,234', '2e-3', '10'],
    ['P1001', 'P1002', 'P1003', 'p1001'], ['true', 'False', 'TRUE'], ['Yes', 'yes', 'no', 'a  b', 'a b'],
    ['a|b', 'a', 'b', 'b|a', 'a|a', '|', '["a"]', '1|2', 'NA|a'], ['9007199254740993', '1.10', '-0', '+1'],
    ['2020-01-02', '03/04/2021', '13/04/2021', '04/13/2021', '1/1/21', '2020-01-02 10:00', '2020-1-2'],
    ['', 'NA', 'null', '.', '=1+1', "'=x", '"', 'é', 'line\nbreak', '#1'],
  ];
  const values = fc
    .tuple(
      fc
        .constantFrom(...pools)
        .chain((pool) => fc.shuffledSubarray(pool, { minLength: 1, maxLength: 3 })),
      fc.subarray(['', 'NA'], { maxLength: 1 }),
    )
    .map((parts) => parts.flat());
  // prettier-ignore
  const heading = fc.oneof(
    fc.constantFrom('patient_id', 'Patient ID', 'visit', 'sex', 'Sex', 'type', 'op', 'code', 'toString', '__proto__', 'dx_ingested_at', 'a_b', 'A b', 'field', '%'),
    fc.stringMatching(/^[a-cé][a-cA-C _.()-]{0,4}[a-c]$/),
  );
  const columns = fc.uniqueArray(fc.tuple(heading, values), {
    minLength: 1,
    maxLength: 5,
    selector: ([name]) => name,
  });
  const names = fc.constantFrom(
    'patients',
    'visits',
    'lab results',
    '1st',
    'x.data',
    'v1.2',
    'constructor',
    'données',
  );
  const tables = fc.uniqueArray(
    fc.tuple(names, columns, fc.integer({ min: 1, max: 20 }), fc.constantFrom('', 'P100')),
    { minLength: 1, maxLength: 3, selector: ([name]) => name },
  );

  await fc.assert(
    fc.asyncProperty(tables, fc.constantFrom(',', '\t'), async (given, delimiter: any) => {
      const grids = given.map(([name, columns, count, prefix]) => ({
        file: `${name}.csv`,
        header: ['id', ...columns.map(([heading]) => heading)],
        rows: times(count, (row) => [
          prefix + (row + 1),
          ...columns.map(([, cells]) => cells[row % cells.length]),
        ]),
      }));
      const text = ({ header, rows }) =>
        [header, ...rows].map((row) => csvLine(row, { mode: 'exact', delimiter })).join('');
      const { errors, entities, records } = await draft(
        Object.fromEntries(grids.map((grid) => [grid.file, text(grid)])),
      );
      expect(errors).toEqual([]);
      for (const { file, rows } of grids) {
        const { name, fields } = entities.find((entity) => entity.file === file)!;
        const stored = records.filter(({ type }) => type === name);
        const read = stored.map(({ properties }) =>
          fields.map((field) =>
            Object.hasOwn(properties, field.name) ? [properties[field.name]].flat().join('|') : '',
          ),
        );
        expect(read).toEqual(rows.map((row) => row.map((cell, at) => meaningOf(cell, fields[at]))));
      }
    }),
    { numRuns: 50 },
  );
});

function meaningOf(cell, { type, multi_select }: any) {
  if (type === 'string' || multi_select) return cell;
  if (['', 'NA', 'null', '.'].includes(cell)) return '';
  if (type === 'float') return String(Number(cell.replace(',', '.')));
  return type.startsWith('date')
    ? expect.stringMatching(/^202[01]-0[1-4]-[01][2-4]/)
    : cell.toLowerCase();
}
