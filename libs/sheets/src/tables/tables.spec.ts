import { buffer, text } from 'node:stream/consumers';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import { biobankDictionary, biobankRules } from '#biobank';
import { compileGenomics } from '#gdc';
import { sourceOf, unzipped, uploaded } from '../../../../test/support/exported-files.js';
import { RECORD_FORMATS, exportFile, templateFile } from './index.js';

const dictionaryOf = (types, more: any = { dataset: { main: Object.keys(types)[0] } }): any => ({
  name: 'study',
  version: '1.0.0',
  types,
  code_lists: {
    answer: {
      codes: [
        { id: 1, value: '-1', label: 'Unknown', sort_order: 2 },
        { id: 2, value: '7', label: 'Seven', sort_order: 1 },
      ],
    },
    site: { codes: [{ id: 1, value: '007', label: '=North' }] },
  },
  ...more,
});
const keyed = (properties = {}, key = 'id', more = {}) => ({
  key: [key],
  properties: { [key]: { type: 'string', required: true }, ...properties },
  ...more,
});

const study = dictionaryOf({
  person: keyed({
    note: { type: 'string' },
    count: { type: 'integer' },
    height: { type: 'number', units: 'cm', description: 'Standing.' },
    born: { type: 'date' },
    seen: { type: 'date_time' },
    alive: { type: 'boolean' },
    site: { type: 'string', list: 'site' },
    children: { type: 'integer', list: 'answer', sparse: true },
    answers: { type: 'integer', list: 'answer', many: {} },
    tags: { type: 'string', many: {} },
  }),
  reading: { key: [], properties: { value: { type: 'string' } } },
});

const graphOf = (dialect) =>
  dictionaryOf(
    {
      aliquot: keyed(
        {
          note: { type: 'string' },
          days: { type: 'integer' },
          seen: { type: 'date_time' },
          either: { type: 'string', or: [{ type: 'number' }] },
          tags: { type: 'string', many: {} },
        },
        'submitter_id',
        {
          links: {
            samples: { target: 'sample', backref: 'aliquots', multiplicity: 'many_to_many' },
          },
        },
      ),
      sample: keyed({}, 'submitter_id'),
    },
    { graph: { dialect, schemas_hash: '' } },
  );

const AWKWARD = [
  '007',
  '=1+1',
  "'=1",
  '-5',
  '+4',
  '@a',
  '="7"',
  'NA',
  'null',
  'TRUE',
  '2021-03-04',
  '["a"]',
  'a,b',
  'a;b',
  'a"b',
  'a\tb',
  'a|b',
  'é中😀',
  'json:"a"',
  '_x0041_',
  '1e5',
];
const anyText = fc.oneof(fc.constantFrom(...AWKWARD), fc.string());
const trimmed = anyText.map((each) => each.trim()).filter(Boolean);
const moment = fc
  .date({ min: new Date('1850-01-01'), max: new Date('2100-01-01'), noInvalidDate: true })
  .map((date) => date.toISOString());
const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value || 0);
const some = (fields) =>
  fc.array(fc.record(fields, { requiredKeys: [], noNullPrototype: true }), {
    minLength: 1,
    maxLength: 12,
  });

async function workbookOf({ content }) {
  // It would make an object for each of the million cells that a validation covers.
  return new ExcelJS.Workbook().xlsx.load((await buffer(content)) as any, {
    ignoreNodes: ['dataValidations'],
  });
}
const namesOf = (workbook) => workbook.worksheets.map(({ name }) => name);
const rowsOf = (sheet) =>
  sheet
    .getSheetValues()
    .slice(1)
    .map((row) => row.slice(1));

/** A workbook with the rows typed into it, as another program saves it. */
async function filledIn(template, rows) {
  const workbook = await workbookOf(template);
  for (const [name, values] of Object.entries<any>(rows)) {
    const sheet: any = workbook.getWorksheet(name);
    sheet.addRow(rowsOf(sheet)[0].map((heading) => values[heading]));
  }
  return { extension: 'xlsx', content: [Buffer.from(await workbook.xlsx.writeBuffer())] };
}

