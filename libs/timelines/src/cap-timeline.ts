import { anchorsOf, dayOfDiagnosis } from './diagnosis-days.js';
import type { Anchor } from './diagnosis-days.js';
import { DAYS_A_YEAR, OLDEST_DAYS, OLDEST_YEARS, least, pointsOf } from './fields.js';
import type { Point, TimelineRecord } from './fields.js';

/** A value that reveals an age over 90. */
export interface Cap {
  id: string;
  field: string;
  value: number;
  /** Null for a calendar year, which is left out: any other year would be false. */
  instead: number | null;
}

/**
 * The changes that bring one case's records within 32,872 days. What follows the diagnosis is
 * shortened first, and birth moves only if the diagnosis itself came after the age of 90.
 */
export function capTimeline(records: TimelineRecord[]): Cap[] {
  const points = pointsOf(records);
  const start = Math.max(startOf(points, records), -OLDEST_DAYS);
  const end = Math.floor(start + OLDEST_DAYS);
  const within = (day: number): number => Math.min(Math.max(day, start), end);

  const days = points.filter(({ kind }) => kind === 'day').map(({ value }) => within(value));
  const anchors = anchorsOf('year_of_diagnosis', points, records);
  const keepsYear = yearRule(
    points.filter(({ kind }) => kind === 'year'),
    anchors.map(({ day, value }) => ({ day: within(day), value })),
    start,
    days.reduce((one, other) => Math.max(one, other), 0),
  );

  const capped = (point: Point): number | null => {
    const { record, kind, value } = point;
    if (kind === 'day') return within(value);
    if (kind === 'year') return keepsYear(point) ? value : null;
    if (kind === 'age_in_years') return Math.min(value, OLDEST_YEARS);
    const day = dayOfDiagnosis(record);
    const precedesStart = day !== undefined && within(day) - value < start;
    return Math.min(precedesStart ? Math.floor(within(day) - start) : value, OLDEST_DAYS);
  };
  return points.flatMap((point) => {
    const { record, field, value } = point;
    const instead = capped(point);
    return instead === value ? [] : [{ id: record.id, field, value, instead }];
  });
}

/** The last day on which the person can have been born: nothing happens to anyone before that. */
function startOf(points: Point[], records: TimelineRecord[]): number {
  const births = anchorsOf('age_at_diagnosis', points, records).map(
    ({ day, value }) => day - value,
  );
  const isExact = births.length > 0 || points.some(({ field }) => field === 'days_to_birth');
  for (const { field, kind, value } of points) {
    if (kind === 'day') births.push(value);
    else if (field === 'age_at_index' && !isExact) births.push(-Math.floor(value * DAYS_A_YEAR));
  }
  return Math.min(least(births), 0);
}

/** A year is dropped only if no day within it would do. The year of birth is the first to go. */
function yearRule(
  years: Point[],
  diagnoses: Anchor[],
  start: number,
  lastDay: number,
): (year: Point) => boolean {
  const isBirth = ({ field }: Point): boolean => field === 'year_of_birth';
  const events = years.filter((year) => !isBirth(year)).map(({ value }) => value);
  const wholeYears = (days: number): number => Math.floor(days / DAYS_A_YEAR);
  const lastYear = events
    .concat(diagnoses.map(({ day, value }) => value + wholeYears(Math.max(0, lastDay - day))))
    .reduce((one, other) => Math.max(one, other), -Infinity);
  const keepsBirth = (year: number): boolean => lastYear - year <= OLDEST_YEARS;
  const bornBy = least(
    events.concat(diagnoses.map(({ day, value }) => value - wholeYears(day - start))),
  );
  return (year) => (isBirth(year) ? keepsBirth(year.value) : year.value - bornBy <= OLDEST_YEARS);
}
