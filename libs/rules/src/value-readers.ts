import type { Property, ValueRule } from '#dictionary';
import { parseIsoDate, parseIsoDuration } from '#formats';
import type { PatternMatcher } from './pattern-matcher.js';
import type { Suggester } from './suggester.js';

export interface CheckContext {
  /** When the submission was received, in milliseconds since 1970. */
  receivedAt: number;
  suggester: Suggester;
  /** Values are taken exactly as sent, as a graph dictionary asks, and not read from text. */
  exact?: { patterns: PatternMatcher };
  /** Values are read as a loader's file set spells them. `recordReaders` sets it. */
  dataset?: boolean;
}

/** `problem` completes a sentence that starts with the property's title and the value. */
export class BadValue {
  constructor(
    readonly code: string,
    readonly problem: string,
    readonly suggestion?: string,
  ) {}
}

export type Scalar = string | number | boolean;
export type ScalarType = Exclude<Property['type'], 'code' | 'object' | 'any'>;
type Reader = (text: string, property: Property, context: CheckContext) => Scalar | BadValue;

// Postgres can store neither a zero character nor half of a surrogate pair.
const UNSTORABLE = /[\0\p{Cs}]/u;
const INTEGER = /^[+-]?\d+(\.0+)?$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
]);

export function inRange(value: number, rule: ValueRule): number | BadValue {
  const { minimum, maximum, above, below } = rule;
  if (value <= (above ?? -Infinity)) return new BadValue('out_of_range', `is not above ${above}.`);
  if (value >= (below ?? Infinity)) return new BadValue('out_of_range', `is not below ${below}.`);
  if (value < (minimum ?? -Infinity)) return new BadValue('out_of_range', `is below ${minimum}.`);
  if (value > (maximum ?? Infinity)) return new BadValue('out_of_range', `is above ${maximum}.`);
  return value;
}

export function readText(
  text: string,
  { max_length: limit = Infinity }: ValueRule,
): string | BadValue {
  if (UNSTORABLE.test(text)) {
    return new BadValue('invalid_text', 'holds a zero character or broken Unicode.');
  }
  return text.length > limit
    ? new BadValue('too_long', `is longer than ${limit} characters.`)
    : text;
}

export function readNumber(text: string, rule: ValueRule): number | BadValue {
  return DECIMAL.test(text) && Number.isFinite(Number(text))
    ? inRange(Number(text), rule)
    : new BadValue('invalid_number', 'is not a number.');
}

const readDate: Reader = (text, property, { receivedAt }) => {
  const parsed = parseIsoDate(text);
  if (!parsed) return new BadValue('invalid_date', 'is not an ISO 8601 date, such as 2021-03-04.');
  if (property.not_in_future && parsed.instant > receivedAt) {
    return new BadValue('date_in_future', 'is later than the moment the submission was received.');
  }
  return property.type === 'date' ? parsed.date : new Date(parsed.instant).toISOString();
};

/** Each turns trimmed text into the one form in which a value of its type is stored. */
export const SCALAR_READERS: Record<ScalarType, Reader> = {
  string: readText,
  integer: (text, property) =>
    INTEGER.test(text) && Number.isSafeInteger(Number(text))
      ? inRange(Number(text), property)
      : new BadValue('invalid_integer', 'is not a whole number.'),
  number: readNumber,
  boolean: (text) =>
    BOOLEANS.get(text.toLowerCase()) ??
    new BadValue('invalid_boolean', 'is neither true nor false.'),
  date: readDate,
  date_time: readDate,
  duration: (text) =>
    parseIsoDuration(text)?.text ??
    new BadValue(
      'invalid_duration',
      'is neither whole years nor an ISO 8601 duration, such as P2Y6M.',
    ),
};
