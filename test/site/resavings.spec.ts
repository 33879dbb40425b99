import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { biobankDictionary, biobankRules } from '#biobank';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { checkFileSet } from '#loader';
import { bufferSource, checkFile, openSheets } from '#tables';
import { RESAVINGS, delimited, workbook } from '../support/resavings.js';
import { cohortWith, zipOf } from '../support/uploads.js';

const SAMPLES = readFileSync('examples/samples.csv', 'utf8');
const DEFINITION = ['data_dictionary.csv', 'codings.csv', 'entity_dictionary.csv'];

const open = (name, file, options) =>
  openSheets(bufferSource(name, Buffer.from(file)), options, DEFAULT_READ_LIMITS);

async function gather(check) {
  const [records, findings]: any[][] = [[], []];
  for await (const batch of check.batches()) {
    records!.push(...batch.records);
    findings!.push(...batch.findings);
  }
  const errors = findings!.filter(({ severity }) => severity === 'error');
  return {
    records: records!,
    errors,
    codes: findings!.map(({ code }) => code),
    dictionary: check.dictionary,
  };
}

async function readSamples(file, options = {}) {
  const opened = await open('table', file, options);
  const setup = { namedRules: biobankRules, options: [] };
  return gather(checkFile(opened, biobankDictionary, { type: 'sample', ...options }, setup));
}

async function readSet(files, options = {}, official: any = undefined) {
  const opened = await open('set.zip', await zipOf(files), options);
  return gather(await checkFileSet(opened, options, () => Promise.resolve(official)));
}

describe('an ordinary re-saving gives the same records', () => {
  let samples, cohort;
  beforeAll(async () => {
    samples = await readSamples(SAMPLES);
    cohort = await readSet(cohortWith());
  });

  test('as the clean files, which give no finding', () => {
    expect([samples.records.length, cohort.records.length, samples.codes, cohort.codes]).toEqual([
      20,
      166,
      [],
      [],
    ]);
    expect(samples.records[6].properties).toMatchObject({
      barcode: '007',
      collection_name: 'Zürich asthma study',
    });
  });

  test.each(Object.entries(RESAVINGS))('%s', async (kind, { save, warns, onlyData }) => {
    const sheet = await readSamples(await save(parse(SAMPLES)));
    expect([sheet.errors, sheet.records]).toEqual([[], samples.records]);
    if (kind.includes('zip from')) return;

    const files = {};
    for (const [name, text] of Object.entries(cohortWith()))
      files[name] = onlyData && DEFINITION.includes(name) ? text : await save(parse(text));
    const set = await readSet(files);
    expect([set.errors, set.dictionary, set.records]).toEqual([
      [],
      cohort.dictionary,
      cohort.records,
    ]);
    if (warns) expect([...sheet.codes, ...set.codes]).toContain(warns);
  });

  test("the example workbook's samples, and a file set as one workbook", async () => {
    const book = await readSamples(readFileSync('examples/biobank.xlsx'));
    expect(book.records).toEqual(samples.records);
    const sheets = Object.entries(cohortWith()).map(([name, text]) => [
      name.slice(0, -4),
      parse(text),
    ]);
    const set = await readSet({ 'cohort.xlsx': await workbook(Object.fromEntries(sheets)) });
    expect([set.codes, set.records]).toEqual([[], cohort.records]);
  });
});