describe.each(RECORD_FORMATS)('an export as %s', (format) => {
  const again = async (dictionary, records) =>
    uploaded(await exportFile(sourceOf(dictionary, records), format), dictionary);

  test('of a dataset uploads again to the same records', () => {
    const people = some({
      note: fc.oneof(trimmed, fc.constant('a\nb')),
      count: fc.oneof(fc.maxSafeInteger(), fc.constant('-9223372036854775808')),
      height: fc.oneof(double, fc.constant(1.234)),
      born: moment.map((each) => each.slice(0, 10)),
      seen: moment.map((each) => each.replace(/\.000Z/, 'Z').replace(/(\.\d{3})Z/, '$1000Z')),
      alive: fc.boolean(),
      site: fc.constant('007'),
      children: fc.integer({ min: -1, max: 9 }),
      answers: fc.shuffledSubarray([-1, 7], { minLength: 1 }),
      tags: fc.uniqueArray(
        trimmed.filter((each) => !each.includes('|')),
        { minLength: 1, maxLength: 3 },
      ),
    });
    return fc.assert(
      fc.asyncProperty(people, trimmed, async (given, value) => {
        const records = [
          ...given.map((each, index) => ({
            type: 'person',
            properties: { id: `00${index}`, ...each },
          })),
          ...Array(2).fill({ type: 'reading', properties: { value } }),
        ];
        expect(await again(study, records)).toEqual({ records, findings: [] });
      }),
      { numRuns: 8 },
    );
  });

  test('of a graph uploads again to the same values', () => {
    const someText = fc.oneof(anyText, fc.constant(''));
    const aliquots = some({
      note: fc.oneof(someText, fc.constant(' padded ')),
      days: fc.maxSafeInteger(),
      seen: fc.constantFrom('2021-03-04T10:30:00+02:00', '2021-03-04'),
      either: fc.oneof(someText, double),
      tags: fc.array(anyText, { maxLength: 3 }),
    });
    return fc.assert(
      fc.asyncProperty(aliquots, fc.constantFrom('gdc', 'gen3'), async (given, dialect) => {
        const records = given.map((each, index) => ({
          type: 'aliquot',
          properties: { submitter_id: `a${index}`, ...each },
        }));
        expect(await again(graphOf(dialect), records)).toEqual({ records, findings: [] });
      }),
      { numRuns: 8 },
    );
  });

  test('names parents by their keys, in columns of their own where a key holds the separator', async () => {
    const samples = ['s1', 's|2'].map((id) => ({
      id,
      type: 'sample',
      properties: { submitter_id: id },
    }));
    const properties = { submitter_id: 'a', samples: samples.map(({ id }) => ({ id })) };
    const { records } = await again(graphOf('gdc'), [{ type: 'aliquot', properties }, ...samples]);
    expect(records.map(({ type }) => type)).toEqual(['sample', 'sample', 'aliquot']);
    expect(records[2].properties.samples).toEqual([
      { submitter_id: 's1' },
      { submitter_id: 's|2' },
    ]);
  });

  test('fails where its records do', async () => {
    const source = sourceOf(study, [{ type: 'person', properties: { id: 'a' } }]);
    const whole = source.pagesOf('person');
    source.pagesOf = () =>
      function* (need) {
        yield* whole();
        if (need === 'all') throw new Error('Lost');
      };
    await expect(buffer((await exportFile(source, format)).content as any)).rejects.toThrow('Lost');
  });
});

describe('an export', () => {
  const person = {
    id: '007',
    note: '=1+1',
    count: -5,
    height: 0.1 + 0.2,
    born: '2021-03-04',
    alive: true,
  };
  const source = sourceOf(study, [{ type: 'person', properties: person }]);

  test('keeps text from becoming a formula, and numbers as numbers', async () => {
    const csv = await exportFile(source, 'csv', ['person']);
    expect((await text(csv.content as any)).split('\r\n')[1]).toBe(
      "007,'=1+1,-5,0.30000000000000004,2021-03-04,,true,,,,",
    );
    const [, cells] = rowsOf((await workbookOf(await exportFile(source, 'xlsx'))).worksheets[0]);
    expect(cells).toEqual(['007', '=1+1', -5, 0.1 + 0.2, new Date('2021-03-04'), undefined, true]);
    const lines = await text((await exportFile(source, 'jsonl')).content as any);
    expect(JSON.parse(lines)).toEqual({ type: 'person', properties: person });
  });

  test('has rows name their type where they will run on to another sheet', async () => {
    const file = await exportFile({ ...source, totals: { person: 1_048_576 } }, 'xlsx');
    expect(rowsOf((await workbookOf(file)).worksheets[0]).map(([first]) => first)).toEqual([
      'type',
      'person',
    ]);
  });

  test('refuses a value that is too long for Excel before it starts', async () => {
    const long = sourceOf(study, [{ type: 'reading', properties: { value: 'x'.repeat(32_768) } }]);
    await expect(exportFile(long, 'xlsx')).rejects.toThrow(/reading\.value does not fit/);
  });
});

