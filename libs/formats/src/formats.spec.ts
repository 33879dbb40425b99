import { Readable } from 'node:stream';
import fc from 'fast-check';
import {
  CopyRowWriter,
  durationInMonths,
  lineBatches,
  parseIsoDate,
  parseIsoDuration,
  parseJsonDocument,
  pickCopyRows,
  readCopyRow,
  readDelimitedTable,
  toUtf8,
} from './index.js';
import { Refusal } from '#contracts';

const LIMITS = { maxDepth: 64, maxValues: 10_000 };
const json = (text, limits = LIMITS) => parseJsonDocument(Buffer.from(text), limits);
const refusesOrReturns = (read) => {
  try {
    read();
    return true;
  } catch (error) {
    return error instanceof Refusal;
  }
};

describe('parseIsoDate', () => {
  test('finds the instant in any offset', () => {
    const instants = fc.integer({ min: Date.UTC(1001, 0), max: Date.UTC(9998, 0) });
    fc.assert(
      fc.property(instants, fc.integer({ min: -840, max: 840 }), (instant, minutes) => {
        const local = new Date(instant + minutes * 60_000).toISOString().slice(0, -1);
        const offset =
          (minutes < 0 ? '-' : '+') +
          new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
        expect(parseIsoDate(local + offset)).toEqual({ date: local.slice(0, 10), instant });
      }),
    );
  });

  test('accepts exactly the days that exist', () => {
    fc.assert(
      fc.property(
        fc.constantFrom(1900, 2000, 2023, 2024),
        fc.nat(13),
        fc.integer({ min: 27, max: 32 }),
        (year, month, day) => {
          const exists = new Date(Date.UTC(year, month - 1, day)).getUTCMonth() === month - 1;
          expect(
            parseIsoDate(`${year}-${String(month).padStart(2, '0')}-${day}`) !== undefined,
          ).toBe(exists);
        },
      ),
      { numRuns: 500 },
    );
  });

  test.each([
    ['2020-03-01', '2020-03-01T00:00:00Z'],
    ['2020-03-01T10:20', '2020-03-01T10:20:00Z'],
    ['2020-03-01 10:20+0130', '2020-03-01T08:50:00Z'],
    ['2020-03-01T10:20:30.1234567', '2020-03-01T10:20:30.123Z'],
    ['2020-03-01t10:20:30-01', '2020-03-01T11:20:30Z'],
  ])('reads %s', (text, utc) => expect(parseIsoDate(text)?.instant).toBe(Date.parse(utc)));

  test.each([
    '',
    '15-07-2011',
    '11-07-15',
    '2020-03-01T24:00',
    '2020-03-01T10:00+15:00',
    '0099-01-01',
    '9999-12-31T23:00-05:00',
  ])('refuses "%s"', (text) => expect(parseIsoDate(text)).toBeUndefined());
});

describe('parseIsoDuration', () => {
  test('reads back any parts', () => {
    fc.assert(
      fc.property(
        fc.boolean(),
        fc.nat(200),
        fc.nat(30),
        fc.nat(400),
        (negative, years, months, days) => {
          const parsed = parseIsoDuration(`${negative ? '-' : ''}p${years}y${months}m${days}d`);
          expect(parsed).toMatchObject({
            sign: negative ? -1 : 1,
            months: years * 12 + months,
            days,
            precision: 'day',
          });
        },
      ),
    );
  });

  test.each([
    ['42', 'P42Y', 504],
    ['-1', '-P1Y', -12],
    ['P30D', 'P30D', 1],
    ['P365D', 'P365D', 12],
    ['P6W', 'P6W', 1.4],
  ])('reads %s', (input, text, months) => {
    const parsed = parseIsoDuration(input)!;
    expect([parsed.text, durationInMonths(parsed)]).toEqual([text, months]);
  });

  test.each(['P', 'PT', 'P1YT', '1.5', 'P1M1Y', 'forty'])('refuses %s', (text) =>
    expect(parseIsoDuration(text)).toBeUndefined(),
  );
});

