import type { Severity } from '#contracts';
import type { DateMapping, Source } from './mapping-schema.js';

export type Scalar = string | number | boolean | null;

/** The text of an element or attribute that is not empty. */
export interface Found {
  text: string;
  line: number;
}

export type Report = (severity: Severity, message: string, line?: number) => void;

const INTEGER = /^[+-]?\d+(\.0*)?$/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const BOOLEANS = new Map(Object.entries({ yes: true, true: true, no: false, false: false }));

export function quoted(value: Scalar): string {
  const isLong = typeof value === 'string' && value.length > 100;
  return JSON.stringify(isLong ? `${value.slice(0, 100)}…` : value);
}

/** The one of a path's matches that counts. */
export function choose(
  found: Found[],
  { evaluator, values }: Partial<Source>,
  report: Report,
): Found | undefined {
  const saying = (word: string): Found | undefined =>
    found.find(({ text }) => text.toLowerCase() === word);
  if (found.length === 0) return undefined;
  if (evaluator === 'vital_status') return saying('dead') ?? saying('alive') ?? found.at(-1);
  if (evaluator === 'treatment_therapy') return saying('yes') ?? saying('no') ?? found.at(-1);
  if (evaluator === 'filter')
    return found.find(({ text }) => values?.has(text.toLowerCase())) ?? found[0];
  if (evaluator === 'last_follow_up') {
    const unreadable = found.find(({ text }) => !NUMBER.test(text));
    return unreadable ?? found.reduce((a, b) => (Number(b.text) > Number(a.text) ? b : a));
  }
  const first = found[0]!;
  const other = found.find(({ text }) => text.toLowerCase() !== first.text.toLowerCase());
  if (!other) return first;
  const both = `is ${quoted(other.text)} here and ${quoted(first.text)} on line ${first.line}`;
  if (evaluator) report('warning', `${both}, so neither is used.`, other.line);
  else report('error', `${both}, and can have only one value.`, other.line);
  return undefined;
}

/** Undefined, with an error, for text that is not of the source's type. */
export function convert(
  { text, line }: Found,
  source: Partial<Source>,
  report: Report,
): Scalar | undefined {
  const { type = 'str', suffix = '', factor = 1, minimum = -Infinity, maximum = Infinity } = source;
  const refuse = (what: string): undefined =>
    void report('error', `${quoted(text)} is not ${what}.`, line);
  if (type === 'str') return text + suffix;
  if (type === 'str.lower') return text.toLowerCase() + suffix;
  if (type === 'bool') return BOOLEANS.get(text.toLowerCase()) ?? refuse('yes, no, true or false');

  const scaled = Number(text) * factor;
  const number = type === 'int' ? Math.round(scaled) : scaled;
  if (type === 'int' && !(INTEGER.test(text) && Number.isSafeInteger(number)))
    return refuse('a whole number');
  if (!NUMBER.test(text) || !Number.isFinite(number)) return refuse('a number');
  const bounded = Math.min(Math.max(number, minimum), maximum);
  if (bounded !== number)
    report('warning', `${number} is past the mapping's limit, and becomes ${bounded}.`, line);
  return bounded;
}

/** In UTC. A missing day or month is the first, and a date without a year is 0. */
export function unixSeconds(
  parts: Record<keyof DateMapping, Found | undefined>,
  report: Report,
): number | undefined {
  if (!parts.year) return 0;
  const texts = [parts.year.text, parts.month?.text ?? '1', parts.day?.text ?? '1'];
  const [year, month, day] = texts.map(Number) as [number, number, number];
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  if (exists && /^[1-9]\d{3}-\d\d?-\d\d?$/.test(texts.join('-'))) return date.getTime() / 1000;
  report('error', `${quoted(texts.join('-'))} is not a year, month and day.`, parts.year.line);
  return undefined;
}
