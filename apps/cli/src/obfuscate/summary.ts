import { counted } from '../output/text.js';
import type { Capped } from './count-days.js';
import type { Column, Table } from './plan-table.js';
import { placeOf } from './problems.js';

const MOST_CAPS_SHOWN = 50;

interface TableSummary {
  source: string;
  /** Absent for standard output. */
  file?: string;
  rows: number;
  /** Each column of dates, and the columns that took its place. */
  dates: { heading: string; became: string[] }[];
}

export interface Summary {
  tables: TableSummary[];
  cases: number;
  capped: Capped[];
  warnings: string[];
}

export function tableSummary(
  table: Table,
  written: Column[],
  rows: number,
  file?: string,
): TableSummary {
  const dates = table.columns
    .filter(({ role }) => role === 'date')
    .map(({ heading, index }) => ({
      heading,
      became: written.filter((column) => column.index === index).map(({ name }) => name),
    }));
  return { source: placeOf(table.sheet), file, rows, dates };
}

export function summaryLines({ tables, cases, capped, warnings }: Summary): string[] {
  const unshown = capped.length - MOST_CAPS_SHOWN;
  const cappedCases = new Set(capped.map((cap) => cap.case)).size;
  return [
    ...warnings.map((warning) => `warning: ${warning}`),
    ...tables.flatMap(({ source, file = 'standard output', rows, dates }) => [
      `${source}: wrote ${counted(rows, 'row')} to ${file}.`,
      ...dates.map(({ heading, became }) =>
        became.length > 0
          ? `  ${heading} became ${became.join(' and ')}`
          : `  ${heading} is day 0, and was left out`,
      ),
    ]),
    `Capped ${counted(capped.length, 'value')} at 90 years, in ${cappedCases} of ${counted(cases, 'case')}.`,
    ...capped
      .slice(0, MOST_CAPS_SHOWN)
      .map(
        ({ at, field, value, instead, case: id }) =>
          `  ${id}: ${field} ${value} ${instead === null ? 'was left out' : `became ${instead}`} (${at})`,
      ),
    ...(unshown > 0 ? [`  and ${unshown} more, which --json lists`] : []),
  ];
}
