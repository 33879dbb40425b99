import { csvLine } from '#sheets';
import { derivesAge } from './count-days.js';
import { DIAGNOSIS } from './headings.js';
import { dataRows, shownText } from './plan-table.js';
import type { Column, Table } from './plan-table.js';
import type { Entry } from './read-table.js';

export const DELIMITERS = { tsv: '\t', csv: ',' } as const;
export type Format = keyof typeof DELIMITERS;

const AGE = 'age_at_diagnosis';

/** The day of diagnosis is left out where it is 0 in every row, or the age at diagnosis says as much. */
export function outputColumns(table: Table, entries: Entry[]): Column[] {
  return table.columns.flatMap((column) => {
    const { role, field = '', isIndex } = column;
    if (role === 'ignored') return [];
    if (role !== 'date') return [column];
    const givesAge = field === DIAGNOSIS && derivesAge(table);
    const isNeeded = entries.some(({ numbers }) => numbers[field] && !(givesAge && AGE in numbers));
    const isDayZero = isIndex && field === DIAGNOSIS && !isNeeded;
    const hasAge = givesAge && entries.some(({ numbers }) => AGE in numbers);
    return [
      ...(isDayZero ? [] : [column]),
      ...(hasAge ? [{ ...column, name: AGE, field: AGE }] : []),
    ];
  });
}

/** Reads the table again, and puts the entries' numbers in place of its dates. */
export async function* tableText(
  table: Table,
  entries: Entry[],
  columns: Column[],
  format: Format,
): AsyncGenerator<string> {
  const line = (values: (string | number | null)[]): string =>
    csvLine(values, { mode: 'exact', delimiter: DELIMITERS[format] });
  yield line(columns.map(({ name }) => name));
  let next = 0;
  for await (const rows of dataRows(table)) {
    const lines = rows.map(({ cells }) => {
      const { numbers } = entries[next++]!;
      return line(
        columns.map(({ index, role, field }) => {
          if (field && field in numbers) return numbers[field]!;
          return role === 'date' ? '' : shownText(cells[index]);
        }),
      );
    });
    yield lines.join('');
  }
}
