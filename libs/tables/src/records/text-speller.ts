import { optionHint } from '#contracts';
import { quote } from '#rules';
import type { Cell, TypedCell } from '../files/index.js';
import { isRoundedIdentifier, isSpreadsheetError } from '../spelling/index.js';
import { Misread } from './speller.js';
import type { ColumnContext, Speller } from './speller.js';

// Accents, kana marks and Hangul as macOS writes them, apart from their letters.
const DECOMPOSED = /[\u0300-\u036f]|[\u1100-\u11ff]|[\u3099-\u309a]/;
const MAY_BE_ALTERED = new RegExp(`^#|^\\d[.,Ee]|${DECOMPOSED.source}`);
export const ENTER_AS_TEXT = 'Format the column as text and enter it again from its source';
const OR_LITERAL = `If it is meant so, use ${optionHint('literal')}.`;

export function lostDigits(): Misread {
  const problem = `looks like a long identifier that a spreadsheet took for a number and rounded. ${ENTER_AS_TEXT}. ${OR_LITERAL}`;
  return new Misread('rounded_identifier', problem);
}

export function spreadsheetError(): Misread {
  const problem = `is a spreadsheet's error, not a value. Mend the formula, or widen the column. If it stands for no value, use ${optionHint('missing')}.`;
  return new Misread('spreadsheet_error', problem);
}

/** A spreadsheet keeps 15 digits of a number, and only six of a long one that it saved as CSV. */
function hasLostDigits(number: string): boolean {
  return /^-?\d{16,}$|e\+|^(?=\d{12})\d{1,6}0+$/.test(number);
}

/** What a spreadsheet has plainly made of text that it took for a number or a date. */
export function damageTo(
  text: string,
  cell: Cell,
  { options, sheet }: ColumnContext,
): Misread | undefined {
  if (options.literal) return undefined;
  if (typeof cell !== 'object') return isRoundedIdentifier(text) ? lostDigits() : undefined;
  if (sheet.format !== 'workbook') return undefined;
  if (cell.kind === 'date') {
    const problem = `is a date cell in a column of text. A spreadsheet makes a date of what looks like one, such as 3-4 or MAR1. ${ENTER_AS_TEXT}. ${OR_LITERAL}`;
    return new Misread('date_as_value', problem);
  }
  return cell.kind === 'number' && hasLostDigits(text) ? lostDigits() : undefined;
}

/** Text stays as it is, unless a spreadsheet has plainly altered it. */
export function textSpeller(context: ColumnContext): Speller {
  const { literal } = context.options;
  return (text, cell) => {
    if (typeof cell === 'object')
      return damageTo(cell.text, cell, context) ?? fromTyped(cell, context);
    if (literal || !MAY_BE_ALTERED.test(text)) return text;
    if (isRoundedIdentifier(text)) return lostDigits();
    if (isSpreadsheetError(text)) return spreadsheetError();
    const composed = DECOMPOSED.test(text) ? text.normalize() : text;
    if (composed !== text)
      context.assume(
        'composed_letters',
        () =>
          `Accents that were stored apart from their letters were joined to them, as in ${quote(composed)}.`,
      );
    return composed;
  };
}

function fromTyped(cell: TypedCell, context: ColumnContext): string {
  if (context.sheet.format !== 'workbook') return cell.text;
  if (cell.kind === 'boolean') return cell.text.toUpperCase();
  if (cell.kind !== 'number') return cell.text;
  if (!cell.shown && !context.options.literal)
    context.assume(
      'number_as_text',
      () =>
        `${cell.text} is a number cell in a column of text, so any zeros that it started with, or ended with after a point, are gone.`,
    );
  return cell.shown ?? cell.text;
}
