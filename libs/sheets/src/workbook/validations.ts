import { columnLetters } from '#contracts';
import { clipped, EXCEL_LIMITS } from './limits.js';
import type { ListRange, Validation, WorkbookColumn } from './model.js';
import { countedList, element } from './xml.js';

const MAX_TITLE = 32;
const MAX_TEXT = 255;
const LARGEST_NUMBER = 1e307;

/** Drop-down lists go by defined names, since the name of their sheet may not be settled yet. */
export class ListNames {
  readonly lists = new Map<string, { name: string; range: ListRange }>();

  nameOf(range: ListRange): string {
    const key = JSON.stringify([range.sheet, range.column, range.firstRow, range.lastRow]);
    const list = this.lists.get(key) ?? { name: `choices_${this.lists.size + 1}`, range };
    this.lists.set(key, list);
    return list.name;
  }
}

export function validationsXml(
  columns: WorkbookColumn[],
  firstRow: number,
  names: ListNames,
): string {
  const items = columns.flatMap(({ validation }, index) => {
    if (!validation) return [];
    const { strict, refusal, prompt } = validation;
    const { type, formulas } = ruleOf(validation, names);
    const letters = columnLetters(index + 1);
    const attributes = {
      type,
      allowBlank: 1,
      showInputMessage: prompt && 1,
      showErrorMessage: strict ? 1 : undefined,
      error: refusal && clipped(refusal, MAX_TEXT),
      promptTitle: prompt?.title && clipped(prompt.title, MAX_TITLE),
      prompt: prompt && clipped(prompt.text, MAX_TEXT),
      sqref: `${letters}${firstRow}:${letters}${EXCEL_LIMITS.rows}`,
    };
    const content = formulas.map((formula, at) => element(`formula${at + 1}`, {}, formula));
    return element('dataValidation', attributes, content.join(''));
  });
  return countedList('dataValidations', items);
}

function ruleOf(
  { list, number }: Validation,
  names: ListNames,
): { type?: string; formulas: string[] } {
  if (list) return { type: 'list', formulas: [names.nameOf(list)] };
  if (!number) return { formulas: [] };
  const { whole, min = -LARGEST_NUMBER, max = LARGEST_NUMBER } = number;
  const formulas = [min, max].map((bound) => String(bound).toUpperCase());
  return { type: whole ? 'whole' : 'decimal', formulas };
}