describe('a value that could be misread', () => {
  /** One field of a dataset, in a column of its own beside the key. */
  async function readColumn(type, written, options = {}, save: any = delimited) {
    const coding = type === 'coded' ? 'string,,answer' : `${type},,`;
    const { records, errors } = await readSet(
      {
        'data_dictionary.csv': `entity,name,type,primary_key_type,coding_name\nt,id,integer,global,\nt,v,${coding}\n`,
        ...(type === 'coded' && {
          'codings.csv': 'coding_name,code,meaning\nanswer,Yes,Agrees\nanswer,yes,Nods\n',
        }),
        't.csv': await save([['id', 'v'], ...written.map((cell, at) => [`${at}`, cell])]),
      },
      options,
    );
    return errors.length > 0
      ? errors.map(({ row, message }) => `${row}: ${message}`).join('\n')
      : records.map(({ properties }) => properties.v);
  }
  const inWorkbook = (table) => workbook({ t: table });

  test.each([
    [
      'date',
      ['03/04/2021'],
      /^2: .*2021-04-03 or 2021-03-04.*--date-order/,
      { date_order: 'mdy' },
      ['2021-03-04'],
    ],
    [
      'date',
      ['13/04/21'],
      /two digits.*--years-from/,
      { years_from: 1950, date_order: 'dmy' },
      ['2021-04-13'],
    ],
    ['float', ['1,250'], /1250 or 1.250.*--decimal/, { decimal: 'comma' }, [1.25]],
    [
      'coded',
      ['YES', 'yes'],
      /^2: .*"Yes" and "yes".*--value[^\n]*$/,
      { value: ['v:YES=Yes'] },
      ['Yes', 'yes'],
    ],
    ['string', ['7.28E+13'], /identifier.*rounded.*--literal/, { literal: true }, ['7.28E+13']],
    ['float', ['#DIV/0!'], /spreadsheet's error.*--missing/, { missing: ['#DIV/0!'] }, [undefined]],
  ])('%s %j names the option that settles it', async (type, written, message, options, values) => {
    expect(await readColumn(type, written)).toMatch(message);
    expect(await readColumn(type, written, options)).toEqual(values);
  });

  test('is settled by any other cell of its column, but not by two that disagree', async () => {
    expect(await readColumn('date', ['03/04/2021', '13/04/2021'])).toEqual([
      '2021-04-03',
      '2021-04-13',
    ]);
    expect(await readColumn('float', ['1,250', '2,5'])).toEqual([1.25, 2.5]);
    expect(await readColumn('float', ['1,250', '2.5'])).toEqual([1250, 2.5]);
    expect(await readColumn('date', ['03/04/2021', '13/04/2021', '04/13/2021'])).toMatch(
      /both kinds/,
    );
  });

  test('is reported where a spreadsheet has changed it', async () => {
    expect(await readColumn('string', [72800000000000], {}, inWorkbook)).toMatch(/rounded/);
    expect(await readColumn('string', [new Date('2021-03-01')], {}, inWorkbook)).toMatch(
      /date cell/,
    );
    expect(await readColumn('float', ['1.250'], {}, inWorkbook)).toMatch(/--decimal/);
    expect(await readColumn('date', ['2024-02-29', '2023-02-29'])).toMatch(/^3: .*calendar/);
    expect(await readColumn('float', ['25%'])).toMatch(/percentage/);
    expect(await readColumn('date', ['44259'])).toMatch(/may mean 2021-03-04/);
  });

  test('is never a number or a date where the dictionary says text', async () => {
    const text = fc.stringMatching(/^[0-9][0-9/.,e-]{0,10}$/);
    await fc.assert(
      fc.asyncProperty(fc.array(text, { minLength: 1 }), async (written) => {
        expect(await readColumn('string', written)).toEqual(written);
      }),
      { numRuns: 25 },
    );
  });

  test('a whole number that may be a thousand gets a warning', async () => {
    const { records, codes } = await readSet({
      'data_dictionary.csv': 'entity,name,type,primary_key_type\nt,id,integer,global\n',
      't.csv': 'id\n1.000\n',
    });
    expect([records[0].properties.id, codes]).toEqual([1, ['number_spelling']]);
  });

  test('a first row of small numbers is not taken for units', async () => {
    const { records } = await readSet({
      'data_dictionary.csv': 'entity,name,type,primary_key_type\nt,id,integer,global\nt,v,float,\n',
      't.csv': 'id,v\n-1,\n',
    });
    expect(records).toMatchObject([{ properties: { id: -1 } }]);
  });
});

describe('a code that a spreadsheet may have changed', () => {
  const DAY = new Date('2021-01-02');

  async function readCode(codes, cell, options = {}, coding = 'c') {
    const read = await readSet(
      {
        'data_dictionary.csv': `entity,name,type,primary_key_type,coding_name\nt,id,integer,global,\nt,v,string,,${coding}\n`,
        'codings.xlsx': await workbook({
          codings: [
            ['coding_name', 'code', 'meaning'],
            ...codes.map((code) => [coding, code, code]),
          ],
        }),
        't.xlsx': await workbook({
          t: [
            ['id', 'v'],
            [1, cell],
          ],
        }),
      },
      options,
      { codes: [] },
    );
    return read.errors[0]?.message ?? [read.records[0].properties.v, ...read.codes];
  }

  test.each([
    [['1', '2'], 1, ['1']],
    [['01', '02'], 1, ['01', 'code_spelling']],
    [['1', '01'], '1', ['1']],
    [[DAY], DAY, ['2021-01-02', 'date_as_code', 'date_as_value']],
  ])('among %j, %j is read', async (codes, cell, read) => {
    expect(await readCode(codes, cell)).toEqual(read);
  });

  test.each([
    [['1', '01'], 1, /"1" and "01".*zeros.*--value/],
    [['1.1', '1.10'], 1.1, /"1.1" and "1.10"/],
    [['007', '1'], '7', /may be "007" without the zeros/],
    [['7'], '007', /is not on the list\./],
    [['1-2'], DAY, /date cell/],
    [['72812345678901'], '7.28E+13', /rounded/],
    [['7.28E+13'], '7.28E+13', /^The code .*rounded.*--literal/],
  ])('among %j, %j is refused with its cause', async (codes, cell, message) => {
    expect(await readCode(codes, cell)).toMatch(message);
  });

  test('is taken as it stands on request', async () => {
    expect(await readCode(['1', '01'], 1, { literal: true })).toEqual(['1']);
    expect(await readCode(['7.28E+13'], '7.28E+13', { literal: true })).toEqual(['7.28E+13']);
  });

  test('an ICD code needs no warning for its dot, but must not be an open number', async () => {
    const readIcd = (cell) => readCode(['2501', '25010', '0389'], cell, {}, 'icd9cm:2015');
    expect(await readIcd('250.10')).toEqual(['25010']);
    expect(await readIcd(38.9)).toEqual(['0389', 'code_spelling']);
    expect(await readIcd(250.1)).toMatch(/"2501" and "25010"/);
  });
});

describe('a table that is not what it seems', () => {
  const [header, first] = SAMPLES.split('\n');

  test.each([
    ['an unknown column', SAMPLES.replace('barcode', 'barcod'), 'unknown_column'],
    ['a missing column', SAMPLES.replace('barcode', '#barcode'), 'missing_column'],
    ['one column twice', SAMPLES.replace('collection_name', 'Bar Code'), 'duplicate_column'],
    ['no header', `${first}\n`, 'missing_header'],
    ['no rows', `${header}\n`, 'no_rows'],
    ['a comma that is not quoted', SAMPLES.replaceAll('"', ''), 'stray_cell'],
    ['a row of units', SAMPLES.replace('\n', `\n${','.repeat(12)}-,,year\n`), 'units_row'],
    ['a row of totals', `${SAMPLES}Total,20\n`, 'totals_row'],
    ['a row twice', `${SAMPLES}${first}\n`, 'duplicate_record'],
    ['a comma that shifts only empty cells out', `${header}\n${first},\n`, 'long_row'],
    ['a row that is cut off', SAMPLES.slice(0, -6), 'short_row'],
  ])('%s is named', async (_, file, code) => {
    expect((await readSamples(file)).codes).toContain(code);
  });

  test('damage to any byte gives findings or records, and never a crash', async () => {
    const clean = Buffer.from(SAMPLES);
    const damage = fc.array(
      fc.tuple(fc.nat(clean.length - 1), fc.constantFrom(...Buffer.from('",;\n\r\0#=\'é'))),
      { maxLength: 6 },
    );
    await fc.assert(
      fc.asyncProperty(damage, async (changes) => {
        const file = Buffer.from(clean);
        for (const [at, byte] of changes) file[at] = byte;
        const read = await readSamples(file).catch((error) => ({
          records: [],
          codes: [error.kind && error.code],
        }));
        expect(read.records.length === 20 || read.codes.some(Boolean)).toBe(true);
      }),
    );
  });
});
