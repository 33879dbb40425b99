import fc from 'fast-check';
import { parseStrictJson, quoteCell, readWireTable } from './index.js';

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
