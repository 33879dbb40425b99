import fc from 'fast-check';
import { toOperations } from '#contracts';
import { pickCopyRows } from '#formats';
import { checkChunk, datasetValue, readStagedRow } from '../index.js';

const listOf = (...codes) => ({
  codes: codes.map(([value, label, more], index) => ({ id: index + 1, value, label, ...more })),
});
const code_lists = {
  answer: listOf(['1', 'Yes'], ['0', 'No'], ['-1', 'Does not know']),
  word: listOf(['Yes', 'Loud'], ['yes', 'Quiet'], ['Not sure', 'Unsure']),
  icd: listOf(['001', 'Category'], ['0010', 'Leaf', { aliases: ['001.0'], parent: '001' }]),
  day: listOf(['1900-01-01', 'Unknown']),
};
const properties = {
  string: { type: 'string' },
  integer: { type: 'integer' },
  float: { type: 'number' },
  boolean: { type: 'boolean' },
  date: { type: 'date' },
  datetime: { type: 'date_time' },
  coded: { type: 'integer', list: 'answer' },
  codedFloat: { type: 'number', list: 'answer' },
  sparse: { type: 'number', list: 'answer', sparse: true },
  sparseDate: { type: 'date', list: 'day', sparse: true },
  sparseWord: { type: 'string', list: 'word', sparse: true },
  word: { type: 'string', list: 'word' },
  many: { type: 'integer', list: 'answer', many: {} },
  tree: { type: 'string', list: 'icd', many: {} },
};
const dictionary: any = {
  name: 'study',
  version: '1.0.0',
  types: { row: { key: [], properties } },
  code_lists,
  dataset: { main: 'row' },
};

function check(field, given) {
  const { findings, records, counts } = checkChunk(
    dictionary,
    { namedRules: {}, options: [] },
    toOperations([{ op: 'put', type: 'row', properties: { [field]: given } }]),
    { project: 1, submission: 1, chunk: 0, received_at: '2026-01-01T00:00:00Z' },
  );
  const [row] = pickCopyRows(Buffer.from(records), counts.puts ? [0] : []);
  return { findings, stored: row && readStagedRow(row).properties[field] };
}

test.each([
  ['string', ' 007 ', '007'],
  ['string', 'a "b"\n\\ c|d', 'a "b"\n\\ c|d'],
  ['string', '  ', undefined],
  ['integer', '+007', 7],
  ['integer', '12.0', 12],
  ['integer', '-0', 0],
  ['integer', 12, 12],
  ['integer', '9007199254740993', '9007199254740993'],
  ['integer', '-9223372036854775808', '-9223372036854775808'],
  ['float', '1.5E-3', 0.0015],
  ['float', '.5', 0.5],
  ['float', 1e300, 1e300],
  ['boolean', 'TRUE', true],
  ['boolean', false, false],
  ['date', '2020', '2020-01-01'],
  ['date', 2020, '2020-01-01'],
  ['date', '2020-3', '2020-03-01'],
  ['date', '2020-3-7', '2020-03-07'],
  ['date', '2020-02-29 00:00:00', '2020-02-29'],
  ['datetime', '2020-3', '2020-03-01T00:00:00Z'],
  ['datetime', '2020-3-7 1:2:3', '2020-03-07T01:02:03Z'],
  ['datetime', '2020-03-07T01:02:03.5Z', '2020-03-07T01:02:03.500000Z'],
  ['datetime', '2020-03-01 1:02:03.000001+5:30', '2020-02-29T19:32:03.000001Z'],
  ['datetime', '2020-12-31T23:00:00-1:0', '2021-01-01T00:00:00Z'],
  ['datetime', '2020-03-07 12:00+0100', '2020-03-07T11:00:00Z'],
  ['coded', '01', 1],
  ['codedFloat', '1.0', 1],
  ['sparse', '2.5', 2.5],
  ['sparseDate', '2021-3-4', '2021-03-04'],
  ['sparseWord', 'anything', 'anything'],
  ['word', 'yes', 'yes'],
  ['word', 'NOT  SURE', 'Not sure'],
  ['many', '1| -1|0', [1, -1, 0]],
  ['many', 1, [1]],
  ['many', [0, '1'], [0, 1]],
  ['many', [], undefined],
  ['tree', '001.0|001', ['0010', '001']],
])('%s stores %j as %j', (field, given, stored) => {
  expect(check(field, given)).toEqual({ findings: [], stored });
});

