import type { DecimalMark } from '#contracts';
import { isRoundedIdentifier } from '#tables';

// No plus sign, leading zero or grouping, which a number would lose. 1E5 may well be a label.
const NUMBER = /^-?(0|[1-9]\d*|(?=[.,]))(?:([.,])(\d+))?((?<=[.,]\d+)e\d{1,3}|e[+-]\d{1,3})?$/i;
const LONGEST_NUMBER = 60;
const SURE_DIGITS = 15;

/** What surveys write in a column of quantities to say why there is no answer. */
// prettier-ignore
const STAND_INS = new Set([
  -1, -3, -7, -8, -9, -10, -77, -88, -98, -99, -121, -818, -888, -998, -999, -9999,
  777, 888, 997, 998, 999, 7777, 8888, 9997, 9998, 9999, 99999,
]);

/** Whether all of a column's values are numbers that would be stored exactly. */
export class NumberEvidence {
  fits = true;
  /** Why digits do not fit, where that is so. */
  loss?: 'zeros' | 'digits';
  isWhole = true;
  /** It has a fraction that no spreadsheet made by rounding an identifier. */
  hasFraction = false;
  mark?: DecimalMark;
  /** Some value's mark cannot be one that groups thousands. */
  isMarkSettled = false;
  mostDigits = 0;
  readonly standIns = new Set<number>();
  /** Of the values that are no stand-ins. */
  least = Infinity;
  greatest = -Infinity;

  add(text: string): void {
    if (!this.fits) return;
    const parts = text.length <= LONGEST_NUMBER && NUMBER.exec(text);
    if (!parts || text === '-0') return this.refuse(/^-?0\d+$/.test(text) ? 'zeros' : undefined);
    const [, whole = '', sign, fraction = '', exponent] = parts;
    const value = Number(sign === ',' ? text.replace(',', '.') : text);
    if (!sign && !exponent) {
      if (whole.length > SURE_DIGITS) return this.refuse('digits');
      this.mostDigits = Math.max(this.mostDigits, whole.length);
    } else {
      if ((exponent || text.length > SURE_DIGITS) && !isExact(whole + fraction, value))
        return this.refuse('digits');
      this.isWhole = false;
      this.hasFraction ||= !isRoundedIdentifier(text);
    }
    if (sign) {
      const mark = sign === ',' ? 'comma' : 'point';
      if ((this.mark ??= mark) !== mark) return this.refuse();
      this.isMarkSettled ||= fraction.length !== 3 || !/^[1-9]\d{0,2}$/.test(whole);
    }
    if (STAND_INS.has(value)) {
      this.standIns.add(value);
    } else {
      this.least = Math.min(this.least, value);
      this.greatest = Math.max(this.greatest, value);
    }
  }

  private refuse(loss?: NumberEvidence['loss']): void {
    this.fits = false;
    this.loss = loss;
  }
}

function isExact(digits: string, value: number): boolean {
  const significant = (text: string): string => text.replace(/^0+|0+$/g, '');
  const stored = Math.abs(value).toExponential().split('e')[0]!.replace('.', '');
  return significant(stored) === significant(digits);
}
