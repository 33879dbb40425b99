const TRUE = ['true', 't', 'yes', 'y', '1', '1.0', 'wahr', 'vrai', 'verdadero', 'vero', 'waar'];
const FALSE = ['false', 'f', 'no', 'n', '0', '0.0', 'falsch', 'faux', 'falso', 'onwaar'];
const BOOLEANS = new Map([
  ...TRUE.map((word) => [word, true] as const),
  ...FALSE.map((word) => [word, false] as const),
]);

/** Also reads the words that Excel writes in German, French, Spanish, Italian and Dutch. */
export function plainBoolean(text: string): boolean | undefined {
  return BOOLEANS.get(text.toLowerCase());
}

/** What R, pandas, SAS and databases write for no value. In free text each is an ordinary word. */
export const MISSING_WORDS = ['na', 'n/a', '<na>', 'null', 'nan', 'nat', '\\n', '.'];

export function isMissingWord(text: string): boolean {
  return MISSING_WORDS.includes(text.toLowerCase());
}

const SPREADSHEET_ERROR = /^#(REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|N\/A|SPILL!|CALC!|#{4,})$/;

/** What a spreadsheet saves in place of a formula that failed, or of a value that did not fit. */
export function isSpreadsheetError(text: string): boolean {
  return SPREADSHEET_ERROR.test(text);
}

/** How a spreadsheet rewrites twelve or more digits, of which it then saves only the first few. */
export function isRoundedIdentifier(text: string): boolean {
  return /^\d([.,]\d{1,14})?E\+(1[1-9]|[2-9]\d|\d{3})$/i.test(text);
}
