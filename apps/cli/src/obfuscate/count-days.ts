import { quote } from '#rules';
import { capTimeline, daysBetween } from '#timelines';
import { BIRTH, DIAGNOSIS } from './headings.js';
import type { Column, Table } from './plan-table.js';
import { placeOf } from './problems.js';
import type { Problems } from './problems.js';
import type { Entry } from './read-table.js';

export interface Capped {
  case: string;
  at: string;
  field: string;
  value: number;
  instead: number | null;
}

/** The rows that have a timeline, by case. A row that names no case has that of its parent. */
export function groupByCase(entries: Entry[], problems: Problems): Map<string, Entry[]> {
  const byId = new Map(entries.filter(({ id }) => id).map((entry) => [entry.id, entry]));
  const caseOf = (start: Entry): string | undefined => {
    const way = new Set([start]);
    for (const { caseId, parent } of way) {
      if (caseId) {
        for (const entry of way) entry.caseId = caseId;
        return caseId;
      }
      if (byId.has(parent)) way.add(byId.get(parent)!);
    }
    return undefined;
  };
  const cases = new Map<string, Entry[]>();
  for (const entry of entries) {
    if (Object.keys({ ...entry.dates, ...entry.numbers }).length === 0) continue;
    const id = caseOf(entry);
    if (id === undefined) {
      const message = entry.parent
        ? `No table says which case ${quote(entry.parent)} belongs to. Give its table too, or use --case.`
        : 'The row names no case.';
      problems.error(placeOf(entry.table.sheet, entry.row, entry.table.caseColumn), message);
    } else if (!cases.get(id)?.push(entry)) cases.set(id, [entry]);
  }
  return cases;
}

function cellOf({ table, row }: Entry, field: string): string {
  const find = (name: string): Column | undefined =>
    table.columns.find((column) => column.field === name);
  return placeOf(table.sheet, row, find(field) ?? find(DIAGNOSIS));
}

/** Gives each of a case's dates its number of days. */
export function countDays(id: string, entries: Entry[], problems: Problems): void {
  const dates = entries.flatMap((entry) =>
    entry.table.columns.flatMap(({ field, isIndex }) => {
      const date = field && entry.dates[field];
      return date ? [{ entry, field, isIndex, date }] : [];
    }),
  );
  if (dates.length === 0) return;
  const [index] = dates.flatMap(({ isIndex, date }) => (isIndex ? [date] : [])).sort();
  if (!index) {
    const message = `The case ${quote(id)} has no date to count its days from: that of its diagnosis, or one in a column named with --index.`;
    return problems.error(cellOf(dates[0]!.entry, dates[0]!.field), message);
  }
  const birth = dates.find(({ field }) => field === BIRTH);
  const death = dates.find(({ field }) => field === 'days_to_death');
  for (const { entry, field, date } of dates) {
    const first = [birth, death].find((each) => each?.field === field);
    if (first && first.date !== date) {
      const message = `The case ${quote(id)} has ${date} here, and ${first.date} in ${cellOf(first.entry, field)}.`;
      problems.error(cellOf(entry, field), message);
    } else if (birth && date < birth.date) {
      problems.error(
        cellOf(entry, field),
        `${date} is before the birth of ${quote(id)}, on ${birth.date}.`,
      );
    }
    entry.numbers[field] = daysBetween(index, date);
    if (birth && field === DIAGNOSIS && derivesAge(entry.table))
      entry.numbers.age_at_diagnosis = daysBetween(birth.date, date);
  }
}

export function derivesAge({ holdsDiagnoses, columns }: Table): boolean {
  const isAge = ({ field, name, role }: Column): boolean =>
    role !== 'ignored' && (field ?? name) === 'age_at_diagnosis';
  return holdsDiagnoses && !columns.some(isAge);
}

/** Caps a case's numbers, and says which. */
export function capCase(id: string, entries: Entry[]): Capped[] {
  const capped: Capped[] = [];
  const change = (entry: Entry, field: string, instead: number | null): void => {
    const name = entry.table.columns.find((column) => column.field === field)?.name ?? field;
    capped.push({
      case: id,
      at: cellOf(entry, field),
      field: name,
      value: entry.numbers[field]!,
      instead,
    });
    entry.numbers[field] = instead;
  };
  const records = entries.map(({ numbers }, at) => ({
    id: String(at),
    type: '',
    properties: numbers,
  }));
  const caps = capTimeline(records);
  for (const { id: at, field, instead } of caps) change(entries[Number(at)]!, field, instead);
  // With today's date, the year of birth would give the age away after all.
  if (caps.some(({ field }) => !field.startsWith('relationship_')))
    for (const entry of entries)
      if (entry.numbers.year_of_birth) change(entry, 'year_of_birth', null);
  return capped;
}
