export const OLDEST_YEARS = 90;
export const OLDEST_DAYS = 32_872;
export const DAYS_A_YEAR = 365.25;

export interface TimelineRecord {
  id: string;
  type: string;
  properties: Record<string, unknown>;
}

/** A `day` is counted from the index event, which is the first diagnosis unless a case names another. */
export type FieldKind = 'day' | 'age_in_days' | 'age_in_years' | 'year';

export interface Point {
  record: TimelineRecord;
  field: string;
  kind: FieldKind;
  value: number;
}

// Other names with "age" are in days in some dictionaries, and in years in others.
const AGE_IN_YEARS =
  /^(age_at_(index|onset|last_exposure)|relationship_age_at_diagnosis|undescended_testis_corrected_age|(.+_)?age_(.+_)?years)$/;
/** The dates of a laboratory's work and of a manual say nothing of how long anyone lived. */
const NO_EVENT = /^days_to_sequencing$|_edition_year$/;

export function kindOfField(field: string): FieldKind | undefined {
  if (NO_EVENT.test(field)) return undefined;
  if (field.startsWith('days_to_')) return 'day';
  if (field === 'age_at_diagnosis') return 'age_in_days';
  if (AGE_IN_YEARS.test(field)) return 'age_in_years';
  return /^year_of_|_(onset|quit|start|end)_year$/.test(field) ? 'year' : undefined;
}

/** Whether the field has any bearing on what a timeline reveals. */
export function isTimelineField(field: string): boolean {
  return field === 'index_date' || kindOfField(field) !== undefined;
}

export function pointsOf(records: TimelineRecord[]): Point[] {
  const points: Point[] = [];
  for (const record of records) {
    for (const [field, value] of Object.entries(record.properties)) {
      if (typeof value !== 'number' || !Number.isFinite(value)) continue;
      const kind = kindOfField(field);
      if (kind) points.push({ record, field, kind, value });
    }
  }
  return points;
}

/** Math.min takes its values on the stack, which a long list overflows. */
export function least(values: number[]): number {
  return values.reduce((one, other) => Math.min(one, other), Infinity);
}
