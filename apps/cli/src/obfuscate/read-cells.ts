import type { ReadOptions } from '#contracts';
import { Misread, dateSpeller, isMissingWord, noEvidence, plainDate } from '#tables';
import type { Cell, Evidence } from '#tables';
import { OLDEST_YEARS, kindOfField } from '#timelines';
import type { Column, Table } from './plan-table.js';
import { placeOf } from './problems.js';
import type { Problems } from './problems.js';

/** Nobody is older, so a greater age is not in years. */
export const MOST_YEARS_OF_AGE = 130;

const NOT_GIVEN = /^(unknown|not (reported|available|applicable)|\[not \w+\]|'?--?)$/i;
const NUMBER = /^[+\-\u2212]?\d+([.,]\d\d?)?$/;
const TOMORROW_MS = 36 * 3_600_000;

export function isMissing(text: string, { missing = [] }: ReadOptions): boolean {
  return isMissingWord(text) || NOT_GIVEN.test(text) || missing.includes(text);
}

/** Reads a column's cells as days of the calendar, in ISO 8601. */
export function dateReader(
  { sheet }: Table,
  column: Column,
  evidence: Evidence | undefined,
  options: ReadOptions,
  problems: Problems,
): (text: string, cell: Cell) => string | Misread {
  const assumed = new Set<string>();
  const spell = dateSpeller(false, {
    name: column.name,
    sheet,
    options,
    assume(code, message) {
      if (!assumed.has(code)) problems.warn(placeOf(sheet, undefined, column), message());
      assumed.add(code);
    },
    evidence: () => evidence ?? noEvidence(),
    marksNearby: () => new Set(),
  });
  const latest = new Date(Date.now() + TOMORROW_MS).toISOString();
  return (text, cell) => {
    const spelt = spell(text, cell);
    if (spelt instanceof Misread) return spelt;
    const date = spelt && plainDate(spelt.slice(0, 10), 'ymd');
    if (!date) {
      const problem =
        'is no whole date. If it stands for no value, use --missing. If the column holds no dates, use --keep.';
      return new Misread('invalid_date', problem);
    }
    if (date <= latest) return date;
    return new Misread(
      'future_date',
      `is in the future (${date}). If it stands for no value, use --missing.`,
    );
  };
}

/** Undefined for what can pass as it stands, such as a range of ages or the year of a study. */
export function readNumber(text: string, field: string): number | Misread | undefined {
  const kind = kindOfField(field);
  if (!NUMBER.test(text)) {
    const isHarmless =
      (kind === 'age_in_years' &&
        (text.match(/\d+/g) ?? []).every((each) => +each <= OLDEST_YEARS)) ||
      !/\d/.test(text);
    const problem =
      'is no plain number, so it cannot be capped. If the column holds dates, use --date.';
    return isHarmless ? undefined : new Misread('invalid_number', problem);
  }
  const value = Number(text.replace(',', '.').replace('\u2212', '-'));
  if (kind === 'age_in_years' && value > MOST_YEARS_OF_AGE)
    return new Misread(
      'invalid_age',
      'is no age in years. To pass the column on unchecked, use --keep.',
    );
  if (kind === 'year' && value > 9999) return new Misread('invalid_year', 'is no year.');
  return kind === 'year' && value < 1000 ? undefined : value;
}
