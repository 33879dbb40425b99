import { REMARK_MARK } from '#tables';
import { clipped, EXCEL_LIMITS } from '../workbook/index.js';
import type { WorkbookCell, WorkbookSheet } from '../workbook/index.js';
import type { Cause, CausePlace, Report } from './report.js';

const WIDTHS = {
  Cause: 7,
  Severity: 9,
  Count: 9,
  Type: 14,
  Field: 26,
  Message: 60,
  Values: 36,
  'First places': 36,
  Code: 20,
};

/** `remarks` stand between the totals and the causes, a line each. */
export function summarySheet(
  { errors, warnings, causes }: Report,
  fileName: string | undefined,
  remarks: string[],
): WorkbookSheet {
  const totals = `${counted(errors, 'error')} and ${counted(warnings, 'warning')}`;
  const rows: WorkbookCell[][] = [
    [{ value: `${fileName || 'The submission'} has ${totals}.`, look: 'title' }],
    ...remarks.map((remark) => [remark]),
    [],
    Object.keys(WIDTHS).map((value) => ({ value, look: 'header' })),
    ...causes.map(causeRow),
  ];
  const columns = Object.values(WIDTHS).map((width) => ({ width }));
  return { name: `${REMARK_MARK}summary`, first: true, columns, rows: [rows] };
}

function causeRow(cause: Cause): WorkbookCell[] {
  const { number, severity, count, type, field, message, places, code } = cause;
  const where = places.map(placeText).filter(Boolean).join('\n');
  return [
    { value: number, look: 'wrap' },
    { value: severity, look: severity },
    { value: count, look: 'wrap' },
    ...[type, field, message, valuesText(cause), where, code].map((text = ''): WorkbookCell => ({
      value: clipped(text, EXCEL_LIMITS.cellCharacters),
      look: 'wrap',
    })),
  ];
}

function valuesText({ values, count: total, values_exact: isExact }: Cause): string {
  const lines = values.map(({ value, count, suggestion }) => {
    const times = `${isExact ? '' : 'at least '}${counted(count, 'time')}`;
    return `"${value}" (${times})${suggestion ? `: try "${suggestion}"` : ''}`;
  });
  const hasOthers = values.length > 0 && values.reduce((sum, { count }) => sum + count, 0) < total;
  return [...lines, ...(hasOthers ? ['and others'] : [])].join('\n');
}

function placeText({ file, sheet, row, column, position }: CausePlace): string {
  if (position !== undefined) return `position ${position}`;
  const spot = row && column ? column + row : row ? `row ${row}` : column && `column ${column}`;
  return [sheet ?? file, spot].filter(Boolean).join(', ');
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