describe('parseJsonDocument', () => {
  test('agrees with JSON.parse on what JSON.stringify writes', () => {
    fc.assert(
      fc.property(
        fc.json({ stringUnit: 'binary' }),
        (text) => void expect(json(text)).toEqual(JSON.parse(text)),
      ),
    );
  });

  test('never alters a whole number', () => {
    fc.assert(
      fc.property(fc.bigInt(), fc.string(), (number, text) => {
        expect((json(`[${JSON.stringify(text)}, ${number}]`) as unknown[]).map(String)).toEqual([
          text,
          String(number),
        ]);
      }),
    );
  });

  test('meets any bytes with a value or a refusal', () => {
    const noise = fc.string({ unit: fc.constantFrom(...'{}[]",:\\-+.e019 t') });
    fc.assert(
      fc.property(noise, (text) => refusesOrReturns(() => json(text))),
      { numRuns: 1000 },
    );
  });

  test('holds its limits from both sides, and does not count inside strings', () => {
    const nested = (depth) => `${'['.repeat(depth)}"[[[\\"["${']'.repeat(depth)}`;
    expect(json(nested(64))).toHaveLength(1);
    expect(() => json(nested(65))).toThrow('64 levels');
    expect(json('[1,2,3]', { ...LIMITS, maxValues: 3 })).toHaveLength(3);
    expect(() => json('[1,2,3,4]', { ...LIMITS, maxValues: 3 })).toThrow('more than 3 values');
  });
});

describe('toUtf8', () => {
  test('gives the same text from every marked encoding', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme' }), (rest) => {
        const text = `v${rest}`;
        const utf16 = () => Buffer.from(`\ufeff${text}`, 'utf16le');
        for (const bytes of [
          Buffer.from(text),
          Buffer.from(`\ufeff${text}`),
          utf16(),
          utf16().swap16(),
          utf16().subarray(2),
        ]) {
          expect(toUtf8(bytes).toString()).toBe(text);
        }
      }),
    );
  });

  test('reads a code page only when it is named', () => {
    const bytes = Buffer.from('a\nCrohn\x92s \xe9', 'latin1');
    expect(toUtf8(bytes, 'windows-1252').toString()).toBe('a\nCrohn’s é');
    expect(() => toUtf8(bytes)).toThrow(/Line 2 .*charset=windows-1252/);
    expect(() => toUtf8(bytes, 'klingon')).toThrow(Refusal);
  });
});

describe('readDelimitedTable', () => {
  test('reads the same cells whatever the delimiter, line end and preamble', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a1é,;|\t" \n') }).map((text) => `x${text}y`);
    const rows = fc.array(fc.tuple(cell, cell));
    fc.assert(
      fc.property(
        rows,
        fc.constantFrom(...',;\t|'),
        fc.constantFrom('\n', '\r\n', '\r'),
        fc.nat(2),
        (cells, delimiter, end, preamble) => {
          const lines = [['Value', 'label'], ...cells].map((row) =>
            row.map((text) => `"${text.replaceAll('"', '""')}"`).join(delimiter),
          );
          const text = [
            ...[[], [`sep=${delimiter}`], ['My list', '']][preamble],
            ...lines,
            delimiter,
            '',
          ].join(end);
          expect(readDelimitedTable(text, ['value']).rows.map((row) => row.cells)).toEqual(cells);
        },
      ),
    );
  });

  test('meets any text with a table or a refusal', () => {
    const noise = fc.string({ unit: fc.constantFrom('value', ...',;"\n a') });
    fc.assert(
      fc.property(noise, (text) =>
        refusesOrReturns(() => readDelimitedTable(text, ['value']).header.cells),
      ),
      { numRuns: 1000 },
    );
  });

  test('names the line of an open quote', () => {
    expect(() => readDelimitedTable('Title\nvalue\na\n"b\nc', ['value'])).toThrow('line 4');
    expect(() => readDelimitedTable('value\n"a\nb\n"c"', ['value'])).toThrow('line 2');
  });
});

test('COPY rows can be picked and read back', () => {
  const rows = fc.array(fc.tuple(fc.string({ unit: 'grapheme' }), fc.integer(), fc.boolean()));
  fc.assert(
    fc.property(rows, (values) => {
      const writer = new CopyRowWriter(1);
      for (const [text, number] of values) writer.row(3).text(text).uuid(null).integer(number);
      const wanted = [...values.keys()].filter((index) => values[index][2]);
      const read = pickCopyRows(Buffer.from(writer.finish()), wanted).map(readCopyRow);
      expect(
        read.map(([text, none, number]) => [text!.toString(), none, number!.readInt32BE()]),
      ).toEqual(wanted.map((index) => [values[index][0], null, values[index][1]]));
    }),
  );
});

test('lines survive being cut anywhere, and a cut-off stream is an error', async () => {
  const collect = async (...pieces) =>
    (await Array.fromAsync(lineBatches(Readable.from(pieces)))).flat();
  const bytes = Buffer.from('a😀\né\n');
  for (let cut = 0; cut <= bytes.length; cut++)
    expect(await collect(bytes.subarray(0, cut), bytes.subarray(cut))).toEqual(['a😀', 'é']);
  await expect(collect(Buffer.from('a\nb'))).rejects.toThrow('middle of a line');
});
