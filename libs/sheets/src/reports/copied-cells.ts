import type { Cell, Sheet, TypedCell } from '#tables';
import { withoutFormulaEscape } from '../csv/csv-lines.js';
import type { CellValue } from '../workbook/index.js';

export type CellCopier = (cell: Cell) => CellValue;

/** Twelve digits or more would be taken for a rounded identifier when they are read again. */
const LONGEST_NUMBER = 11;
const PLAIN_NUMBER = /^-?\d+(\.\d+)?$/;
/** Its point may separate thousands. */
const OPEN_NUMBER = /^-?[1-9]\d{0,2}\.\d{3}$/;
/** How people keep 007 from becoming 7. */
const TEXT_FORMULA = /^="([^"]*)"$/;

/** Gives what a workbook must hold for a cell to be read again as it was read from `sheet`. */
export function cellCopier({ format, delimiter }: Sheet, literal: boolean): CellCopier {
  return (cell) => {
    if (typeof cell === 'object') return fromTyped(cell, format === 'workbook');
    if (format !== 'delimited') return cell;
    if (isPlainNumber(cell, delimiter)) return Number(cell);
    return literal ? cell : unescaped(cell);
  };
}

function fromTyped(cell: TypedCell, fromWorkbook: boolean): CellValue {
  switch (cell.kind) {
    case 'number': {
      const digits = cell.shown?.replace('-', '').length;
      return { kind: 'number', text: cell.text, digits, fromWorkbook };
    }
    case 'boolean':
      return cell.text === 'true';
    case 'json':
      return typeof cell.value === 'string' ? cell.value : cell.text;
    case 'date':
    case 'error':
      return cell;
  }
}

function isPlainNumber(text: string, delimiter: string | undefined): boolean {
  if (text.length > LONGEST_NUMBER || !PLAIN_NUMBER.test(text)) return false;
  // Semicolons go with decimal commas, so what a point means there is for the reader to say.
  if (text.includes('.') && (delimiter === ';' || OPEN_NUMBER.test(text))) return false;
  return String(Number(text)) === text;
}

function unescaped(cell: string): string {
  const text = cell.trim();
  const meant = text.startsWith('=')
    ? text.replace(TEXT_FORMULA, '$1')
    : withoutFormulaEscape(text);
  return meant === text ? cell : meant;
}
