import { columnLetters, optionHint } from '#contracts';
import type { Fault } from '#contracts';
import { quote } from '#rules';
import { textOf } from '../files/index.js';
import type { Cell, Row } from '../files/index.js';
import type { Binding } from './bind-columns.js';

export const QUOTING_ADVICE =
  'If a cell holds the delimiter, put it in quotes: otherwise the cells after it are shifted.';

const TOTAL = /^((grand|sub) ?)?(totals?|sum|summe|gesamt|totaal|totale):?$/i;

export function isBlank(cell: Cell | undefined): boolean {
  return !cell || textOf(cell).trim() === '';
}

export function titleNotes(rows: Row[], header: Row): Fault[] {
  if (rows[0] === header) return [];
  const message = `Row ${header.number} was taken for the header, and what is above it was left out. Otherwise use ${optionHint('header_row')}.`;
  return [{ code: 'title_rows', severity: 'warning', message }];
}

/** As where files were joined end to end. */
export function repeatsHeader({ cells }: Row, headings: string[]): boolean {
  return headings.every((heading, index) => textOf(cells[index]).trim() === heading);
}

/** It ends a table that was copied from a chat or a README. */
export function isCodeFence({ cells }: Row): boolean {
  return cells[0] === '```' && cells.slice(1).every(isBlank);
}

export function strayCell({ cells }: Row, width: number): Fault | undefined {
  for (let index = width; index < cells.length; index++) {
    if (isBlank(cells[index])) continue;
    const message = `Column ${columnLetters(index + 1)} holds ${quote(textOf(cells[index]))} and has no heading. ${QUOTING_ADVICE}`;
    return { code: 'stray_cell', severity: 'error', message };
  }
  return undefined;
}

/** For the last row, which could otherwise pass for a record. */
export function totalsRow({ cells }: Row): Fault | undefined {
  const first = textOf(cells.find((cell) => !isBlank(cell))).trim();
  if (!TOTAL.test(first)) return undefined;
  const message = `The last row starts with ${quote(first)}, so it looks like totals and not a record. Delete it. If it is a record, use ${optionHint('literal')}.`;
  return { code: 'totals_row', severity: 'error', message };
}

/** For the first row. */
export function unitsRow({ cells }: Row, { columns }: Binding): Fault | undefined {
  const filled = columns.filter(({ index }) => !isBlank(cells[index]));
  const isUnits =
    filled.length > 0 &&
    filled.length < columns.length &&
    filled.every(({ index, property: { type, list, values, or } }) => {
      const text = textOf(cells[index]);
      if (/^\s*\p{Pd}+\s*$/u.test(text)) return true;
      return (
        type !== 'string' &&
        type !== 'boolean' &&
        !list &&
        !values &&
        !or &&
        !/\d\d|^[\s+.,\p{Pd}\u2212]*\d|^\W*n/iu.test(text)
      );
    });
  const message = 'The row below the header looks like units or remarks, not a record. Delete it.';
  return isUnits ? { code: 'units_row', severity: 'error', message } : undefined;
}

export function shortRow(cells: number, headings: number): Fault {
  const message =
    `This row has cells for only ${cells} of ${headings} headings, so the last were read as empty. ` +
    'Check that no delimiter is missing, and that the file was not cut off.';
  return { code: 'short_row', severity: 'warning', message };
}
