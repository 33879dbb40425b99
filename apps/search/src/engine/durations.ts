import type { Scalar } from '#filters';
import { parseIsoDuration } from '#formats';
import type { Field } from './model.js';

const DAYS_PER_YEAR = 365.25;

/** A duration is kept as text, but is compared with numbers, sorted and summarised in years. */
export function measured(field: Field): Field {
  if (field.kind !== 'text' || field.property?.type !== 'duration') return field;
  const { many } = field;
  const sql = (row: string): string =>
    many
      ? `list_transform(${field.sql(row)}, lambda _text: ${yearsSql('_text')})`
      : yearsSql(`(${field.sql(row)})`);
  return { kind: 'number', many, sql };
}

/** Anything but a duration is left as it is. */
export function inYears(given: Scalar): Scalar {
  const duration = parseIsoDuration(String(given));
  return duration ? duration.sign * (duration.months / 12 + duration.days / DAYS_PER_YEAR) : given;
}

/** In the same steps as `inYears`, so that equal durations give equal floats. */
function yearsSql(text: string): string {
  const part = (before: string, unit: string): string =>
    `coalesce(TRY_CAST(regexp_extract(${text}, '${before}([0-9.]+)${unit}', 1) AS DOUBLE), 0)`;
  const date = (unit: string): string => part('^[^T]*?', unit);
  const time = (unit: string): string => part('T.*?', unit);
  const months = `${date('Y')} * 12 + ${date('M')}`;
  const seconds = `${time('H')} * 3600 + ${time('M')} * 60 + ${time('S')}`;
  const days = `${date('W')} * 7 + ${date('D')} + (${seconds}) / 86400`;
  // Nearly every duration is an age in whole years.
  return `coalesce(
    CASE WHEN ${text} LIKE 'P%Y' THEN TRY_CAST(${text}[2:-2] AS DOUBLE) END,
    CASE WHEN prefix(${text}, '-P') THEN -1 WHEN prefix(${text}, 'P') THEN 1 END
      * ((${months}) / 12 + (${days}) / ${DAYS_PER_YEAR}))`;
}
