import { Refusal } from '#contracts';
import type { Fault } from '#contracts';
import { quote, shown } from '#rules';
import { findingsOfRefusal, headingKey, isMissingWord, textOf } from '#tables';
import type { Cell, Row, Sheet } from '#tables';
import { DefinitionRow } from './definition-row.js';
import type { TableLayout } from './definition-row.js';
import type { Findings } from './findings.js';
import { DEFINITION_LIMITS } from './formats.js';
import type { TableFormat } from './formats.js';
import { readHeader } from './read-header.js';

const UNSTORABLE = /[\0\p{Cs}]/u;

/** The rows of a definition file. Undefined where they cannot be read, which is reported. */
export async function readTable<Column extends string>(
  sheet: Sheet,
  format: TableFormat<Column>,
  findings: Findings,
): Promise<DefinitionRow<Column>[] | undefined> {
  try {
    return await readRows(sheet, format, findings);
  } catch (error) {
    for (const finding of findingsOfRefusal(error, { file: sheet.file, sheet: sheet.sheet }))
      findings.add(finding);
    return undefined;
  }
}

async function readRows<Column extends string>(
  sheet: Sheet,
  format: TableFormat<Column>,
  findings: Findings,
): Promise<DefinitionRow<Column>[] | undefined> {
  const found = await readHeader(sheet, format, findings);
  if (!found) return undefined;
  const { header, layout } = found;
  const rows: DefinitionRow<Column>[] = [];
  // A kept heading is stored again with each cell under it.
  const weights = new Map(layout.others.map(({ index, text }) => [index, text.length]));
  let characters = 0;
  for await (const batch of sheet.rows()) {
    for (const row of batch) {
      if (row.number <= header.number) continue;
      const texts = row.cells.map(cleanText);
      if (!texts.some(Boolean)) continue;
      for (const [index, text] of texts.entries())
        characters += 1 + (text ? text.length + (weights.get(index) ?? 0) : 0);
      if (characters > DEFINITION_LIMITS.characters)
        throw tooLarge(sheet, format, `${DEFINITION_LIMITS.characters / 2 ** 20} MiB of text`);
      if (rows.push(new DefinitionRow(layout, row.number, texts)) > format.mostRows)
        throw tooLarge(sheet, format, `${format.mostRows.toLocaleString('en')} rows`);
      checkCells(row, header, layout);
    }
  }
  findBlanks(rows, format, layout);
  for (const note of sheet.notes) findings.add({ ...layout.place, ...note });
  return rows;
}

/** The same however the file was saved. */
function cleanText(cell: Cell): string {
  const text = typeof cell === 'object' && cell.kind === 'number' && cell.shown;
  return (text || textOf(cell)).trim().replace(/\r\n?/g, '\n');
}

function checkCells({ number, cells }: Row, header: Row, layout: TableLayout<string>): void {
  for (const [index, cell] of cells.entries()) {
    if (cell === '') continue;
    const heading = textOf(header.cells[index]).trim();
    const fault = faultOf(cell, heading, index >= header.cells.length);
    if (!fault) continue;
    const place = { ...layout.place, column: index + 1, heading: shown(heading) || undefined };
    // A whole column without a heading, such as the row numbers of R and pandas, is one finding.
    layout.findings.add({
      ...place,
      row: fault.code === 'unknown_column' ? undefined : number,
      ...fault,
    });
  }
}

function faultOf(cell: Cell, heading: string, isPastHeader: boolean): Fault | undefined {
  const text = textOf(cell);
  const error = (code: string, problem: string): Fault => {
    return { code, severity: 'error', value: shown(text), message: `${quote(text)} ${problem}` };
  };
  if (!text.trim()) return undefined;
  if (isPastHeader)
    return error('extra_cells', 'is past the last heading. Is a quote missing earlier in the row?');
  if (!heading) {
    const message = 'A column has values but no heading, and was left out.';
    return { code: 'unknown_column', severity: 'warning', message };
  }
  if (typeof cell === 'object' && cell.kind === 'error') return error('cell_error', cell.problem);
  if (UNSTORABLE.test(text))
    return error('invalid_text', 'holds a zero character or broken Unicode.');
  // A code can be a date. A meaning such as 1-5 only looks like one.
  if (typeof cell === 'object' && cell.kind === 'date' && headingKey(heading) !== 'code') {
    const problem = 'is a date cell. A spreadsheet makes one of what looks like it, such as 1-5.';
    return { ...error('date_as_value', problem), severity: 'warning' };
  }
  return undefined;
}

function findBlanks<Column extends string>(
  rows: DefinitionRow<Column>[],
  { neverMissingWords }: TableFormat<Column>,
  { blanks }: TableLayout<Column>,
): void {
  for (const row of rows) {
    for (const column of neverMissingWords) {
      const text = row.optional(column);
      if (!text || !isMissingWord(text)) continue;
      blanks.add(text);
      const message = `${quote(text)} was read as an empty cell in all optional columns of this file.`;
      row.warn(column, 'assumed_missing', message);
    }
  }
}

function tooLarge({ file }: Sheet, { title }: TableFormat<string>, limit: string): Refusal {
  const message = `${title} holds more than the limit of ${limit}.`;
  return new Refusal('too_large', 'definition_too_large', message, [{ at: file, message }]);
}
