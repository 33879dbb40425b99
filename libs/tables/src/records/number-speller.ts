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
const PERCENTAGE = /^[+-]?\d[\d.,]*\s?%$/;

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

/** For text that no speller knows. */
export function percentage(text: string, whole: boolean): Misread | undefined {
  if (!PERCENTAGE.test(text)) return undefined;
  const problem =
    'is a percentage. Write it as the field counts it, with no sign: 50% as 0.5, or as 50.';
  return new Misread(whole ? 'invalid_integer' : 'invalid_number', problem);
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
  // Where a whole number is written 1.000, a thousand is as likely as one.
  if (plain && (mark === 'comma' || (whole && isOpen) || /[^\d.eE+-]/.test(text)))
    context.assume('number_spelling', () => {
      const read = `${quote(text)} was read as ${(whole && wholeNumber(plain)) || plain}`;
      return point === comma
        ? `${read}.`
        : `${read}, with a decimal ${mark}. Otherwise use ${optionHint('decimal')}.`;
    });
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
