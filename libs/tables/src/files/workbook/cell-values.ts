import { detached } from '#formats';
import type { Cell, TypedCell } from '../sheet.js';
import { padded } from './number-formats.js';
import type { NumberFormat } from './number-formats.js';

/** LibreOffice counts from the same day as Excel in effect does, but with no false leap day. */
export type Calendar = '1900' | '1904' | 'libre';

const DAY_MS = 86_400_000;
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
const FIRST_GREGORIAN_YEAR = Date.UTC(1583, 0, 1);
const YEAR_10000 = Date.UTC(10_000, 0, 1);
/** Excel counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;
/** JavaScript would write it just so. */
const PLAIN = /^(?:0|-?[1-9]\d*|(?=.{3,15}$)-?(?:[1-9]\d*\.|0\.(?!0{6}))\d*[1-9])$/;
const NUMBER = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;
const SPREADSHEET_DIGITS = 15;

export function errorCell(text: string, problem: string): TypedCell {
  return { kind: 'error', text: detached(text), problem };
}

export function numberCell(
  stored: string,
  format: NumberFormat | undefined,
  isFormula: boolean,
  calendar: Calendar,
): Cell {
  const isPlain = PLAIN.test(stored);
  if (!isPlain && !(NUMBER.test(stored) && Number.isFinite(Number(stored))))
    return errorCell(stored, 'is stored as a number, and is none.');
  if (format && format.kind !== 'padded' && format.kind !== 'percent')
    return dateCell(Number(stored), format.kind, calendar);
  const text = isPlain ? detached(stored) : numberText(Number(stored), isFormula);
  return format?.kind === 'padded' && /^\d+$/.test(text)
    ? { kind: 'number', text, shown: padded(text, format.between) }
    : { kind: 'number', text };
}

/** A spreadsheet stores 0.30000000000000004 for 0.1 + 0.2, and shows and saves 0.3. */
function numberText(value: number, isFormula: boolean): string {
  return String(isFormula ? Number(value.toPrecision(SPREADSHEET_DIGITS)) : value);
}

function dateCell(
  serial: number,
  kind: 'date' | 'date_time' | 'time' | 'elapsed',
  calendar: Calendar,
): Cell {
  const total = Math.round(serial * DAY_MS);
  const days = Math.floor(total / DAY_MS);
  if (total >= 0 && (kind === 'elapsed' || (kind === 'time' && days === 0)))
    return { kind: 'date', text: clock(total) };

  const isEarly = calendar === '1900' && days <= FALSE_LEAP_DAY;
  const epoch = calendar === '1904' ? EPOCH_1904 : EPOCH_1900;
  const midnight = epoch + (isEarly ? days + 1 : days) * DAY_MS;
  const isNegativeTime = total < 0 && (kind === 'elapsed' || kind === 'time');
  // Day 0 is most often a formula that found an empty cell.
  const isReal = isEarly ? days > 0 && days < FALSE_LEAP_DAY : days !== 0 || calendar === '1904';
  if (!isReal || !(midnight >= FIRST_GREGORIAN_YEAR && midnight < YEAR_10000) || isNegativeTime) {
    const problem =
      'is formatted as a date, and is no day that all spreadsheets agree on. Write the date as text, or format the cell as a number.';
    return errorCell(String(serial), problem);
  }
  const time = total - days * DAY_MS;
  const date = isoDay(new Date(midnight));
  return { kind: 'date', text: time === 0 && kind === 'date' ? date : `${date}T${clock(time)}` };
}

/** Strict workbooks write dates as ISO 8601. */
export function isoCell(stored: string, format: NumberFormat | undefined): Cell {
  const [, date, time] =
    /^(\d{4}-\d\d-\d\d)?T?(?:(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)Z?)?$/.exec(stored) ?? [];
  if (!time) return date ? { kind: 'date', text: date } : detached(stored);
  const [hours = 0, minutes = 0, seconds = 0] = time.split(':').map(Number);
  const total = Math.min(DAY_MS - 1, Math.round(((hours * 60 + minutes) * 60 + seconds) * 1000));
  if (!date || (format?.kind === 'time' && date < '1900'))
    return { kind: 'date', text: clock(total) };
  const isDay = total === 0 && format?.kind !== 'date_time';
  return { kind: 'date', text: isDay ? date : `${date}T${clock(total)}` };
}

function isoDay(date: Date): string {
  return `${date.getUTCFullYear()}-${two(date.getUTCMonth() + 1)}-${two(date.getUTCDate())}`;
}

function clock(total: number): string {
  const fraction = total % 1000 > 0 ? `.${String(total % 1000).padStart(3, '0')}` : '';
  const seconds = Math.floor(total / 1000);
  const minutes = Math.floor(seconds / 60);
  return `${two(Math.floor(minutes / 60))}:${two(minutes % 60)}:${two(seconds % 60)}${fraction}`;
}

function two(value: number): string {
  return value < 10 ? `0${value}` : String(value);
}
