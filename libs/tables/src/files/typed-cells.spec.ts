import { readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import ExcelJS from 'exceljs';
import fc from 'fast-check';
import { read, readAll, refusal, workbook } from '../../../../test/support/table-files.js';
import { Spool } from './packing/spool.js';
import { SharedStrings } from './workbook/shared-strings.js';
import { XmlScanner } from './workbook/xml-scanner.js';

describe('workbooks', () => {
  test('what another library writes is read back', async () => {
    const date = fc.date({
      min: new Date('1904-01-02'),
      max: new Date('2200'),
      noInvalidDate: true,
    });
    const value = fc.oneof(
      fc
        .string({ unit: fc.constantFrom(...'a0 é<&>"\n😀'), minLength: 1 })
        .map((text) => `${text}.`),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.boolean(),
      date,
    );
    const expected = (given) => {
      if (typeof given === 'string') return given;
      if (!(given instanceof Date)) return { kind: typeof given, text: String(given) };
      return { kind: 'date', text: given.toISOString().replace(/(T00:00:00)?\.000Z|Z/, '') };
    };
    const table = fc.array(fc.array(value, { minLength: 1 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(
        table,
        fc.boolean(),
        fc.boolean(),
        async (rows, date1904, useSharedStrings) => {
          const book = new ExcelJS.Workbook();
          book.properties.date1904 = date1904;
          book.addWorksheet('Lists', { state: 'veryHidden' });
          book.addWorksheet('Data').addRows(rows);
          const [lists, data] = await readAll(await book.xlsx.writeBuffer({ useSharedStrings }));
          expect(lists).toMatchObject({ name: 'Lists', hidden: true, cells: [] });
          expect(data).toMatchObject({ codes: [], cells: rows.map((row) => row.map(expected)) });
        },
      ),
      { numRuns: 15 },
    );
  });

  test.each([
    ['dd/mm/yyyy;@', '44259', { kind: 'date', text: '2021-03-04' }],
    ['[$-F800]dddd\\, mmmm', '44259.5', { text: '2021-03-04T12:00:00' }],
    ['yyyy-mm-dd hh:mm:ss.000', '44259.999999999', { text: '2021-03-05T00:00:00' }],
    ['h:mm AM/PM', '0.75', { kind: 'date', text: '18:00:00' }],
    ['[h]:mm', '1.5', { text: '36:00:00' }],
    ['d-mmm', '59', { text: '1900-02-28' }],
    ['d-mmm', '60', { kind: 'error' }],
    ['d-mmm', '-5', { kind: 'error' }],
    ['d-mmm', '1e300', { kind: 'error' }],
    ['0.0 "days"', '1.50', { kind: 'number', text: '1.5' }],
    ['[Red]General\\m', '7.28E+13', { kind: 'number', text: '72800000000000' }],
    ['0.00E+00', '0.10000000000000001', { kind: 'number', text: '0.1' }],
    ['000', '7', { text: '7', shown: '007' }],
    ['"S"00\\-00', '12345', { shown: 'S123-45' }],
    ['General', '12345678901234567891', { text: '12345678901234567891' }],
    ['General', 'NaN', { kind: 'error' }],
  ])('the format %s makes of %s %j', async (format, value, cell) => {
    const bytes = await workbook(`<row><c s="1"><v>${value}</v></c></row>`, { format });
    expect((await read(bytes)).cells).toMatchObject([[cell]]);
  });

  test('days before March 1900 are counted as their writer counts them', async () => {
    const rows = '<row><c s="1"><v>2</v></c><c s="1"><v>-212</v></c></row>';
    const settings = '<fileVersion appName="Calc"/>';
    const { texts } = await read(await workbook(rows, { format: 'd', settings }));
    expect(texts).toEqual([['1900-01-01', '1899-06-01']]);
  });

  test('every kind of cell is read, with or without references and prefixes', async () => {
    const strings = `<si><r><t>東</t></r> <r><t xml:space="preserve">京 </t></r><rPh><t>トウ</t></rPh></si>
      <si><t>a_x000D_&#10;_x005F_x0041_&lt;<![CDATA[&]]></t></si>`;
    const rows = `<x:row><x:c t="s"><x:v>0</x:v></x:c><x:c r="C1" t='s'><x:v>1</x:v></x:c>
        <c t="inlineStr"><is><t>007</t></is></c><c r="XFD1" s="1"/></x:row><row r="3" s="1"/><!-- <row> -->
      <row><c><f>A1</f><v>0.30000000000000004</v></c><c t="str"><f/><v/></c><c><f>A1</f></c>
        <c t="e"><v>#REF!</v></c><c t="b"><v>0</v></c><c t="d"><v>2021-03-04T00:00:00.000Z</v></c></row>`;
    const after = '<controls><xdr:row>1</xdr:row></controls>';
    expect(await read(await workbook(rows, { strings, after }))).toMatchObject({
      numbers: [1, 4],
      codes: [],
      cells: [
        ['東京 ', '', 'a\r\n_x0041_<&', '007'],
        [
          { text: '0.3' },
          '',
          { kind: 'error', problem: expect.stringContaining('no stored result') },
          { kind: 'error', text: '#REF!' },
          { kind: 'boolean', text: 'false' },
          { kind: 'date', text: '2021-03-04' },
        ],
      ],
    });
  });

  test('what a person may not see is noted', async () => {
    const rows = '<row hidden="1"><c s="1"><f/><v>0</v></c></row>';
    const settings = '<calcPr fullCalcOnLoad="1"/>';
    const after = '<mergeCells><mergeCell ref="A1:B1"/></mergeCells>';
    const { codes } = await read(await workbook(rows, { format: '0%', settings, after }));
    expect(codes).toEqual(['percentages', 'uncalculated', 'hidden_rows', 'merged_cells']);
  });

  test.each([
    ['<row r="2"><c t="s"><v>5</v></c></row>', /damaged_file f, sheet R&D, row 2:/],
    ['<row r="2"/><row r="1"/>', /out of order/],
    ['<!DOCTYPE x [<!ENTITY a "b">]>', /document type/],
    ['<row><c t="str"><v>&a;</v></c></row>', /"&a;"/],
    ['<row><c>', /stops short/],
  ])('%s is refused', async (rows, expected) => {
    expect(await refusal(await workbook(rows))).toMatch(expected);
  });

  test('XML is scanned the same however it is cut', () => {
    const xml = `<?xml v="1"?><a:b c = '>' d:e="&quot;">x&amp;\r\ny<!-- > --><f/><![CDATA[<g>]]></a:b >`;
    fc.assert(
      fc.property(fc.infiniteStream(fc.integer({ min: 1, max: 12 })), (sizes) => {
        let seen = '';
        const scanner = new XmlScanner(
          {
            open: (name, each) => (seen += `(${name} ${each.get('c')} ${each.get('e')})`),
            text: (text) => (seen += text),
            close: (name) => (seen += `(/${name})`),
          },
          1000,
        );
        for (let at = 0; at < xml.length; scanner.resume(false))
          scanner.push(xml.slice(at, (at += sizes.next().value)));
        scanner.resume(true);
        scanner.end();
        expect(seen).toBe('(b > ")x&\ny(f undefined undefined)(/f)<g>(/b)');
      }),
    );
  });

  test('texts that outgrow memory are found again, in a file that has no name', () => {
    const spool = new Spool();
    const strings = new SharedStrings(spool, { maxCellBytes: 2 ** 20 } as any);
    const textAt = (index) => `é${index}`.repeat(index % 700);
    for (let index = 0; index < 7000; index++) {
      strings.open('t');
      strings.text(textAt(index));
      strings.close('t');
      strings.close('si');
    }
    expect(spool.size).toBeGreaterThan(3 * 2 ** 22);
    expect(readdirSync(tmpdir()).filter((name) => name.startsWith('accession-spool'))).toEqual([]);
    const stringAt = strings.reader();
    const indexes = Array.from({ length: 7000 }, (_, step) => (step * 997) % 7000);
    expect(indexes.filter((index) => stringAt(index) !== textAt(index))).toEqual([]);
    expect(stringAt(7000)).toBeUndefined();
    spool.close();
  });
});

describe('JSON Lines', () => {
  test('flat objects are read as JSON.parse reads them', async () => {
    const record = fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 2 }), { minKeys: 1 });
    const valueOf = (cell) =>
      cell.kind === 'json' ? cell.value : cell.kind ? JSON.parse(cell.text) : cell;
    await fc.assert(
      fc.asyncProperty(fc.array(record, { minLength: 1 }), async (records) => {
        const lines = records.map((each) => JSON.stringify({ ...each, line: 1 }));
        const [header, ...rows] = (await read(lines.join('\r\n'))).cells;
        const filled = (entries) => new Map(entries.filter(([, value]) => (value ?? '') !== ''));
        expect(
          rows.map((row) => filled(row.map((cell, at) => [header[at], valueOf(cell)]))),
        ).toEqual(lines.map((line) => filled(Object.entries(JSON.parse(line)))));
      }),
      { numRuns: 50 },
    );
  });

  test('envelopes make a sheet of each type, and digits are kept', async () => {
    const lines = [
      '{"type":"a","properties":{"id":12345678901234567891,"code":1.10}}',
      '{ "properties": {"ids": [12345678901234567891, 2], "gone": null}, "type": "b" }',
      '',
      '{"op":"delete","type":"a","properties":{"id":1}}',
      '{"type":"a","n":2}',
    ];
    expect(await readAll(lines.join('\n'))).toMatchObject([
      {
        sheet: 'a',
        numbers: [0, 1, 4],
        texts: [
          ['id', 'code', 'op'],
          ['12345678901234567891', '1.10'],
          ['1', '', 'delete'],
        ],
      },
      {
        sheet: 'b',
        cells: [
          ['ids', 'gone'],
          [{ value: ['12345678901234567891', 2] }, { text: '', value: null }],
        ],
      },
      {
        name: 'f',
        texts: [
          ['type', 'n'],
          ['a', '2'],
        ],
      },
    ]);
  });

  test.each([
    '{"a":1',
    '{"a":1,}',
    '{"a":}',
    '{"a":NaN}',
    '{"a":[1,}}',
    '{"a":1}{"a":2}',
    `{"a":["${'x'.repeat(60)}\\\u2028"]}`,
    '{"a":1,"a":2}',
    '{"a":"\\u0000"}',
    '[1]',
    `{"a":${'['.repeat(65)}${']'.repeat(65)}}`,
  ])('%s is refused with its line', async (line) => {
    expect(await refusal(`{"a":1}\n\n${line}\n`)).toMatch(/json\w* f, line 3: /);
  });
});
