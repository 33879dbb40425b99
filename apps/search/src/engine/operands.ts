import type { Scalar } from '#filters';
import { parseIsoDate } from '#formats';
import type { Field, Kind } from './model.js';
import { refuse } from './paths.js';
import { literal } from './sql.js';

/** A value in the form in which it is compared. A date is its milliseconds since 1970. */
export type Operand = Scalar | bigint;

/** Up to here a list is written out. The planner is slow with longer ones. */
export const SHORT_LIST = 200;

/** This many terms fit in one BIGINT, as a bit each. */
export const MASK_BITS = 62;

export const SQL_TYPES: Record<Kind, string> = {
  text: 'VARCHAR',
  json: 'VARCHAR',
  integer: 'BIGINT',
  number: 'DOUBLE',
  boolean: 'BOOLEAN',
  date: 'BIGINT',
  date_time: 'BIGINT',
};
const EXPECTED: Record<Kind, string> = {
  text: 'usable text',
  json: 'usable text',
  integer: 'a number',
  number: 'a number',
  boolean: 'true or false',
  date: 'a date, such as 2021-03-04',
  date_time: 'a date or time, such as 2021-03-04T10:30:00Z',
};
const BOOLEANS = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WHOLE = /^([+-]?\d{1,30})(?:\.0*)?$/;

export const isText = (kind: Kind): boolean => kind === 'text' || kind === 'json';
export const isNumeric = (kind: Kind): boolean => kind === 'integer' || kind === 'number';
export const isDate = (kind: Kind): boolean => kind === 'date' || kind === 'date_time';

export function readOperand(kind: Kind, given: Scalar): Operand | undefined {
  if (isText(kind)) return /[\0\p{Cs}]/u.test(String(given)) ? undefined : String(given);
  const text = String(given).trim();
  if (kind === 'boolean') return BOOLEANS.get(text.toLowerCase());
  if (isDate(kind)) return parseIsoDate(text)?.instant;
  const number = NUMBER.test(text) ? Number(text) : NaN;
  if (!Number.isFinite(number)) return undefined;
  if (kind === 'number' || typeof given === 'number' || Number.isSafeInteger(number))
    return number || 0;
  const digits = WHOLE.exec(text)?.[1];
  return digits ? BigInt(digits) : number;
}

export function requireOperand(kind: Kind, given: Scalar, path: string): Operand {
  const shown = (): string => JSON.stringify(String(given).slice(0, 100));
  return (
    readOperand(kind, given) ??
    refuse('invalid_value', path, `${shown()} is not ${EXPECTED[kind]}.`)
  );
}

/** Whether a field of this kind could hold it. */
export function fits(kind: Kind, operand: Operand): boolean {
  if (typeof operand === 'string') return isText(kind);
  if (typeof operand === 'bigint') return BigInt.asIntN(64, operand) === operand;
  return kind !== 'integer' || Number.isSafeInteger(operand);
}

/** As DuckDB's `lower`, which takes each letter by itself. */
export function fold(text: string): string {
  return text.replace(/[Σİ]/g, (letter) => (letter === 'Σ' ? 'σ' : 'i')).toLowerCase();
}

/** One stored value as what an operand is compared with, letter case aside. */
export function operandSql(kind: Kind, value: string): string {
  if (kind === 'json') return `json_extract_string(${value}, '$')`;
  return isDate(kind) ? instantSql(`(${value})`) : `(${value})`;
}

export function comparableSql({ kind, caseSensitive }: Field, value: string): string {
  const sql = operandSql(kind, value);
  return isText(kind) && !caseSensitive ? `lower(${sql})` : sql;
}

/** A cast alone reads only the commonest spellings, and a zoned one goes by the machine's zone. */
function instantSql(text: string): string {
  const part = (pattern: string): string =>
    `coalesce(TRY_CAST(replace(regexp_extract(${text}, '${pattern}', 1), ',', '.') AS DECIMAL(18, 3)), 0)`;
  const seconds = [
    `3600 * ${part('^.{11}(\\d\\d)')}`,
    `60 * ${part('^.{14}(\\d\\d)')}`,
    part('^.{16}:(\\d\\d(?:[.,]\\d{1,3})?)'),
    `CASE WHEN contains(substr(${text}, 17), '-') THEN 60 ELSE -60 END
      * (60 * ${part('^.{16,}[+-](\\d\\d)')} + ${part('^.{16,}[+-]\\d\\d:?(\\d\\d)')})`,
  ].join(' + ');
  return `coalesce(
    CASE WHEN strlen(${text}) = 10 OR (strlen(${text}) IN (20, 24) AND suffix(${text}, 'Z'))
      THEN epoch_ms(TRY_CAST(${text} AS TIMESTAMP)) END,
    epoch_ms(TRY_CAST(left(${text}, 10) AS TIMESTAMP)) + (1000 * (${seconds}))::BIGINT)`;
}

/** Any number of values as one token, which gives a row for each. */
export function unnestSql(values: readonly Operand[], type: string): string {
  return `unnest(from_json(${literal(JSON.stringify(values.map(String)))}, '["VARCHAR"]'))::${type}`;
}

export function hasLongList(sql: string): boolean {
  return sql.includes('SELECT unnest(from_json(');
}

export function inSql(value: string, list: readonly Operand[], type: string): string {
  if (list.length === 0) return 'false';
  const members =
    list.length > SHORT_LIST ? `SELECT ${unnestSql(list, type)}` : list.map(literal).join(', ');
  return `(${value}) IN (${members})`;
}

/** Only text is matched and counted by its terms. */
export function termsOf(field: Field): Field['terms'] {
  return field.kind === 'text' ? field.terms : undefined;
}