describe('a template', () => {
  test('marks, formats and explains its columns', async () => {
    const workbook = await workbookOf(templateFile(study, 'xlsx'));
    expect(namesOf(workbook)).toEqual(['person', 'reading', '#guide', '#codes', '#lists']);
    const person = workbook.getWorksheet('person')!;
    expect(rowsOf(person)[0].slice(0, 2)).toEqual(['id *', 'note']);
    expect(['A', 'C', 'E', 'J'].map((column) => person.getColumn(column).numFmt)).toEqual([
      '@',
      '0',
      'yyyy-mm-dd',
      '@',
    ]);
    expect(rowsOf(workbook.getWorksheet('#guide'))[4].filter(Boolean)).toEqual([
      'person',
      'height',
      'A number.',
      'cm',
      'Standing.',
    ]);
    expect(rowsOf(workbook.getWorksheet('#codes')).slice(1)).toEqual([
      ['site', '007', '=North'],
      ['answer', '7', 'Seven'],
      ['answer', '-1', 'Unknown'],
    ]);
    expect(rowsOf(workbook.getWorksheet('#lists')).flat()).toEqual([
      true,
      false,
      '007',
      7,
      -1,
      '7',
      '-1',
    ]);
  });

  test('offers lists, and enforces only those that hold all that a cell may', async () => {
    const xml = (await unzipped(templateFile(study, 'xlsx')))['xl/worksheets/sheet1.xml'];
    const rules = ['C', 'G', 'H', 'I', 'J'].map(
      (column) => xml.match(`<dataValidation [^>]*sqref="${column}2:`)[0],
    );
    expect(
      rules.map((rule) => [/type="(\w+)"/.exec(rule)![1], rule.includes('showErrorMessage')]),
    ).toEqual([
      ['whole', true],
      ['list', true],
      ['list', true],
      ['list', false],
      ['list', false],
    ]);
    expect(rules[3]).toContain('-1: Unknown');
  });

  test('uploads as it is, with the sheets that were left empty', async () => {
    const sample = {
      'individual_reference_id *': '007',
      'barcode *': 'B1',
      'date_created *': new Date('2020-03-01'),
      'material_type *': 'DNA',
      'storage_temperature *': 'Other',
      age_at_donation: 50,
    };
    const file = await filledIn(templateFile(biobankDictionary, 'xlsx'), { sample });
    expect(await uploaded(file, biobankDictionary, biobankRules)).toMatchObject({
      records: [
        { type: 'sample', properties: { individual_reference_id: '007', age_at_donation: 'P50Y' } },
      ],
      findings: [],
    });
  });

  test('of a graph asks for links, and its empty tables hold no fault', async () => {
    const { dictionary } = compileGenomics();
    const header = await text(templateFile(dictionary, 'tsv', ['case']).content as any);
    expect(header).toMatch(/^\uFEFFsubmitter_id\tprojects\.code\t/);
    for (const format of ['xlsx', 'csv'] as const) {
      const { findings } = await uploaded(templateFile(dictionary, format), dictionary);
      expect(findings.map(({ code }) => code)).toEqual(['no_rows']);
    }
    expect(() => templateFile(dictionary, 'csv', ['project'])).toThrow(/has no table/);
    expect(() => templateFile(dictionary, 'csv', ['cse'])).toThrow(/Did you mean "case"/);
  });

  test('tells apart types whose names Excel cuts to the same', async () => {
    const [first, second] = ['a', 'b'].map((end) => 'x'.repeat(31) + end);
    const dictionary = dictionaryOf({ [first]: keyed(), [second]: keyed() });
    const row = { 'type *': second, 'id *': '1' };
    const file = await filledIn(templateFile(dictionary, 'xlsx'), {
      [`${'x'.repeat(27)} (2)`]: row,
    });
    const records = [{ type: second, properties: { id: '1' } }];
    expect(await uploaded(file, dictionary)).toEqual({ records, findings: [] });
    const exported = await exportFile(sourceOf(dictionary, records), 'xlsx');
    expect(await uploaded(exported, dictionary)).toEqual({ records, findings: [] });
  });

  test('that is wider than Excel is refused at once, and is made as CSV', async () => {
    const fields = Array.from({ length: 16_384 }, (_, index) => [`f${index}`, { type: 'string' }]);
    const wide = dictionaryOf({ person: keyed(Object.fromEntries(fields)) });
    expect(() => templateFile(wide, 'xlsx')).toThrow(/person does not fit.*CSV/);
    await expect(exportFile(sourceOf(wide, []), 'xlsx')).rejects.toThrow(/person does not fit/);
    expect((await text(templateFile(wide, 'csv').content as any)).split(',')).toHaveLength(16_385);
  });
});
