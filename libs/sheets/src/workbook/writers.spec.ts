import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { bufferSource, openSheets, textOf } from '#tables';
import { csvLine, csvStart, withoutFormulaEscape } from '../csv/csv-lines.js';
import { clipped, EXCEL_LIMITS, legalSheetName, workbookStream } from './index.js';

const PIECES = [...'=+-@\'",;\t\r\n <&_aé0\u0001\uFEFF\uFFFF', '😀', '_x0041_', 'x000D', ']]>'];
const awkward = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 8 });
const tables = fc.array(fc.array(awkward, { minLength: 3, maxLength: 3 }), { minLength: 1 });

const bytesOf = (sheets) => buffer(workbookStream(sheets));
const inExcelJs = async (sheets) =>
  new ExcelJS.Workbook().xlsx.load((await bytesOf(sheets)) as any);

async function inOurReader(sheets) {
  const source = bufferSource('book.xlsx', await bytesOf(sheets));
  const read: Record<string, any[]> = {};
  for (const sheet of (await openSheets(source, {}, DEFAULT_READ_LIMITS)).sheets) {
    read[sheet.name] = [];
    for await (const rows of sheet.rows()) read[sheet.name].push(...rows);
  }
  return read;
}

async function cellsOf(...values) {
  const { worksheets } = await inExcelJs([{ name: 'a', rows: [[values]] }]);
  return values.map((_, index) => worksheets[0].getCell(1, index + 1));
}

describe('CSV', () => {
  it.each([',', '\t'] as const)('keeps every text exactly, split by %j', (delimiter) => {
    fc.assert(
      fc.property(tables, (rows) => {
        const text = rows.map((row) => csvLine(row, { mode: 'exact', delimiter })).join('');
        expect(parse(text, { delimiter, bom: true, record_delimiter: '\r\n' })).toEqual(rows);
      }),
    );
  });

  it('starts no text for people like a formula, and the escape can be undone', () => {
    const dialect = { mode: 'people' } as const;
    fc.assert(
      fc.property(tables, (rows) => {
        const text = csvStart(dialect) + rows.map((row) => csvLine(row, dialect)).join('');
        const read = parse(text, { bom: true, delimiter: [',', ';', '\t'] });
        expect(read.flat().filter((field) => /^[=+\-@\t\r]/.test(field))).toEqual([]);
        expect(read.map((row) => row.map(withoutFormulaEscape))).toEqual(rows);
      }),
    );
  });

  it('leaves numbers as they are, and keeps a row of one empty field', () => {
    const values = [-5, { kind: 'number', text: '-9007199254740993' } as const, '-5', null];
    expect(csvLine(values, { mode: 'people' })).toBe("-5,-9007199254740993,'-5,\r\n");
    expect(csvLine([''], { mode: 'exact' })).toBe('""\r\n');
  });
});

