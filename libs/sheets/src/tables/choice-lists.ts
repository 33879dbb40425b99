import { own, rulesOf } from '#dictionary';
import type { Dictionary, Property } from '#dictionary';
import { EXCEL_LIMITS } from '../workbook/index.js';
import type { CellValue, ListRange, WorkbookSheet } from '../workbook/index.js';
import { sheetColumn } from './cell-values.js';

const LISTS_SHEET = '#lists';

export interface Choice {
  value: CellValue;
  meaning?: string;
  parent?: string;
}

export interface ChoiceList {
  choices: Choice[];
  /** Absent for a list that the sheet has no room for. */
  range?: ListRange;
}

/** Gathers the drop-down lists of a workbook, each once, one below another in a hidden sheet. */
export class ChoiceLists {
  private readonly known = new Map<string, ChoiceList>();
  private rows = 0;

  constructor(private readonly dictionary: Dictionary) {}

  of(property: Property): ChoiceList | undefined {
    const { list, type } = property;
    // A chosen item must be what typing it into that column would give.
    const isText = sheetColumn('', property, this.dictionary).format === 'text';
    const values = list ? [] : allowedValues(property);
    const key = JSON.stringify([isText, list ? [list, type] : values]);
    if (!this.known.has(key)) {
      const choices = list ? codesOf(list, this.dictionary) : values.map((value) => ({ value }));
      this.add(
        key,
        choices.map((each) => ({
          ...each,
          value: isText ? String(each.value) : typed(each.value, type),
        })),
      );
    }
    const found = this.known.get(key)!;
    return found.choices.length > 0 ? found : undefined;
  }

  get sheets(): WorkbookSheet[] {
    const placed = [...this.known.values()].filter(({ range }) => range);
    const rows = placed.map(({ choices }) => choices.map(({ value }) => [value]));
    return placed.length > 0 ? [{ name: LISTS_SHEET, hidden: true, rows }] : [];
  }

  private add(key: string, choices: Choice[]): void {
    const [firstRow, lastRow] = [this.rows + 1, this.rows + choices.length];
    const fits = choices.length > 0 && lastRow <= EXCEL_LIMITS.rows;
    if (fits) this.rows = lastRow;
    const range = fits ? { sheet: LISTS_SHEET, column: 1, firstRow, lastRow } : undefined;
    this.known.set(key, { choices, range });
  }
}

type Scalar = string | number | boolean;

/** In the order in which they are shown. */
export function codesOf(list: string, { code_lists }: Dictionary): (Choice & { value: string })[] {
  const last = Number.MAX_SAFE_INTEGER;
  return (own(code_lists, list)?.codes ?? [])
    .toSorted((a, b) => (a.sort_order ?? last) - (b.sort_order ?? last))
    .map(({ value, label, parent }) => ({ value, meaning: label, parent }));
}

export function allowedValues(property: Property): Scalar[] {
  const { deprecated_values: deprecated = [] } = property;
  return rulesOf(property)
    .flatMap(({ type, values }): Scalar[] => values ?? (type === 'boolean' ? [true, false] : []))
    .filter((value) => !deprecated.includes(value));
}

/** A code is text, whatever the type of the property that holds it. */
function typed(value: Scalar, type: Property['type']): CellValue {
  if (typeof value !== 'string') return value;
  if (type === 'boolean') return value === 'true';
  return { kind: type === 'date' || type === 'date_time' ? 'date' : 'number', text: value };
}
