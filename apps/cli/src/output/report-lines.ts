import type { CausePlace } from '#sheets';
import { columns, counted } from './text.js';

const MOST_CAUSES_SHOWN = 30;

interface ShownCause {
  severity: string;
  code: string;
  type?: string;
  field?: string;
  count: number;
  values: { value: string; count: number; suggestion?: string }[];
  places: CausePlace[];
}

/** What a report from the server and one made here have in common. */
export interface ShownReport {
  errors: number;
  warnings: number;
  causes: ShownCause[];
}

/**
 * Each cause with its first cells. `forTheRest` says how to see those that are left out.
 * A file is named unless it is the only one, and the one that the user gave.
 */
export function reportLines({ causes }: ShownReport, forTheRest: string, given?: string): string[] {
  const shown = causes.slice(0, MOST_CAUSES_SHOWN);
  const hidden = causes.length - shown.length;
  const files = new Set(causes.flatMap(({ places }) => places.flatMap(({ file }) => file ?? [])));
  if (given) files.add(given);
  const lines = shown.flatMap((cause) => [...causeLines(cause, files.size > 1), '']);
  if (hidden > 0) lines.push(`And ${counted(hidden, 'more cause')}.`);
  if (hidden > 0 || shown.some(({ count, places }) => count > places.length))
    lines.push(forTheRest, '');
  return lines;
}

export function tally({ errors, warnings }: Pick<ShownReport, 'errors' | 'warnings'>): string {
  return `${counted(errors, 'error')}, ${counted(warnings, 'warning')}`;
}

function causeLines(cause: ShownCause, hasManyFiles: boolean): string[] {
  const { severity, code, type, field, count, values, places } = cause;
  const subject = [type, field].filter(Boolean).join('.');
  const rows = places.map((place) =>
    [placeName(place, hasManyFiles), place.message].filter(Boolean),
  );
  const lines = [
    `${severity}: ${code}${subject && ` in ${subject}`} (${count.toLocaleString('en')})`,
    ...columns(rows, '  '),
  ];
  if (count <= places.length) return lines;
  const repeated = values
    .filter((each) => each.count > 1 || each.suggestion)
    .map(({ value, count: times, suggestion }) => [
      JSON.stringify(value),
      counted(times, 'time'),
      suggestion && `perhaps ${JSON.stringify(suggestion)}`,
    ]);
  const more = `  and ${(count - places.length).toLocaleString('en')} more`;
  return [
    ...lines,
    repeated.length > 0 ? `${more}. The commonest values:` : more,
    ...columns(repeated, '    '),
  ];
}

/** As a spreadsheet would name it, such as sample!C7. */
function placeName(place: CausePlace, hasManyFiles: boolean): string {
  const { file, sheet, row, column, position } = place;
  if (file === undefined && position !== undefined) return `operation ${position}`;
  const line = row ? `row ${row}` : column && `column ${column}`;
  const cell = row && column ? column + row : line;
  const table = [hasManyFiles || !(cell || sheet) ? file : '', sheet].filter(Boolean).join(':');
  return [table, cell].filter(Boolean).join(row && column ? '!' : ' ');
}