describe('a workbook', () => {
  it('gives our reader every text back', async () => {
    await fc.assert(
      fc.asyncProperty(tables, async (table) => {
        const rows = table.map((row) => ['start', ...row, 'end']);
        const { a } = await inOurReader([{ name: 'a', rows: [rows] }]);
        expect(a.map(({ cells }) => cells)).toEqual(rows);
      }),
      { numRuns: 25 },
    );
  });

  it('gives another reader text as text, and numbers as numbers', async () => {
    const texts = ['=1+1', '+44 20', '-x', '@SUM(A1)', '007', ' a\nb ', '<&>"😀'];
    const numbers = fc.sample(fc.tuple(fc.integer(), fc.nat(5)), 200).map(([n, e]) => n / 10 ** e);
    const cells = await cellsOf(...texts, ...numbers, true);
    expect(cells.map(({ value }) => value)).toEqual([...texts, ...numbers, true]);
    expect(cells.slice(0, texts.length).map(({ numFmt }) => numFmt)).toEqual(texts.map(() => '@'));
  });

  it('writes dates that both readers take for the same moment', async () => {
    const range = { min: new Date('1900-03-01'), max: new Date('9999-12-31'), noInvalidDate: true };
    const texts = fc.sample(fc.date(range), 200).map((date) => date.toISOString().slice(0, 19));
    const values = texts.map((text) => ({ kind: 'date', text }));
    const theirs = (await cellsOf(...values)).map(({ value }) => Math.round(+value! / 1000));
    expect(theirs).toEqual(texts.map((text) => Date.parse(`${text}Z`) / 1000));
    const { a } = await inOurReader([{ name: 'a', rows: [[values]] }]);
    expect(a[0].cells.map((cell) => textOf(cell).padEnd(19, 'T00:00:00'))).toEqual(texts);
  });

  it('writes as text what Excel would alter', async () => {
    const values = [
      ...['9007199254740993', '0.1234567890123456', '1e999'].map((text) => ({
        kind: 'number',
        text,
      })),
      ...['1899-12-31', '2023-02-30', '2020-01-01T00:00:00.123456Z'].map((text) => ({
        kind: 'date',
        text,
      })),
    ];
    expect((await cellsOf(...values)).map(({ value }) => value)).toEqual(
      values.map(({ text }) => text),
    );
  });

  it('has notes, a frozen header, drop-down lists and hidden sheets', async () => {
    const list = { sheet: 'a/b', column: 1, firstRow: 1, lastRow: 2 };
    const sheets = [
      { name: 'a/b', hidden: true, rows: [[['Yes'], ['No']]] },
      { name: 'data', header: ['id'], filter: true, rows: [[[{ value: 'x', note: 'Why <not>' }]]] },
      { name: 'DATA', first: true, rows: [] },
    ];
    const book = await inExcelJs(sheets);
    expect(book.worksheets.map(({ name, state }) => `${name} ${state}`)).toEqual([
      'DATA (2) visible',
      'a_b hidden',
      'data visible',
    ]);
    const data = book.worksheets[2];
    expect(data.views).toMatchObject([{ state: 'frozen', ySplit: 1 }]);
    expect(data.autoFilter).toBe('A1:A2');
    expect(data.getCell('A2').note).toMatchObject({ texts: [{ text: 'Why <not>' }] });

    // Its validation covers a whole column, which exceljs would spell out cell by cell.
    const withList = { name: 'form', columns: [{ validation: { list } }], rows: [] };
    const { definedNames } = await new ExcelJS.Workbook().xlsx.load(
      (await bytesOf([sheets[0], withList])) as any,
      { ignoreNodes: ['dataValidations'] },
    );
    expect(definedNames.model).toEqual([{ name: 'choices_1', ranges: ["'a_b'!$A$1:$A$2"] }]);
  });

  it('gives any sheet a name that Excel allows', () => {
    fc.assert(
      fc.property(
        fc.string({ unit: fc.constantFrom(...PIECES, ...'[]:*?/\\'), maxLength: 40, size: 'max' }),
        (name) => {
          const legal = legalSheetName(name);
          expect(legal).toMatch(/^(?!')[^[\]:*?/\\\p{Cc}\p{Cs}]+(?<!')$/u);
          expect(legal.length).toBeLessThanOrEqual(31);
        },
      ),
    );
    expect(clipped('ab😀c', 4)).toBe('ab…');
  });

  it('goes on in another sheet past the last row, under the same header', async () => {
    const rows = [[{ number: EXCEL_LIMITS.rows, cells: ['last'] }, ['next']]];
    const read = await inOurReader([{ name: 'a', header: ['id'], rows, continues: true }]);
    expect(read).toEqual({
      a: [
        { number: 1, cells: ['id'] },
        { number: EXCEL_LIMITS.rows, cells: ['last'] },
      ],
      'a (2)': [
        { number: 1, cells: ['id'] },
        { number: 2, cells: ['next'] },
      ],
    });
  });

  it.each([
    ['1,048,576 rows', { number: EXCEL_LIMITS.rows + 1, cells: ['x'] }],
    ['16,384 columns', Array(EXCEL_LIMITS.columns + 1).fill('x')],
    ['32,767 characters', ['x'.repeat(EXCEL_LIMITS.cellCharacters + 1)]],
  ])('refuses more than %s', async (limit, row) => {
    await expect(bytesOf([{ name: 'a', rows: [[row]] }])).rejects.toMatchObject({
      code: 'beyond_excel',
      message: expect.stringContaining(limit),
    });
  });

  it('is made no faster than it is read, and ends its source when it is destroyed', async () => {
    let [batches, isEnded] = [0, false];
    async function* endless() {
      try {
        for (; ; batches++) yield await setImmediate([[randomBytes(4000).toString('hex')]]);
      } finally {
        isEnded = true;
      }
    }
    const stream = workbookStream([{ name: 'a', rows: endless() }]);
    await once(stream, 'readable');
    // The sheet is not the zip's first part, and a source that has not started has nothing to end.
    while (batches === 0) await setImmediate();
    for (let seen = -1; seen !== batches && batches < 5000;) {
      seen = batches;
      for (let turn = 0; turn < 200; turn++) await setImmediate();
    }
    expect(batches).toBeLessThan(5000);
    await once(stream.destroy(), 'close');
    expect(isEnded).toBe(true);
  });
});
