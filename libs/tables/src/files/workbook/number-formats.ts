/** What a cell's format says of the number in it. */
export type NumberFormat =
  | { kind: 'date' | 'date_time' | 'time' | 'elapsed' | 'percent' }
  /** `between` has the text before, between and after the digits. */
  | { kind: 'padded'; between: string[] };

// Those from 27 on are the East Asian and Thai ones.
const BUILT_IN: [kind: Exclude<NumberFormat['kind'], 'padded'>, ids: number[]][] = [
  ['percent', [9, 10, 67, 68]],
  ['date', [14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58]],
  ['date', [71, 72, 73, 74, 81]],
  ['time', [18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80]],
  ['date_time', [22, 77]],
  ['elapsed', [46, 79]],
];
const TOKEN = /"[^"]*"?|[\\_*].|\[[^\]]*\]?|general|am\/pm|a\/p|e[+-]|./gis;
const LONGEST_CODE = 255;

export function builtInFormats(): Map<number, NumberFormat | undefined> {
  return new Map(BUILT_IN.flatMap(([kind, ids]) => ids.map((id) => [id, { kind }])));
}

/** Undefined for a format that changes only how a number looks. */
export function formatOf(code: string): NumberFormat | undefined {
  const all: string[] = code.slice(0, LONGEST_CODE).match(TOKEN) ?? [];
  const tokens = all.includes(';') ? all.slice(0, all.indexOf(';')) : all;
  const has = (pattern: RegExp): boolean => tokens.some((token) => pattern.test(token));
  if (has(/^\[(h+|m+|s+)\]$/i)) return { kind: 'elapsed' };
  const hasTime = has(/^[hs]$/i);
  // Beside digits, a letter is a unit that its writer did not quote.
  const hasDigits = has(/^[#?]$/) || (has(/^0$/) && !/s[.,]0/i.test(tokens.join('')));
  if (!hasDigits && (has(/^[dy]$/i) || (!hasTime && has(/^m$/i))))
    return { kind: hasTime ? 'date_time' : 'date' };
  if (!hasDigits && hasTime) return { kind: 'time' };
  return has(/^%$/) ? { kind: 'percent' } : paddingOf(tokens);
}

/** Such as 00000, 000-00 or "S"0000, which people use to show an identifier. */
function paddingOf(tokens: string[]): NumberFormat | undefined {
  const between = [''];
  for (const token of tokens) {
    if (token === '0') between.push('');
    else if (token === '#' && between.length === 1) continue;
    else if (/^[#?.,@]$|^general$|^e[+-]$/i.test(token)) return undefined;
    else if (!/^[[_*]/.test(token)) between[between.length - 1] += token.replace(/^["\\]|"$/g, '');
  }
  return between.length > 2 ? { kind: 'padded', between } : undefined;
}

export function padded(digits: string, between: string[]): string {
  const places = between.length - 1;
  const all = digits.padStart(places, '0');
  const extra = all.length - places;
  const rest = between.slice(1).map((text, index) => all[extra + index]! + text);
  return between[0]! + all.slice(0, extra) + rest.join('');
}
