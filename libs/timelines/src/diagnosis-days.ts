import { least } from './fields.js';
import type { Point, TimelineRecord } from './fields.js';

/** An age or a year of diagnosis, with the day of that diagnosis. */
export interface Anchor {
  day: number;
  value: number;
}

export function dayOfDiagnosis({ properties }: TimelineRecord): number | undefined {
  const day = properties.days_to_diagnosis;
  return Number.isFinite(day) ? (day as number) : undefined;
}

/** Where no diagnosis gives its day, the earliest is day 0, unless days are counted from another event. */
export function anchorsOf(field: string, points: Point[], records: TimelineRecord[]): Anchor[] {
  const given = points.filter((point) => point.field === field);
  if (records.some((record) => dayOfDiagnosis(record) !== undefined)) {
    return given.flatMap(({ record, value }) => {
      const day = dayOfDiagnosis(record);
      return day === undefined ? [] : [{ day, value }];
    });
  }
  const hasOtherIndex = records.some(
    ({ properties: { index_date: index } }) => typeof index === 'string' && index !== 'Diagnosis',
  );
  if (hasOtherIndex || given.length === 0) return [];
  return [{ day: 0, value: least(given.map(({ value }) => value)) }];
}
