// Programs that pass a column through floating point write 12.0 and 1e+05.
const WHOLE_NUMBER = /^(\d+(\.0*)?|\d(\.\d+)?e\+?\d+)$/i;
const LIKE_A_NUMBER = /^([\d.+-]+(e[+-]?\d+)?|inf(inity)?)$/i;
const CONTIG = /^[a-z\d][\w.:*|+-]*$/i;
const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)';
const LIKE_A_DATE = new RegExp(
  `^(\\d\\d?-${MONTH}(-\\d+)?|${MONTH}-\\d\\d|\\d{1,4}([-/.])\\d\\d?\\5\\d{1,4}([ T].*)?)$`,
  'i',
);

export function wholeNumberIn(text: string): number | undefined {
  return WHOLE_NUMBER.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined;
}

/** A chromosome or a contig without `chr`. Undefined for text that can be neither. */
export function bareChromosome(text: string): string | undefined {
  const name = text.replace(/^chr(?=[^_])/i, '');
  if (LIKE_A_NUMBER.test(name)) return wholeNumberIn(name) ? String(Number(name)) : undefined;
  return CONTIG.test(name) ? name : undefined;
}

export const NO_CHROMOSOME = 'is no chromosome. Write a name such as 12, chr12 or X.';

/** What a spreadsheet makes of symbols such as MARCH1 and SEPT2. */
export function isDatedSymbol(text: string): boolean {
  return LIKE_A_DATE.test(text);
}
