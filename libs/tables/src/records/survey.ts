import { DATE_ORDERS, DECIMAL_MARKS } from '#contracts';
import type { DateOrder, DecimalMark } from '#contracts';
import type { Sheet } from '../files/index.js';
import { plainDate, plainNumber } from '../spelling/index.js';

/** What the cells of a column that can be read in only one way say of the others. */
export interface Evidence {
  /** Those in which all of its dates are real. */
  orders: readonly DateOrder[];
  /** The row that last ruled an order out. */
  orderRow?: number;
  /** Those that any of its numbers needs. */
  marks: Set<DecimalMark>;
}

/** Thrown by the first cell that needs evidence. Most files have none, and are read only once. */
export class SurveyNeeded extends Error {}

export const OPEN_ORDER = /^(?:\p{L}+\.?,? +)?\p{Nd}{1,2} ?[/.／．-] ?\p{Nd}{1,2} ?[/.／．-]/u;
export const ANY_CENTURY = 2000;
const CLEARLY_POINT = /^-?(?:0\.\d+|\d*\.(?:\d\d?|\d{4,}))$/;
const HAS_MARK = /[.,．，]/;

export function noEvidence(): Evidence {
  return { orders: DATE_ORDERS, marks: new Set() };
}

export async function surveySheet(
  sheet: Sheet,
  headerRow: number,
  onBatch: () => void,
): Promise<Evidence[]> {
  const columns: Evidence[] = [];
  for await (const rows of sheet.rows()) {
    onBatch();
    for (const { number, cells } of rows) {
      if (number <= headerRow) continue;
      for (let index = 0; index < cells.length; index++) {
        const cell = cells[index];
        if (cell && typeof cell === 'string')
          weigh(cell.trim(), number, (columns[index] ??= noEvidence()));
      }
    }
  }
  return columns;
}

function weigh(text: string, row: number, evidence: Evidence): void {
  if (CLEARLY_POINT.test(text)) {
    evidence.marks.add('point');
  } else if (OPEN_ORDER.test(text)) {
    const { orders } = evidence;
    const fits = (order: DateOrder): boolean => !!plainDate(text, order, ANY_CENTURY);
    const left = orders.filter(fits);
    if (left.length < orders.length && DATE_ORDERS.some(fits))
      Object.assign(evidence, { orders: left, orderRow: row });
  } else if (HAS_MARK.test(text)) {
    const fitting = DECIMAL_MARKS.filter((mark) => plainNumber(text, mark));
    if (fitting.length === 1) evidence.marks.add(fitting[0]!);
  }
}