test.each([
  ['string', 'a\0', 'invalid_text', 'zero character'],
  ['string', ['a'], 'invalid_type', 'single value'],
  ['integer', '1.5', 'invalid_integer', 'whole number'],
  ['integer', '9223372036854775808', 'out_of_range', '64-bit'],
  ['integer', 2 ** 60, 'invalid_type', 'Send it as text'],
  ['float', 'NaN', 'invalid_number', 'not a number'],
  ['float', '1e999', 'invalid_number', 'not a number'],
  ['boolean', '2', 'invalid_boolean', 'neither'],
  ['date', '2021-02-29', 'invalid_date', 'not a date'],
  ['date', '2021-13', 'invalid_date', 'not a date'],
  ['date', '2021-03-04 10:30:00', 'invalid_date', 'time of day'],
  ['datetime', '2021-03 10:30:00', 'invalid_date', 'date and time'],
  ['datetime', '2021-03-04 24:00:00', 'invalid_date', 'date and time'],
  ['datetime', '2021-03-04 10:30:00.1234567', 'invalid_date', 'microsecond'],
  ['datetime', '9999-12-31 23:30:00-01:00', 'out_of_range', '9999'],
  ['coded', '2', 'unknown_code', 'Its codes are "1", "0", "-1"'],
  ['coded', 'Does not know', 'unknown_code', 'Did you mean "-1"'],
  ['sparse', 'does not know', 'invalid_number', 'Did you mean "-1"'],
  ['word', 'YES', 'ambiguous_code', '"Yes", "yes"'],
  ['many', '1||0', 'empty_item', 'empty item'],
  ['many', '1, 0', 'unknown_code', 'Join several values with |'],
  ['many', '1|', 'empty_item', 'empty item'],
  ['many', '1|01', 'repeated_item', 'twice'],
  ['many', '1|7', 'unknown_code', 'bad item: "7"'],
  ['many', ['1', '7'], 'unknown_code', 'many "1|7" has'],
  ['tree', ['001|0010'], 'invalid_text', 'separates'],
])('%s refuses %j as %s', (field, given, code, words) => {
  expect(check(field, given)).toMatchObject({
    findings: [{ field, code, severity: 'error', message: expect.stringContaining(words) }],
    stored: undefined,
  });
});

test('every 64-bit integer and every double is kept exactly', () => {
  fc.assert(
    fc.property(
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      (integer, double) => {
        expect(BigInt(check('integer', String(integer)).stored as string)).toBe(integer);
        expect(check('float', String(double)).stored).toBe(double || 0);
      },
    ),
  );
});

test('a time in any zone, padded or not, is stored as the same instant', () => {
  const instants = fc.date({
    min: new Date('0002-01-01'),
    max: new Date('9998-01-01'),
    noInvalidDate: true,
  });
  fc.assert(
    fc.property(
      instants,
      fc.integer({ min: -840, max: 840 }),
      fc.boolean(),
      (instant, offset, short) => {
        const local = new Date(instant.getTime() + offset * 60_000).toISOString().slice(0, -1);
        const zone = `${offset < 0 ? '-' : '+'}${Math.floor(Math.abs(offset) / 60)}:${Math.abs(offset) % 60}`;
        const text = short ? local.replace(/([-T:])0(?=\d)/g, '$1').replace('T', ' ') : local;
        expect(new Date(check('datetime', text + zone).stored as string)).toEqual(instant);
      },
    ),
  );
});

test('any value is refused or stored, and what is stored reads back as itself', () => {
  const nearMisses = fc.string({
    unit: fc.constantFrom('2020', '1', '0', '-', '|', ':', ' ', 'T', '.', 'e', '+', 'yes'),
  });
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(properties)),
      fc.oneof(nearMisses, fc.jsonValue()),
      (field, given) => {
        const { findings, stored } = check(field, given);
        if (findings.length > 0) expect(stored).toBeUndefined();
        else expect(check(field, stored)).toEqual({ findings: [], stored });
      },
    ),
    { numRuns: 1000 },
  );
});

test('datasetValue goes by the type alone', () => {
  expect(['07', 'x', ' '].map((text) => datasetValue(text, { type: 'integer' }))).toEqual([
    7,
    undefined,
    undefined,
  ]);
});
