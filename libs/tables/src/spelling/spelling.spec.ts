import fc from 'fast-check';
import {
  dateOfDayNumber,
  headingKey,
  isRoundedIdentifier,
  plainDate,
  plainNumber,
  wholeNumber,
} from './index.js';

const anyDay = fc.date({
  min: new Date('1800-01-01'),
  max: new Date('2199-12-31'),
  noInvalidDate: true,
});

describe('dates', () => {
  test('every day reads back as each locale writes it', () => {
    const orders = {
      'en-GB': 'dmy',
      'en-US': 'mdy',
      'de-DE': 'dmy',
      'fr-FR': 'dmy',
      'nl-NL': 'dmy',
      'es-ES': 'dmy',
      'ja-JP': 'ymd',
    } as const;
    for (const [locale, order] of Object.entries(orders)) {
      for (const month of ['numeric', '2-digit', 'long'] as const) {
        const format = new Intl.DateTimeFormat(locale, {
          year: 'numeric',
          month,
          day: 'numeric',
          timeZone: 'UTC',
        });
        fc.assert(
          fc.property(anyDay, (day) => {
            expect(plainDate(format.format(day), order)).toBe(day.toISOString().slice(0, 10));
          }),
          { numRuns: 40 },
        );
      }
    }
  });

  test('any text gives a real date or none', () => {
    const text = fc.string({
      unit: fc.constantFrom(...'0123/-. T:'.split(''), '20', '19', 'Feb', '31'),
      maxLength: 9,
    });
    fc.assert(
      fc.property(text, fc.constantFrom('dmy', 'mdy', 'ymd'), (written, order) => {
        const day = plainDate(written, order, 1950)?.slice(0, 10);
        expect(day && new Date(day).toISOString().slice(0, 10)).toBe(day);
      }),
      { numRuns: 2000 },
    );
  });

  test.each([
    ['04MAR2021', '2021-03-04'],
    ['Thu, 4 Mar 2021', '2021-03-04'],
    ['March 4th, 2021', '2021-03-04'],
    ['20210304', '2021-03-04'],
    ['4/3/2021 12:05 AM', '2021-03-04T00:05:00'],
    ['2021-03-04 1:05:09,25 pm +0100', '2021-03-04T13:05:09.25+01:00'],
    ['29.02.2021', undefined],
    ['4/3/21', undefined],
    ['4/3/2021 24:00', undefined],
  ])('%s is %s', (text, expected) => expect(plainDate(text, 'dmy')).toBe(expected));

  test('a year of two digits lies in the hundred that were named', () => {
    expect(['1/1/49', '1/1/50'].map((text) => plainDate(text, 'dmy', 1950))).toEqual([
      '2049-01-01',
      '1950-01-01',
    ]);
    expect(dateOfDayNumber('44259')).toBe('2021-03-04');
  });
});

describe('numbers', () => {
  test('every number reads back as each locale writes it', () => {
    const marks = {
      'en-US': 'point',
      'en-IN': 'point',
      'de-CH': 'point',
      'de-DE': 'comma',
      'fr-FR': 'comma',
      'sv-SE': 'comma',
    } as const;
    for (const [locale, mark] of Object.entries(marks)) {
      const format = new Intl.NumberFormat(locale);
      fc.assert(
        fc.property(fc.integer(), (thousandths) => {
          expect(Number(plainNumber(format.format(thousandths / 1000), mark))).toBe(
            thousandths / 1000,
          );
        }),
      );
    }
  });

  test.each(['1,2,3', '12,34.5', '10²', '1 2', '-', '.', '1e', '5%', '<5'])('%s is none', (text) =>
    expect(plainNumber(text, 'point')).toBeUndefined(),
  );

  test('a whole number keeps every digit, and nothing is rounded to one', () => {
    fc.assert(fc.property(fc.bigInt(), (value) => wholeNumber(`${value}.00`) === String(value)));
    expect(['1.2e1', '1.25e1', '0.5'].map(wholeNumber)).toEqual(['12', undefined, undefined]);
    expect(['7.28E+13', '7,28E+13', '1E5', '12E+13'].map(isRoundedIdentifier)).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });
});

test('a heading is the same in any letter case and spacing', () => {
  const keys = ['date_created', ' Date  Created *', 'DATE-CREATED', 'dateCreated'].map(headingKey);
  expect(new Set(keys).size).toBe(1);
});
