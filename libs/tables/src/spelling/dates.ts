import type { DateOrder } from '#contracts';
import { MS_PER_DAY } from '#formats';
import { monthNamed } from './month-names.js';
import { inAscii } from './numbers.js';

const LONGEST_DATE = 80;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const TIME =
  /(?:T|,? +|:)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?:([ap])\.?m\.?)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;

const NUMERIC = /^(\d{1,4}) ?([/.-]) ?(\d{1,2}) ?\2 ?(\d{1,4})\.?$/;
const YEAR_FIRST = /^(\d{4})(?:(\d\d)(\d\d)|[年년] ?(\d\d?)[月월] ?(\d\d?)[日일])$/;
const DAY_AND_NAME =
  /^(\d{1,2}|\d{4})(?:st|nd|rd|th|er|\.)?[ /-]?(?:of |de )?(\p{L}{3,}?)\.?(?: de)?,?[ /-]?(\d{1,4})$/iu;
const NAME_AND_DAY = /^(\p{L}{3,})\.?[ /-]?(\d{1,2})(?:st|nd|rd|th)?(?:, ?|[ /-])(\d{4}|\d\d)$/iu;

type Parts = [year: string, month: string | number | undefined, day: string];

/**
 * The date, with its time if it has one, in ISO 8601. Undefined if the text is no real date in
 * that order, or has a year of two digits and no `yearsFrom` to place it. The order counts only
 * where the text leaves it open: a month's name or a leading year of four digits settles it.
 */
export function plainDate(text: string, order: DateOrder, yearsFrom?: number): string | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  const written = inAscii(text).replace(WEEKDAY, '');
  const clock = written.includes(':') ? TIME.exec(written) : null;
  const parts = partsOf(clock ? written.slice(0, clock.index) : written, order);
  const date = parts && calendarDate(parts, yearsFrom);
  if (!date || !clock) return date;
  const time = timeOf(clock);
  return time && `${date}T${time}`;
}

function partsOf(text: string, order: DateOrder): Parts | undefined {
  const [, first, , second, third] = NUMERIC.exec(text) ?? [];
  if (first) {
    if (first.length > 2 || order === 'ymd') return [first, second, third!];
    return order === 'dmy' ? [third!, second, first] : [third!, first, second!];
  }
  const compact = YEAR_FIRST.exec(text);
  if (compact) return [compact[1]!, compact[2] ?? compact[4], (compact[3] ?? compact[5])!];
  const [, before, name, after] = DAY_AND_NAME.exec(text) ?? [];
  if (before) {
    const yearLeads = before.length === 4 || (order === 'ymd' && after!.length < 4);
    return yearLeads ? [before, monthNamed(name!), after!] : [after!, monthNamed(name!), before];
  }
  const named = NAME_AND_DAY.exec(text);
  return named ? [named[3]!, monthNamed(named[1]!), named[2]!] : undefined;
}

function calendarDate([written, month, day]: Parts, yearsFrom?: number): string | undefined {
  let year = Number(written);
  if (written.length === 2 && yearsFrom)
    year = yearsFrom + ((year - (yearsFrom % 100) + 100) % 100);
  else if (written.length !== 4) return undefined;
  // The calendar repeats after 400 years, and Date takes the first hundred for the 1900s.
  const date = new Date(Date.UTC(year + 400, Number(month) - 1, Number(day)));
  if (day.length > 2 || date.getUTCMonth() + 1 !== Number(month)) return undefined;
  return `${String(year).padStart(4, '0')}-${twoDigits(month!)}-${twoDigits(day)}`;
}

function timeOf(clock: RegExpExecArray): string | undefined {
  const [, hours, minutes, seconds = '00', fraction, half, zone = ''] = clock;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59)
    return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : hours!;
  const offset = /\d/.test(zone)
    ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`
    : zone && 'Z';
  return `${twoDigits(hour)}:${minutes}:${seconds}${fraction ? `.${fraction}` : ''}${offset}`;
}

function twoDigits(value: string | number): string {
  return String(value).padStart(2, '0');
}

/** The date that a spreadsheet means by a number of five digits, which covers 1927 to 2173. */
export function dateOfDayNumber(text: string): string | undefined {
  if (!/^[1-9]\d{4}([.,]\d+)?$/.test(text)) return undefined;
  return new Date(Date.UTC(1899, 11, 30) + parseInt(text) * MS_PER_DAY).toISOString().slice(0, 10);
}
