import { daysInMonth } from '#formats';
import { BadValue } from '../value-readers.js';

const DATE = /^(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ](.{3,40}))?)?)?$/i;
const TIME =
  /^(\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d+))?)?(?:Z|([+-])(\d\d?(?=:|$)|\d\d)(?::(\d\d?)|(\d\d))?)?$/i;
const MIDNIGHT = 'T00:00:00Z';
const FRACTION_DIGITS = 6;
const WIDEST_OFFSET_HOURS = 18;

const NO_DATE = new BadValue('invalid_date', 'is not a date, such as 2021-03-04.');
const NO_TIME = new BadValue(
  'invalid_date',
  'is not a date and time, such as 2021-03-04 10:30:00 or 2021-03-04T10:30:00+01:00.',
);
const HAS_TIME = new BadValue(
  'invalid_date',
  'has a time of day, which a date field would lose. Leave the time out, or make the field a datetime.',
);
const TOO_PRECISE = new BadValue('invalid_date', 'is more precise than a microsecond.');
const OUTSIDE_CALENDAR = new BadValue('out_of_range', 'is not within the years 1 to 9999 in UTC.');

/** `YYYY-MM-DD`. Many programs write a date with a midnight after it, which says nothing more. */
export function readDate(text: string): string | BadValue {
  const [date, time] = dateAndTime(text) ?? [];
  if (!date) return NO_DATE;
  if (time === undefined) return date;
  const instant = inUtc(date, time);
  if (instant === NO_TIME) return NO_DATE;
  return instant === date + MIDNIGHT ? date : HAS_TIME;
}

/** `YYYY-MM-DDTHH:MM:SS[.ffffff]Z`. */
export function readDateTime(text: string): string | BadValue {
  const [date, time] = dateAndTime(text) ?? [];
  if (!date) return NO_TIME;
  return time === undefined ? date + MIDNIGHT : inUtc(date, time);
}

function dateAndTime(text: string): [date: string, time: string | undefined] | undefined {
  const parts = DATE.exec(text);
  if (!parts) return undefined;
  const [, year, month = '1', day = '1', time] = parts;
  if (year === '0000' || Number(day) < 1 || Number(day) > daysInMonth(Number(year), Number(month)))
    return undefined;
  return [`${year}-${padded(month)}-${padded(day)}`, time];
}

function inUtc(date: string, time: string): string | BadValue {
  const parts = TIME.exec(time);
  if (!parts) return NO_TIME;
  const [, hours = '', minutes = '', seconds = '0', fraction = '', sign, zoneHours = 0] = parts;
  const zoneMinutes = Number(parts[7] ?? parts[8] ?? 0);
  if (Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 59) return NO_TIME;
  if (Number(zoneHours) > WIDEST_OFFSET_HOURS || zoneMinutes > 59) return NO_TIME;
  if (Number(fraction.slice(FRACTION_DIGITS)) > 0) return TOO_PRECISE;

  const micros = fraction.slice(0, FRACTION_DIGITS).padEnd(FRACTION_DIGITS, '0');
  const ending = Number(micros) > 0 ? `.${micros}Z` : 'Z';
  const local = `${date}T${padded(hours)}:${padded(minutes)}:${padded(seconds)}`;
  const offset = (sign === '-' ? -60_000 : 60_000) * (Number(zoneHours) * 60 + zoneMinutes);
  if (offset === 0) return local + ending;
  const utc = new Date(Date.parse(`${local}Z`) - offset).toISOString();
  return /^(\+|0000)/.test(utc) ? OUTSIDE_CALENDAR : utc.slice(0, local.length) + ending;
}

function padded(digits: string): string {
  return digits.length < 2 ? `0${digits}` : digits;
}
