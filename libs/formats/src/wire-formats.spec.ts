import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { RowTokenizer, parseStrictJson, quoteCell, readWireTable } from './index.js';

const LIMITS = { maxDepth: 64, maxValues: 10_000 };
const awkward = fc.string({ unit: fc.constantFrom(...'a: ,\t"\\{}\r\né'), maxLength: 6 });

describe('strict JSON', () => {
  test('reads any JSON without a repeated key as JSON.parse does', () => {
    fc.assert(
      fc.property(fc.json({ maxDepth: 4 }), fc.dictionary(awkward, awkward), (text, object) => {
        for (const each of [text, JSON.stringify(object, null, 1)])
          expect(parseStrictJson(Buffer.from(each), LIMITS)).toEqual(JSON.parse(each));
      }),
    );
  });

  test('refuses a key that repeats at any depth, however it is spelled', () => {
    fc.assert(
      fc.property(awkward, fc.json({ maxDepth: 2 }), (key, value) => {
        const [plain, escaped] = [
          JSON.stringify(`a${key}`),
          `"\\u0061${JSON.stringify(key).slice(1)}`,
        ];
        const text = `[{${plain}: 1}, {"x": {${plain}: ${value},\n${escaped}: 2}}]`;
        expect(() => parseStrictJson(Buffer.from(text), LIMITS)).toThrow(/^Line 2 repeats the key/);
      }),
    );
  });
});

test('a table gives back its cells, which were quoted, and the line of each row', () => {
  const cell = fc.record({ text: awkward, quoted: fc.boolean() });
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 5 });
  fc.assert(
    fc.property(
      table,
      fc.constantFrom(',', '\t'),
      fc.constantFrom('\n', '\r\n', '\r'),
      (rows, delimiter, lineEnd) => {
        const needsQuotes = ({ text, quoted }) =>
          quoted || /["\r\n]/.test(text) || text.includes(delimiter);
        const written = rows.map((row) =>
          row.map((each) => (needsQuotes(each) ? quoteCell(each.text) : each.text)).join(delimiter),
        );
        const expected = rows
          .map((row, index) => ({
            line: ['', ...written.slice(0, index)].join(lineEnd).split(/\r\n|\r|\n/).length,
            cells: row.map(({ text }) => text),
            quoted: row.flatMap((each, column) => (needsQuotes(each) ? column : [])),
          }))
          .filter(({ cells }) => cells.join('').trim());
        const read = readWireTable(written.join(lineEnd), delimiter);
        expect(read.map((row) => ({ ...row, quoted: [...(row.quoted ?? [])] }))).toEqual(expected);
      },
    ),
    { numRuns: 500 },
  );
});

describe('RowTokenizer', () => {
  const noise = fc.string({
    unit: fc.constantFrom(
      'a',
      'é€',
      'a longer stretch',
      ' ',
      '"',
      ',',
      ',',
      '\t',
      '\n',
      '\r',
      '\r\n',
    ),
    maxLength: 30,
    size: 'max',
  });
  const cuts = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 });

  function tokenize(text, sizes, syntax, limits = undefined) {
    const rows = [];
    const tokenizer = new RowTokenizer(syntax, (cells) => rows.push(cells), limits);
    try {
      for (let at = 0, step = 0; at < text.length; step++)
        tokenizer.push(text.slice(at, (at += sizes[step % sizes.length])));
      tokenizer.end();
      return rows;
    } catch (error) {
      return `${error.problem} in row ${rows.length + 1}`;
    }
  }

  test('agrees with another parser on any text, however it is cut', () => {
    fc.assert(
      fc.property(noise, cuts, fc.constantFrom(',', '\t'), (text, sizes, delimiter) => {
        const options = { delimiter, relax_quotes: true, relax_column_count: true };
        let expected;
        try {
          expected = parse(text, { ...options, record_delimiter: ['\r\n', '\n', '\r'] });
        } catch (error) {
          expected = `open_quote in row ${error.records + 1}`;
        }
        expect(tokenize(text, sizes, { delimiter })).toEqual(expected);
        expect(tokenize(text, [Infinity], { delimiter })).toEqual(expected);
      }),
      { numRuns: 600 },
    );
  });

  test('reads padded cells and single columns the same, however the text is cut', () => {
    fc.assert(
      fc.property(noise, cuts, fc.constantFrom(',', '\t', ''), (text, sizes, delimiter) => {
        const syntax = { delimiter, padded: true };
        expect(tokenize(text, sizes, syntax)).toEqual(tokenize(text, [Infinity], syntax));
      }),
      { numRuns: 600 },
    );
  });

  test.each([
    ['a,b,c\néééé\n', [['a', 'b', 'c'], ['éééé']]],
    ['a\n,,,\n\n', 'many_columns in row 2'],
    ['a\néééé.\n\n', 'long_cell in row 2'],
    ['"a\nb\nc\nd\ne\nf', 'long_quote in row 1'],
    ['12345678,12345678,123\n\n', 'long_row in row 1'],
  ])('holds %j to its limits', (text, expected) => {
    const limits = { maxColumns: 3, maxCellBytes: 8, maxRowLength: 20 };
    expect(tokenize(text, [99], { delimiter: ',' }, limits)).toEqual(expected);
  });
});
