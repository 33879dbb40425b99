import type { Property } from '#dictionary';
import { BadValue, readNumber, readText } from '../value-readers.js';
import type { Scalar } from '../value-readers.js';
import { readDate, readDateTime } from './dates.js';

export type ScalarReader = (text: string) => Scalar | BadValue;

// pandas writes whole numbers as 12.0 in any column that has a gap.
const INTEGER = /^[+-]?\d+(?:\.0+)?$/;
const INT64_LIMIT = 2n ** 63n;
const NO_INTEGER = new BadValue('invalid_integer', 'is not a whole number.');
const BEYOND_64_BITS = new BadValue('out_of_range', 'does not fit in a 64-bit integer.');
const NO_BOOLEAN = new BadValue('invalid_boolean', 'is neither true nor false.');
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);
const UNLIMITED = { type: 'any' } as const;

/** Beyond 2^53 it is kept as digits, since most readers of JSON would round it. */
function readInteger(text: string): number | string | BadValue {
  if (!INTEGER.test(text)) return NO_INTEGER;
  const value = Number(text);
  if (Number.isSafeInteger(value)) return value || 0;
  if (Math.abs(value) > Number(INT64_LIMIT)) return BEYOND_64_BITS;
  const exact = BigInt(text.split('.', 1)[0]!);
  return exact >= -INT64_LIMIT && exact < INT64_LIMIT ? String(exact) : BEYOND_64_BITS;
}

const readString: ScalarReader = (text) => readText(text, UNLIMITED);

const READERS: Partial<Record<Property['type'], ScalarReader>> = {
  integer: readInteger,
  // Minus zero is stored as zero, so it must compare as zero.
  number: (text) => readNumber(text, UNLIMITED) || 0,
  boolean: (text) => BOOLEANS.get(text.toLowerCase()) ?? NO_BOOLEAN,
  date: readDate,
  date_time: readDateTime,
};

/** Turns trimmed text into the one form in which a dataset stores a value of that type. */
export function scalarReader(type: Property['type']): ScalarReader {
  return READERS[type] ?? readString;
}

/**
 * The stored form of one value, or undefined where the text is blank or does not fit the type.
 * It goes by the type alone: codes are not looked up, and a list is not split.
 */
export function datasetValue(text: string, { type }: Pick<Property, 'type'>): Scalar | undefined {
  const trimmed = text.trim();
  const value = trimmed === '' ? undefined : scalarReader(type)(trimmed);
  return value instanceof BadValue ? undefined : value;
}
