import type { Cell, TypedCell } from '#tables';
import { withoutFormulaEscape } from '../csv/csv-lines.js';
import type { CellValue } from '../workbook/index.js';
import type { ShownSheet } from './shown-sheets.js';

export type CellCopier = (cell: Cell, index: number) => CellValue;

const PLAIN_NUMBER = /^-?\d+(\.\d+)?$/;
/** Its point may separate thousands. */
const OPEN_NUMBER = /^-?[1-9]\d{0,2}\.\d{3}$/;
const OTHER_MARKS = /[,，]|\..*\./;
/** How people keep 007 from becoming 7. */
const TEXT_FORMULA = /^="([^"]*)"$/;

/** Whether a row leaves it in doubt that a point is its table's decimal mark. */
export function doubtsPoints(cells: Cell[], { kinds }: ShownSheet): boolean {
  return cells.some(
    (cell, index) =>
      kinds[index] === 'number' && typeof cell === 'string' && OTHER_MARKS.test(cell),
  );
}

/**
 * Gives what a workbook must hold for a cell to be read again as it was read the first time.
 * Where points are in doubt, decimals stay text: the reader settles the doubt by their spelling.
 */
export function cellCopier(shown: ShownSheet, pointsInDoubt: boolean): CellCopier {
  const { sheet, kinds, literal } = shown;
  const fromWorkbook = sheet.format === 'workbook';
  return (cell, index) => {
    if (typeof cell === 'object') {
      const isText = !fromWorkbook && kinds[index] === 'text' && cell.kind !== 'json';
      return isText ? cell.text : fromTyped(cell, fromWorkbook);
    }
    if (sheet.format !== 'delimited') return cell;
    if (kinds[index] === 'number' && isPlainNumber(cell, pointsInDoubt)) return Number(cell);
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

function isPlainNumber(text: string, pointsInDoubt: boolean): boolean {
  if (!PLAIN_NUMBER.test(text)) return false;
  if (text.includes('.') && (pointsInDoubt || OPEN_NUMBER.test(text))) return false;
  return String(Number(text)) === text;
}

function unescaped(cell: string): string {
  const text = cell.trim();
  const meant = text.startsWith('=')
    ? text.replace(TEXT_FORMULA, '$1')
    : withoutFormulaEscape(text);
  return meant === text ? cell : meant;
}
