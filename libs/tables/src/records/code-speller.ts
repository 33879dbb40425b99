import { optionHint } from '#contracts';
import { quote } from '#rules';
import type { Choices } from './choices.js';
import { Misread } from './speller.js';
import type { ColumnContext, Speller } from './speller.js';
import { ENTER_AS_TEXT, damageTo } from './text-speller.js';

const WITHOUT_ZEROS = 'once a spreadsheet has dropped their outer zeros';

export function codeSpeller(choices: Choices, context: ColumnContext): Speller {
  const mayBeAltered = context.sheet.format === 'workbook' && !context.options.literal;
  return (written, cell) => {
    const typed = typeof cell === 'object' ? cell : undefined;
    const shown = typed?.kind === 'number' ? typed.shown : undefined;
    if (shown && choices.has(shown)) return shown;
    const ofNumber =
      mayBeAltered && typed?.kind === 'number' && !shown && fromNumber(written, choices, context);
    if (ofNumber) return ofNumber;
    if (!choices.has(written)) return respell(shown ?? written, choices, context);
    if (mayBeAltered && typed?.kind === 'date')
      context.assume(
        'date_as_code',
        () =>
          `The code ${written} is a date cell. A spreadsheet makes one of what looks like it, such as 1-2.`,
      );
    return written;
  };
}

/** A number cell cannot tell 1 from 01, or 250.1 from 250.10. */
function fromNumber(number: string, choices: Choices, context: ColumnContext): ReturnType<Speller> {
  const codes = choices.shortenedTo(number);
  if (codes.length > 1) return ambiguous(number, codes, WITHOUT_ZEROS, context, ENTER_AS_TEXT);
  if (codes.length > 0) noteSpelling(number, codes[0]!, context);
  return codes[0];
}

function respell(text: string, choices: Choices, context: ColumnContext): ReturnType<Speller> {
  const alike = choices.alike(text);
  if (alike.length === 0) return byLabel(text, choices, context);
  if (alike.length > 1) return ambiguous(text, alike, 'apart from letter case or spacing', context);
  noteSpelling(text, alike[0]!, context);
  return alike[0];
}

/** The dot of an ICD code is its usual spelling, so nothing is assumed by dropping it. */
function noteSpelling(text: string, code: string, context: ColumnContext): void {
  if (text !== code && text.replace('.', '') !== code)
    context.assume('code_spelling', () => `${quote(text)} was read as ${quote(code)}.`);
}

/** Names what a spreadsheet has done to a cell that fits no code. */
export function damagedCode(choices: Choices, context: ColumnContext): Speller {
  return (text, cell) => lostZeros(text, choices, context) ?? damageTo(text, cell, context);
}

/** Text does not show whether it has been through a spreadsheet, so the code is only suggested. */
function lostZeros(text: string, choices: Choices, context: ColumnContext): Misread | undefined {
  const [code, other] = choices.shortenedTo(text);
  if (!code) return undefined;
  const meant = other ? `${quote(code)} or ${quote(other)}` : quote(code);
  const problem = `is not on the list, but may be ${meant} without the zeros that a spreadsheet drops. ${ENTER_AS_TEXT}, or use ${choiceHint(text, code, context)}.`;
  return new Misread('unknown_code', problem, other ? undefined : code);
}

/** People write what a code means. */
export function byLabel(
  text: string,
  choices: Choices,
  context: ColumnContext,
): ReturnType<Speller> {
  const codes = choices.labelled(text);
  if (codes.length > 1) return ambiguous(text, codes, 'as their label', context);
  if (codes.length > 0)
    context.assume(
      'code_by_label',
      () => `${quote(text)} was read as the code ${quote(codes[0])}, whose label it is.`,
    );
  return codes[0];
}

function ambiguous(
  text: string,
  codes: string[],
  how: string,
  context: ColumnContext,
  advice = 'Write one of them exactly',
): Misread {
  const some = codes.slice(0, 5).map(quote).join(' and ');
  const problem = `fits the codes ${some} ${how}. ${advice}, or choose with ${choiceHint(text, codes[0]!, context)}.`;
  return new Misread('ambiguous_code', problem);
}

function choiceHint(text: string, code: string, { name }: ColumnContext): string {
  return optionHint('value', `${name}:${text.slice(0, 100)}=${code}`);
}
