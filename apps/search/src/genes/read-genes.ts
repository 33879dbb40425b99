import { setImmediate } from 'node:timers/promises';
import { Refusal, columnLetters, invalidInput } from '#contracts';
import type { InputFault } from '#contracts';
import { quote } from '#rules';
import {
  firstRows,
  headingKey,
  isCodeFence,
  isSpreadsheetError,
  repeatsHeader,
  textOf,
} from '#tables';
import type { Cell, Row, Sheet } from '#tables';
import { A_DATE, BadCell, GENE_COLUMNS } from './gene-columns.js';
import type { GeneColumn } from './gene-columns.js';

export interface Genes {
  /** In the order of `GENE_COLUMNS`, with null for no value. */
  rows: unknown[][];
  ignoredColumns: string[];
  warnings: string[];
}

interface GeneSheet {
  sheet: Sheet;
  header: Row;
  /** For each of `GENE_COLUMNS`. It is -1 for one that the sheet lacks. */
  indexes: number[];
}

// Only as programs spell them, since nan and NaT can be symbols.
const NO_VALUE = new Set(['', '.', 'NA', 'N/A', 'n/a', '<NA>', 'NaN', 'NULL', '\\N']);
const MOST_FAULTS = 100;
// About what a row takes beside its text.
const ROW_BYTES = 128;
const [START, END] = ['gene_start', 'gene_end'].map((wanted) =>
  GENE_COLUMNS.findIndex(({ name }) => name === wanted),
) as [number, number];

/** Reads the one sheet that holds genes, or refuses it with the place of each fault. */
export async function readGenes(sheets: Sheet[], maxBytes: number): Promise<Genes> {
  const table = await findGenes(sheets);
  const { sheet, header, indexes } = table;
  const rows: unknown[][] = [];
  const faults: InputFault[] = [];
  const rowOfId = new Map<unknown, number>();
  const headings = header.cells.map((cell) => textOf(cell).trim());
  const unnamed = { count: 0, first: 0 };
  let size = 0;
  for await (const batch of sheet.rows()) {
    for (const row of batch.filter(({ number }) => number > header.number)) {
      if (repeatsHeader(row, headings) || isCodeFence(row)) continue;
      const before = faults.length;
      const gene = readRow(row, table, faults);
      // The HGNC has genes with no Ensembl id, and Ensembl has genes with no symbol.
      if (faults.length === before && !(gene[0] && gene[1])) {
        if (unnamed.count++ === 0) unnamed.first = row.number;
        continue;
      }
      const first = rowOfId.get(gene[0]);
      const message = `Row ${first} has this gene_id too.`;
      if (first) faults.push({ at: placeOf(row, indexes[0]!), message });
      else if (gene[0]) rowOfId.set(gene[0], row.number);
      size += indexes.reduce((sum, index) => sum + textOf(row.cells[index]).length, ROW_BYTES);
      rows.push(gene);
    }
    if (faults.length >= MOST_FAULTS) break;
    if (size > maxBytes) {
      const message = `The table is larger than the limit of ${maxBytes} bytes when it is unpacked.`;
      throw new Refusal('too_large', 'body_too_large', message);
    }
    // Searches are answered meanwhile.
    await setImmediate();
  }
  if (rows.length === 0)
    faults.push({
      at: `row ${header.number + 1}`,
      message: 'No row below the header has both a gene_id and a symbol.',
    });
  if (faults.length > 0) throw invalidInput('invalid_gene_table', faults.slice(0, MOST_FAULTS));
  const ignored = header.cells.filter((_, index) => !indexes.includes(index));
  const warning = `Rows that lack a gene_id or a symbol were left out: ${unnamed.count}, from row ${unnamed.first} on.`;
  return {
    rows,
    ignoredColumns: ignored.map(textOf).filter(Boolean),
    warnings: unnamed.count > 0 ? [warning] : [],
  };
}

async function findGenes(sheets: Sheet[]): Promise<GeneSheet> {
  const found: GeneSheet[] = [];
  for (const sheet of sheets.filter(({ hidden }) => !hidden)) {
    const header = (await firstRows(sheet)).find((row) =>
      indexesIn(row).every((index, place) => index >= 0 || !GENE_COLUMNS[place]!.required),
    );
    if (header && found.push({ sheet, header, indexes: indexesIn(header) }) > 1)
      throw new Refusal('invalid', 'several_tables', 'Several tables hold genes. Send one.');
  }
  if (found[0]) return found[0];
  const message = 'No header was found. It needs the columns gene_id and symbol.';
  throw invalidInput('missing_header', [{ at: 'row 1', message }]);
}

function indexesIn({ cells }: Row): number[] {
  const keys = cells.map((cell) => headingKey(textOf(cell)));
  return GENE_COLUMNS.map(
    ({ name, aliases }) =>
      [name, ...aliases].map((each) => keys.indexOf(headingKey(each))).find((at) => at >= 0) ?? -1,
  );
}

function readRow(row: Row, { header, indexes }: GeneSheet, faults: InputFault[]): unknown[] {
  const refuse = (index: number, message: string): null => {
    faults.push({ at: placeOf(row, index), message });
    return null;
  };
  const gene = GENE_COLUMNS.map((column, place) => {
    const index = indexes[place]!;
    const cell = row.cells[index] ?? '';
    const value = readCell(cell, column);
    if (value instanceof BadCell)
      return refuse(index, `${column.name} ${quote(textOf(cell))} ${value.problem}`);
    return value ?? null;
  });
  if (gene[END] !== null && Number(gene[END]) < Number(gene[START]))
    refuse(indexes[END]!, 'gene_end is before gene_start.');
  const stray = row.cells.findIndex((cell, at) => at >= header.cells.length && textOf(cell).trim());
  if (stray >= 0) refuse(stray, 'It has no heading. If a cell holds the delimiter, quote it.');
  return gene;
}

function readCell(cell: Cell, { read }: GeneColumn): unknown {
  if (typeof cell === 'object' && cell.kind === 'error') return new BadCell(cell.problem);
  if (typeof cell === 'object' && cell.kind === 'date') return A_DATE;
  const isList = typeof cell === 'object' && cell.kind === 'json' && Array.isArray(cell.value);
  const text = isList ? (cell.value as unknown[]).join('|') : textOf(cell).trim();
  if (isSpreadsheetError(text)) return new BadCell("is a spreadsheet's error.");
  return NO_VALUE.has(text) ? undefined : read(text);
}

function placeOf({ number }: Row, index: number): string {
  return `row ${number}, column ${columnLetters(index + 1)}`;
}
