import { DATE_ORDERS, DECIMAL_MARKS, optionHint } from '#contracts';
import type { DateOrder, DecimalMark } from '#contracts';
import type { Property } from '#dictionary';
import { datasetValue, quote } from '#rules';
import { isRoundedIdentifier, plainBoolean, plainDate, plainNumber } from '#tables';
import { fieldTypeName, isTemporal } from '../definition/formats.js';

type Type = Property['type'];

/** How the codings file may have been re-saved. */
export interface Spelling {
  dateOrder?: DateOrder;
  decimal: DecimalMark | 'either';
  /** What looks like a spreadsheet's damage is meant. */
  literal?: boolean;
}

/** One code, as fields of several types read it. */
export interface SpelledCode {
  value: string;
  /** What it is stored as, for each of the types. */
  typed: string[];
}

export function storedText(text: string, type: Type): string | undefined {
  return datasetValue(text, { type })?.toString();
}

/** The value is the stored text, or, where the types store it differently, one that all read alike. */
export function spellCode(
  text: string,
  types: Type[],
  spelling: Spelling,
): SpelledCode | { problem: string } {
  if (!spelling.literal && isRoundedIdentifier(text) && types.some((type) => type !== 'number'))
    return {
      problem: `The code ${quote(text)} looks like a long one that a spreadsheet took for a number and rounded. Enter it again as text. If it is meant so, use ${optionHint('literal')}.`,
    };
  const typed: string[] = [];
  for (const type of types) {
    const [reading, other] = readingsOf(text, type, spelling);
    if (reading === undefined) return { problem: misfit(text, type) };
    if (other !== undefined) {
      const hint = isTemporal(type)
        ? optionHint('date_order', 'dmy', 'mdy')
        : optionHint('decimal', ...DECIMAL_MARKS);
      return {
        problem: `The code ${quote(text)} may be ${reading} or ${other}. Settle it with ${hint}.`,
      };
    }
    typed.push(reading);
  }
  const value = [...typed, text].find((candidate) =>
    types.every((type, index) => storedText(candidate, type) === typed[index]),
  );
  return value === undefined ? { problem: misfit(text, types.at(-1)!) } : { value, typed };
}

function misfit(text: string, type: Type): string {
  return `The code ${quote(text)} does not fit the type ${fieldTypeName(type)}, which a field with this coding has.`;
}

function readingsOf(text: string, type: Type, spelling: Spelling): string[] {
  const isNumeric = type === 'integer' || type === 'number';
  const exact = isNumeric && spelling.decimal === 'comma' ? undefined : storedText(text, type);
  if (exact !== undefined) return [exact];
  const readings = respelled(text, type, spelling).map((each) => storedText(each ?? '', type));
  return [...new Set(readings)].filter((reading) => reading !== undefined);
}

function respelled(
  text: string,
  type: Type,
  { dateOrder, decimal }: Spelling,
): (string | undefined)[] {
  if (type === 'boolean') return [plainBoolean(text)?.toString()];
  if (isTemporal(type))
    return (dateOrder ? [dateOrder] : DATE_ORDERS).map((order) => plainDate(text, order));
  return (decimal === 'either' ? DECIMAL_MARKS : [decimal]).map((mark) => plainNumber(text, mark));
}
