import { buffer, text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import { DEFAULT_READ_LIMITS, Refusal } from '#contracts';
import { bufferSource, checkFile, openSheets } from '#tables';
import { csvLine } from '../csv/csv-lines.js';
import { workbookStream } from '../workbook/index.js';
import { markedWorkbook, reportCsv, reportJson } from './index.js';

const dictionary: any = {
  name: 'study',
  code_lists: { colours: { codes: ['Red', 'Green'].map((value, at) => ({ id: at + 1, value })) } },
  types: {
    tube: {
      key: ['id'],
      properties: {
        id: { type: 'string', required: true },
        label: { type: 'string' },
        count: { type: 'integer', minimum: 0 },
        volume: { type: 'number' },
        taken: { type: 'date' },
        colour: { type: 'code', list: 'colours' },
      },
    },
    rack: { key: ['code'], properties: { code: { type: 'string', required: true } } },
  },
};

const finding = (more = {}): any => ({
  code: 'invalid',
  severity: 'error',
  message: 'Bad.',
  ...more,
});
const from = (findings) => () => [findings];
const open = (name, content) =>
  openSheets(bufferSource(name, Buffer.from(content)), {}, DEFAULT_READ_LIMITS);
const load = (bytes) => new ExcelJS.Workbook().xlsx.load(bytes);
const valuesOf = (sheet) => sheet.getSheetValues().flatMap((row) => [Array.from(row).slice(1)]);
const summaryOf = (book) => valuesOf(book.worksheets[0]).flat().join('\n');

async function check(name, content, options = {}) {
  const opened = await open(name, content);
  const { tables, batches } = checkFile(opened, dictionary, options, {
    namedRules: {},
    options: [],
  });
  const [records, findings]: any[][] = [[], []];
  for await (const batch of batches()) {
    records.push(...batch.records);
    findings.push(...batch.findings);
  }
  findings.sort((a, b) => (a.position ?? 0) - (b.position ?? 0));
  const file = { name, tables, opened, dictionary, ...options };
  const errors = findings.filter(({ severity }) => severity === 'error');
  return {
    records,
    findings,
    errors: errors.map(({ code, field }) => `${code} ${field}`),
    marked: () => buffer(markedWorkbook(from(findings), file)),
  };
}

const markedBook = async (name, content) => load(await (await check(name, content)).marked());

describe('causes', () => {
  it('put errors first, then the commonest, each with its values and places', async () => {
    const csv = 'id,colour,count\n1,Gren,-1\n2,Gren,\n3,Blue,\n4,Red,NA\n';
    const report = await reportJson(from((await check('tube.csv', csv)).findings));
    expect(report).toMatchObject({ errors: 4, warnings: 1 });
    expect(report.causes).toMatchObject([
      {
        number: 1,
        field: 'colour',
        count: 3,
        values: [
          { value: 'Gren', count: 2, suggestion: 'Green' },
          { value: 'Blue', count: 1 },
        ],
        values_exact: true,
        places: [2, 3, 4].map((row) => ({ file: 'tube.csv', row, column: 'B' })),
      },
      { number: 2, field: 'count', severity: 'error' },
      { number: 3, field: 'count', severity: 'warning' },
    ]);
  });

  it('tell the rules of a field apart, but not its values', async () => {
    const outOfRange = (value, rule) =>
      finding({ code: 'out_of_range', position: 1, value, message: `age ${value} is ${rule}.` });
    const findings = [
      outOfRange('-1', 'below 0'),
      outOfRange('-2', 'below 0'),
      outOfRange('200', 'above 150'),
    ];
    expect((await reportJson(from(findings))).causes.map(({ count }) => count)).toEqual([2, 1]);
  });

  it('count every finding once, however many causes and values there are', async () => {
    const findings = Array.from({ length: 6000 }, (_, position) =>
      position % 2
        ? finding({ position, field: `field ${position}` })
        : finding({ position, field: 'one', value: position % 4 ? `rare ${position}` : 'common' }),
    );
    const { errors, causes } = await reportJson(from(findings));
    expect(causes).toHaveLength(1001);
    expect([errors, causes.reduce((sum, { count }) => sum + count, 0)]).toEqual([6000, 6000]);
    expect(causes[0]).toMatchObject({ field: 'one', count: 3000, values_exact: false });
    expect(causes[0].values[0]).toEqual({ value: 'common', count: 1500 });
    expect(causes[1].message).toMatch(/^Further findings/);
  });
});

describe('the CSV report', () => {
  it('has a line for each finding, with formulas escaped and numbers not', async () => {
    const { findings } = await check('tube.csv', 'id,count\n1,=1+1\n2,-5\n3,@x\n');
    const lines = parse(await text(reportCsv(from(findings))), { bom: true, columns: true });
    expect(lines).toMatchObject([
      { cause: '1', count: '2', cell: 'B2', value: "'=1+1", record: 'id: 1' },
      { cause: '2', count: '1', cell: 'B3', value: '-5' },
      { cause: '1', count: '2', cell: 'B4', value: "'@x" },
    ]);
  });
});

describe('the marked workbook', () => {
  it('keeps each cell in its place, and marks and explains the bad ones', async () => {
    const book = await markedBook('a.csv', 'Tubes\n\nid,count,colour\n007,5,Red\n101,x,Gren\n');
    expect(book.worksheets.map(({ name }) => name)).toEqual(['#summary', 'tube']);
    expect(summaryOf(book)).toContain('a.csv has 2 errors and 2 warnings.');
    const sheet = book.worksheets[1];
    expect(valuesOf(sheet)).toEqual([
      ['Tubes'],
      ['id', 'count', 'colour', '#problems'],
      ['007', 5, 'Red'],
      ['101', 'x', 'Gren', expect.stringMatching(/^B: .*"x".* \| C: .*"Green"/)],
    ]);
    expect(sheet.getCell('C5')).toMatchObject({
      fill: { fgColor: { argb: 'FFFFC7CE' } },
      note: { texts: [{ text: expect.stringContaining('"Green"') }] },
    });
    expect(sheet.getCell('C4').note).toBeUndefined();
  });

  it('gives the records of the original once it is corrected in another program', async () => {
    const book = await markedBook('tube.csv', 'id,count,colour\n007,5,Red\n101,6,Gren\n');
    book.worksheets[1].getCell('C3').value = 'Green';
    const corrected = await check('report.xlsx', await book.xlsx.writeBuffer());
    expect(corrected.findings).toEqual([]);
    const clean = await check('tube.csv', 'id,count,colour\n007,5,Red\n101,6,Green\n');
    expect(corrected.records).toEqual(clean.records);
    // The old messages go, and their column is used again.
    const again = await load(await corrected.marked());
    expect(valuesOf(again.worksheets[1]).map((row) => row[3])).toEqual([
      '#problems',
      undefined,
      undefined,
    ]);
  });

  const cell = (...texts) => fc.constantFrom('', ...texts);
  const rows = fc.array(
    fc.tuple(
      cell('007', '101', '=A1', "'=A1", '="01"', '-', ' a ', '7.28E+13', '100000000000', 'a\nb'),
      cell('0', '12', '-3', '007', '1.0', 'x', 'NA', '9007199254740993', '100000000000'),
      cell('1.5', '1.50', '1,5', '1,250', '0.1', '1e3', '-0', '0.12345678901234567'),
      cell('2021-03-04', '03/04/2021', '25/04/2021', '2021-02-30', '44000'),
      cell('Red', 'green', 'Gren'),
    ),
    { minLength: 1, maxLength: 6 },
  );
  const HEADINGS = ['id', 'label', 'count', 'volume', 'taken', 'colour'];
  const asNumber = (text) => (String(Number(text)) === text ? Number(text) : text);
  const SAVINGS = {
    'tube.csv': (table) => table.map((row) => csvLine(row, { mode: 'exact' })).join(''),
    'semicolons.csv': (table) =>
      table.map((row) => row.map((text) => `"${text.replaceAll('"', '""')}"`).join(';')).join('\n'),
    'tube.jsonl': ([headings, ...table]) =>
      table
        .map((row) => row.map((text, at) => [headings[at], asNumber(text)]))
        .map((entries) => JSON.stringify(Object.fromEntries(entries)))
        .join('\n'),
    'tube.xlsx': (table) =>
      buffer(workbookStream([{ name: 'Sheet1', rows: [table.map((row) => row.map(asNumber))] }])),
  };

  it.each(Object.keys(SAVINGS))('is read just as %s was', async (name) => {
    await fc.assert(
      fc.asyncProperty(rows, fc.boolean(), async (table, literal) => {
        const content = await SAVINGS[name]([
          HEADINGS,
          ...table.map((row, at) => [`0${at}`, ...row]),
        ]);
        const first = await check(name, content, { literal });
        const second = await check('report.xlsx', await first.marked(), { literal });
        expect(second.errors).toEqual(first.errors);
        expect(second.records).toEqual(first.records);
      }),
      { numRuns: 12 },
    );
  });

  it('marks each sheet with its own findings, and leaves out what was not read', async () => {
    const sheets = [
      {
        name: 'Tubes',
        rows: [
          [
            ['id', 'count'],
            ['1', 2],
            ['2', 'x'],
          ],
        ],
      },
      { name: 'names', hidden: true, rows: [[['id'], ['secret']]] },
      {
        name: 'rack',
        rows: [
          [
            ['code', 'shelf'],
            ['A', 'top'],
          ],
        ],
      },
    ];
    const book = await markedBook('a.xlsx', await buffer(workbookStream(sheets)));
    const noted = book.worksheets.map((sheet) => {
      const cells: string[] = [];
      sheet.eachRow((row) => row.eachCell(({ note, address }) => note && cells.push(address)));
      return [sheet.name, ...cells];
    });
    expect(noted).toEqual([['#summary'], ['Tubes', 'B3'], ['rack', 'B1']]);
  });

  it('has only so many notes, and says so', async () => {
    const lines = Array.from({ length: 2001 }, (_, at) => `${at},x\n`);
    const book = await markedBook('tube.csv', `id,count\n${lines.join('')}`);
    const sheet = book.worksheets[1];
    expect(sheet.getCell('B2001').note).toBeDefined();
    expect(sheet.getCell('B2002').note).toBeUndefined();
    expect(sheet.getCell('C2002').value).toContain('"x"');
    expect(summaryOf(book)).toContain('Only the first 2,000');
  });

  it.each([
    ['a value that no cell can hold', `id,label\n1,${'x'.repeat(40_000)}\n`],
    ['rows that could not be read', 'id,label\n1,a\n2,"b\n3,c\n'],
  ])('cannot be uploaded without %s', async (_, csv) => {
    const marked = await (await check('tube.csv', csv)).marked();
    expect(
      valuesOf((await load(marked)).worksheets[1])
        .at(-1)
        .at(-1),
    ).toContain('Correct the original file');
    expect((await check('report.xlsx', marked)).errors).not.toEqual([]);
  });

  const sheetOf = (rows) => ({
    name: 'a.csv',
    tables: [{ file: 'a.csv', offset: 0, headerRow: 1, columns: [] }],
    opened: { notes: [], sheets: [{ file: 'a.csv', name: 'a', format: 'delimited', rows }] },
  });

  it.each<[string, any]>([
    ['The submission has 1 error', undefined],
    ['Only a submitter', { ...sheetOf(() => [[{ number: 1, cells: ['a'] }]]), withheld: true }],
    ['no longer kept', { name: 'a.csv', tables: [] }],
    [
      'more columns than a sheet holds',
      sheetOf(() => [[{ number: 1, cells: Array(16_384).fill('a') }]]),
    ],
  ])('lists the findings where it has no table to mark: %s', async (remark, file) => {
    const findings = [finding({ position: 3, value: '=A1' })];
    const book = await load(await buffer(markedWorkbook(from(findings), file)));
    expect(summaryOf(book)).toContain(remark);
    expect(book.worksheets[1].name).toBe('#findings');
    expect(valuesOf(book.worksheets[1])[1]).toEqual(expect.arrayContaining([3, '=A1', 'Bad.']));
  });

  it('fails, and is not cut short, when the store is away or the work is stopped', async () => {
    const away = new Refusal('unavailable', 'service_unavailable', 'Away.');
    const failing: any = sheetOf(() => {
      throw away;
    });
    await expect(buffer(markedWorkbook(from([]), failing))).rejects.toBe(away);
    const file: any = sheetOf(() => [[{ number: 1, cells: ['a'] }]]);
    const stop = () => Promise.reject(new Error('Stopped.'));
    await expect(buffer(markedWorkbook(from([]), file, stop))).rejects.toThrow('Stopped.');
  });
});
