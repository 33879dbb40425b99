import type { CellValue, SpeltValue } from './model.js';
import { NUMBER_FORMATS } from './styles.js';

/** A value that is not text, as a sheet stores it. */
export interface StoredValue {
  type?: 'b' | 'e';
  content: string;
  format: string;
}

const EXCEL_DIGITS = 15;
const MAX_PADDING = 64;
const DECIMAL = /^-?(\d+)(?:\.(\d+))?(?:e[+-]?\d+)?$/i;
/** From here on, the General format shows a whole number as 1.2E+11. */
const LONG_INTEGER = /^-?\d{12,}$/;

const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d)(:\d\d)?(?:\.(\d{1,3})0*)?Z?)?$/;
const TIME_ALONE = /^\d\d:/;
const DAY_MS = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
/** Excel counts a 29 February 1900, so programs disagree on every day before this one. */
const FIRST_SAFE_DAY = '1900-03-01';

const ERRORS = new Set(['#NULL!', '#DIV/0!', '#VALUE!', '#REF!', '#NAME?', '#NUM!', '#N/A']);

/** Whether Excel, which keeps 15 digits, leaves the value of this decimal number as it is. */
export function fitsNumberCell(text: string): boolean {
  const [, whole, fraction = ''] = DECIMAL.exec(text) ?? [];
  if (whole === undefined) return false;
  const digits = (whole + fraction).replace(/^0+/, '');
  const size = Math.abs(Number(text));
  return digits === '' || (digits.length <= EXCEL_DIGITS && size > 1e-307 && size < 1e308);
}

/** Gives a string for whatever has to be a text cell, which is empty for no value. */
export function storedValue(value: CellValue): StoredValue | string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') {
    return { type: 'b', content: value ? '1' : '0', format: NUMBER_FORMATS.general };
  }
  if (typeof value === 'number') return storedNumber({ kind: 'number', text: String(value) });
  switch (value.kind) {
    case 'number':
      return storedNumber(value);
    case 'date':
      return storedDate(value.text) ?? value.text;
    case 'error': {
      const content = ERRORS.has(value.text) ? value.text : '#VALUE!';
      return { type: 'e', content, format: NUMBER_FORMATS.general };
    }
  }
}

function storedNumber(value: Extract<SpeltValue, { kind: 'number' }>): StoredValue | string {
  const { text, digits, fromWorkbook } = value;
  if (!(fromWorkbook ? DECIMAL.test(text) : fitsNumberCell(text))) return text;
  if (digits) return { content: text, format: '0'.repeat(Math.min(digits, MAX_PADDING)) };
  return { content: text, format: NUMBER_FORMATS[LONG_INTEGER.test(text) ? 'integer' : 'general'] };
}

function storedDate(text: string): StoredValue | undefined {
  const timeAlone = TIME_ALONE.test(text);
  const [, day, minutes, seconds = ':00', fraction = ''] =
    DATE_TIME.exec(timeAlone ? `1899-12-30T${text}` : text) ?? [];
  if (day === undefined || (!timeAlone && day < FIRST_SAFE_DAY)) return undefined;
  const iso = `${day}T${minutes ?? '00:00'}${seconds}.${fraction.padEnd(3, '0')}Z`;
  const moment = new Date(iso);
  // A day such as 30 February rolls over instead of failing.
  if (moment.toJSON() !== iso) return undefined;
  const format = NUMBER_FORMATS[timeAlone ? 'time' : minutes ? 'date_time' : 'date'];
  return {
    content: String((moment.getTime() - DAY_ZERO) / DAY_MS),
    format: moment.getUTCMilliseconds() > 0 ? `${format}.000` : format,
  };
}
