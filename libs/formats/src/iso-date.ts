export const MS_PER_DAY = 86_400_000;

export interface IsoDate {
  /** The calendar date as written, YYYY-MM-DD. */
  date: string;
  /** Milliseconds since 1970. Without an offset, the time counts as UTC. */
  instant: number;
}

const ISO_DATE =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const END_OF_9999 = Date.UTC(10000, 0, 1);

function daysInMonth(year: number, month: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && leap ? 29 : (DAYS_IN_MONTH[month - 1] ?? 0);
}

/** Reads an ISO 8601 date or date-time from the years 1000 to 9999. Never rolls a date over. */
export function parseIsoDate(text: string): IsoDate | undefined {
  const match = ISO_DATE.exec(text);
  if (!match) return undefined;
  const year = Number(match[1]);
  const month = Number(match[2]);
  const day = Number(match[3]);
  if (year < 1000 || day < 1 || day > daysInMonth(year, month)) return undefined;

  const time = match[4] === undefined ? 0 : millisecondsFromMidnightUtc(match);
  if (time === undefined) return undefined;
  const instant = Date.UTC(year, month - 1, day) + time;
  return instant < END_OF_9999 ? { date: text.slice(0, 10), instant } : undefined;
}

function millisecondsFromMidnightUtc(match: RegExpExecArray): number | undefined {
  const part = (group: number): number => Number(match[group] ?? 0);
  if (part(4) > 23 || part(5) > 59 || part(6) > 59 || part(9) > 14 || part(10) > 59) {
    return undefined;
  }
  const offset = (match[8] === '-' ? -1 : 1) * (part(9) * 60 + part(10));
  const milliseconds = match[7] ? Number(match[7].slice(0, 3).padEnd(3, '0')) : 0;
  return ((part(4) * 60 + part(5) - offset) * 60 + part(6)) * 1000 + milliseconds;
}
