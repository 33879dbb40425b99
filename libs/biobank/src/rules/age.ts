import { MS_PER_DAY, durationInMonths, parseIsoDuration } from '#formats';
import type { IsoDuration } from '#formats';

export const OLDEST_AGE_IN_YEARS = 150;

/** The stored values of a sample that say how old its donor was. */
export interface AgeValues {
  date_created?: string;
  age_at_donation?: string;
  year_of_birth?: number;
}

const MS_PER_MONTH = (365.25 / 12) * MS_PER_DAY;
const ONE_UNIT = { year: [12, 0], month: [1, 0], week: [0, 7], day: [0, 1] } as const;

/** Clamps the day, so that a month before 31 March is the end of February. */
function shifted(date: Date, months: number, days: number): number {
  const year = date.getUTCFullYear();
  const month = date.getUTCMonth() + months;
  const day = Math.min(Date.UTC(year, month, date.getUTCDate()), Date.UTC(year, month + 1, 0));
  return day + days * MS_PER_DAY;
}

/**
 * The years in which a donor of this age can have been born. An age is rounded down to its
 * smallest unit: someone who is 39 was born more than 39 and less than 40 years ago.
 */
export function possibleBirthYears(dateCreated: string, age: IsoDuration): [number, number] {
  if (age.precision === 'year' && age.sign > 0) {
    const latest = Number(dateCreated.slice(0, 4)) - age.months / 12;
    return [latest - 1, latest];
  }
  const date = new Date(dateCreated);
  const [unitMonths, unitDays] = ONE_UNIT[age.precision];
  const away = -age.sign;
  const nearest = shifted(date, away * age.months, away * Math.floor(age.days));
  const farthest = shifted(
    date,
    away * (age.months + unitMonths),
    away * (Math.ceil(age.days) + unitDays - 1),
  );
  const yearOf = (instant: number): number => new Date(instant).getUTCFullYear();
  return [yearOf(Math.min(nearest, farthest)), yearOf(Math.max(nearest, farthest))];
}

/** The age that was sent, else the middle of the ages that the year of birth allows. */
export function ageInMonths({
  date_created,
  age_at_donation,
  year_of_birth,
}: AgeValues): number | undefined {
  const sent = age_at_donation && parseIsoDuration(age_at_donation);
  if (sent) return durationInMonths(sent);
  if (!date_created || !year_of_birth) return undefined;
  const created = Date.parse(date_created);
  const earliest = Date.UTC(year_of_birth, 0, 1);
  const latest = Math.max(earliest, Math.min(created, Date.UTC(year_of_birth, 11, 31)));
  return (created - (earliest + latest) / 2) / MS_PER_MONTH;
}
