import type { DecimalMark } from '#contracts';

const LONGEST_NUMBER = 400;

function pattern(decimal: string, thousands: string): RegExp {
  // Groups of two are India's.
  const grouped = `[1-9]\\d{0,2}(?:(?:[${thousands} '’]\\d{3})+|(?:[${thousands}]\\d\\d)+[${thousands}]\\d{3})`;
  return new RegExp(`^([+-]?)(${grouped}|\\d*)(?:[${decimal}](\\d*))?(e[+-]?\\d+)?$`, 'i');
}

const PATTERNS: Record<DecimalMark, RegExp> = {
  point: pattern('.', ','),
  comma: pattern(',', '.'),
};

/** The number with a decimal point and no grouping, or undefined if the text is none with that mark. */
export function plainNumber(text: string, mark: DecimalMark): string | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const [, sign, whole, fraction = '', exponent = ''] = PATTERNS[mark].exec(inAscii(text)) ?? [];
  if (!whole && !fraction) return undefined;
  const digits = whole!.replace(/\D/g, '') || '0';
  return `${sign === '-' ? '-' : ''}${digits}${fraction && '.'}${fraction}${exponent.toLowerCase()}`;
}

/** Full-width digits and signs, and typographic spaces and minus signs. Never 10², which is not 102. */
export function inAscii(text: string): string {
  return text.replace(/[\uff01-\uff5e\u00a0\u2009\u202f\u3000\u2212\u2013]/g, (character) =>
    /[\u2212\u2013]/.test(character) ? '-' : character.normalize('NFKC'),
  );
}

/** `12.0` and `1.2e1` as `12`. Undefined where that would not be exact. */
export function wholeNumber(plain: string): string | undefined {
  const [, sign, whole, fraction = '', exponent = '0'] =
    /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d{1,2}))?$/.exec(plain) ?? [];
  if (whole === undefined) return undefined;
  const end = whole.length + Number(exponent);
  const digits = (whole + fraction).padEnd(end, '0');
  if (end < 1 || /[1-9]/.test(digits.slice(end))) return undefined;
  return sign + digits.slice(0, end).replace(/^0+(?=\d)/, '');
}
