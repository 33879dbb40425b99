export const MS_PER_DAY = 86_400_000;

export interface IsoDate {
  /** The calendar date as written, YYYY-MM-DD. */
  date: string;
  /** Milliseconds since 1970. Without an offset, the time counts as UTC. */
  instant: number;
}

const ISO_DATE =
  /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?(?:Z|[+-]\d\d(?::?\d\d)?)?)?$/i;
const FRACTION_AND_OFFSET = /^(?:[.,](\d+))?(?:Z|([+-])(\d\d):?(\d\d)?)?$/i;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const END_OF_9999 = Date.UTC(10000, 0, 1);

export function daysInMonth(year: number, month: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && leap ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
}

/** Several times faster than a capture group, which counts when every record has a date. */
function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
}

/** Reads an ISO 8601 date or date-time from the years 1000 to 9999. Never rolls a date over. */
export function parseIsoDate(text: string): IsoDate | undefined {
  if (!ISO_DATE.test(text)) return undefined;
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  if (year < 1000 || day < 1 || day > daysInMonth(year, month)) return undefined;

  const time = text.length === 10 ? 0 : millisecondsFromMidnightUtc(text);
  if (time === undefined) return undefined;
  const instant = Date.UTC(year, month - 1, day) + time;
  return instant < END_OF_9999 ? { date: text.slice(0, 10), instant } : undefined;
}

function millisecondsFromMidnightUtc(text: string): number | undefined {
  const hasSeconds = text[16] === ':';
  const hours = twoDigits(text, 11);
  const minutes = twoDigits(text, 14);
  const seconds = hasSeconds ? twoDigits(text, 17) : 0;
  if (hours > 23 || minutes > 59 || seconds > 59) return undefined;
  const clock = ((hours * 60 + minutes) * 60 + seconds) * 1000;

  const rest = text.slice(hasSeconds ? 19 : 16);
  if (rest.length <= 1) return clock;
  const [, fraction = '', sign, offsetHours = 0, offsetMinutes = 0] =
    FRACTION_AND_OFFSET.exec(rest)!;
  if (Number(offsetHours) > 14 || Number(offsetMinutes) > 59) return undefined;
  const offset =
    (sign === '-' ? -60_000 : 60_000) * (Number(offsetHours) * 60 + Number(offsetMinutes));
  return clock + Number(fraction.slice(0, 3).padEnd(3, '0')) - offset;
}
