import { DECIMAL_MARKS, optionHint } from '#contracts';
import type { DecimalMark } from '#contracts';
import { quote } from '#rules';
import { isRoundedIdentifier, plainNumber, wholeNumber } from '../spelling/index.js';
import { Misread } from './speller.js';
import type { ColumnContext, Speller } from './speller.js';
import { lostDigits } from './text-speller.js';

const DIGITS = /^-?\d+$/;
// Three decimals could be a group of thousands.
const PLAIN = /^-?\d+(?:\.(?:\d\d?|\d{4,}))?$/;

export function numberSpeller(whole: boolean, context: ColumnContext): Speller {
  const { literal } = context.options;
  return (text, cell) => {
    if (typeof cell === 'object' && cell.kind === 'date')
      return new Misread(
        'date_as_value',
        'is a date. A spreadsheet makes one of what looks like it, such as 1.5 or 3/4. Format the column as numbers, and enter it again.',
      );
    const isTyped = typeof cell === 'object' && cell.kind === 'number';
    if (whole && !literal && (isTyped ? isPastPrecision(text, context) : isRoundedIdentifier(text)))
      return lostDigits();
    if ((whole ? DIGITS : PLAIN).test(text)) return text;
    const plain = isTyped ? text : respell(text, whole, context);
    return whole && typeof plain === 'string' ? (wholeNumber(plain) ?? plain) : plain;
  };
}

function isPastPrecision(text: string, { sheet }: ColumnContext): boolean {
  return sheet.format === 'workbook' && Math.abs(Number(text)) >= 1e15;
}

function respell(text: string, whole: boolean, context: ColumnContext): ReturnType<Speller> {
  const { decimal: chosen } = context.options;
  const readings = { point: plainNumber(text, 'point'), comma: plainNumber(text, 'comma') };
  if (chosen) return readings[chosen];
  const { point, comma } = readings;
  const isOpen = point && comma && point !== comma;
  const mark = isOpen ? settle(text, whole, context) : point ? 'point' : 'comma';
  if (!mark) {
    const problem = `could be ${point} or ${comma}, and nothing in its column settles which. Use ${optionHint('decimal', ...DECIMAL_MARKS)}.`;
    return new Misread('ambiguous_number', problem);
  }
  const plain = readings[mark];
  if (plain && (mark === 'comma' || /[^\d.eE+-]/.test(text)))
    context.assume(
      'number_spelling',
      () =>
        `${quote(text)} was read as ${plain}, with a decimal ${mark}. Otherwise use ${optionHint('decimal')}.`,
    );
  return plain;
}

function settle(text: string, whole: boolean, context: ColumnContext): DecimalMark | undefined {
  const { marks: own } = context.evidence();
  const marks = own.size > 0 ? own : context.marksNearby();
  if (marks.size > 0) return marks.size === 1 ? [...marks][0] : undefined;
  // Spreadsheets put semicolons between cells just where the comma is the decimal mark.
  // A workbook holds a number as text just where the spreadsheet could not read it.
  if (context.sheet.delimiter === ';' || context.sheet.format === 'workbook') return undefined;
  return text.includes('.') || whole ? 'point' : undefined;
}
