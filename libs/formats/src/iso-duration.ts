export interface IsoDuration {
  /** Upper case, with whole years written as PnY. */
  text: string;
  sign: 1 | -1;
  /** Years and months together, in months. */
  months: number;
  /** Weeks, days and time together, in days. */
  days: number;
  /** The smallest unit that was written: P39Y says nothing of the months. */
  precision: 'year' | 'month' | 'week' | 'day';
}

const WHOLE_YEARS = /^([+-]?)(\d{1,9})$/;
const ISO_DURATION =
  /^(-?)P(?=.)(?:(\d{1,9})Y)?(?:(\d{1,9})M)?(?:(\d{1,9})W)?(?:(\d{1,9})D)?(?:T(?=.)(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,9}(?:\.\d{1,9})?)S)?)?$/;

// Nearly every duration is an age in whole years.
const COMMON = new Map(
  Array.from({ length: 130 }, (_, years) => [`${years}`, `P${years}Y`])
    .flat()
    .map((text) => [text, parse(text)]),
);

/** Reads an ISO 8601 duration, which may start with a minus sign, or a whole number of years. */
export function parseIsoDuration(input: string): IsoDuration | undefined {
  return COMMON.get(input) ?? parse(input);
}

function parse(input: string): IsoDuration | undefined {
  const whole = WHOLE_YEARS.exec(input);
  const text = whole ? `${whole[1] === '-' ? '-' : ''}P${Number(whole[2])}Y` : input.toUpperCase();
  const match = ISO_DURATION.exec(text);
  if (!match) return undefined;
  const part = (group: number): number => Number(match[group] ?? 0);
  const seconds = part(6) * 3600 + part(7) * 60 + part(8);
  return {
    text,
    sign: match[1] ? -1 : 1,
    months: part(2) * 12 + part(3),
    days: part(4) * 7 + part(5) + seconds / 86_400,
    precision:
      match[5] || text.includes('T') ? 'day' : match[4] ? 'week' : match[3] ? 'month' : 'year',
  };
}

/** A month counts as 30 days and a year as twelve months, so that P30D equals P1M. */
export function durationInMonths({ sign, months, days }: IsoDuration): number {
  const years = Math.floor(days / 365.25);
  return sign * (months + years * 12 + Math.min((days - years * 365.25) / 30, 12));
}
