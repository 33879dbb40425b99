import type { ReadOptions } from '#contracts';
import { MULTI_SELECT_SEPARATOR } from '#rules';
import { isMissingWord } from '#tables';
import { DateEvidence } from './date-evidence.js';
import { Sample, fingerprint } from './fingerprints.js';
import { looksLikeFreeText, looksLikeIdentifier } from './identifying.js';
import { NumberEvidence } from './number-evidence.js';

export const MOST_CODES = 50;

/** What one pass learns of a column, in memory that does not grow with its rows. */
export class Profile {
  filled = 0;
  readonly sample = new Sample();
  readonly numbers = new NumberEvidence();
  readonly dates: DateEvidence;
  isBoolean = true;
  isIdentifiers = true;
  shortest = Infinity;
  hasSpace = false;
  hasFreeText = false;
  /** Words such as NA, which are left out of the evidence on its type. */
  readonly missingWords = new Set<string>();
  missingCells = 0;
  /** Its values, or the items of its lists. Undefined once they are too many to be codes. */
  items? = new Set<string>();
  /** Some cell holds several items. */
  hasList = false;
  /** Some cell would not be read back as it is if the field were multi-select. */
  hasBadList = false;
  /** JSON gave an array, which only a multi-select field takes. */
  hasArray = false;

  constructor(private readonly options: ReadOptions) {
    this.dates = new DateEvidence(options);
  }

  add(text: string): void {
    this.filled++;
    this.sample.add(fingerprint(text));
    if (text.length <= 4 && isMissingWord(text) && !this.options.literal) {
      this.missingWords.add(text);
      this.missingCells++;
    } else if (this.items?.has(text) && !this.hasList) {
      return;
    } else {
      this.numbers.add(text);
      this.dates.add(text);
      this.isBoolean &&= /^(true|false)$/i.test(text);
      this.isIdentifiers &&= looksLikeIdentifier(text);
      this.shortest = Math.min(this.shortest, text.length);
      this.hasSpace ||= text.includes(' ');
    }
    if (this.items || this.hasArray) this.addItems(text);
  }

  private addItems(text: string): void {
    const items = itemsOf(text);
    this.hasList ||= items.length > 1;
    this.hasBadList ||=
      text.startsWith('[') || items.includes('') || new Set(items).size < items.length;
    for (const item of items) {
      if (!this.items || this.items.has(item)) continue;
      this.hasFreeText ||= looksLikeFreeText(item);
      if (this.hasFreeText || this.items.size === MOST_CODES) this.items = undefined;
      // A slice would keep the whole of the text that it was cut from in memory.
      else this.items.add(structuredClone(item));
    }
  }
}

export function itemsOf(text: string): string[] {
  return text.includes(MULTI_SELECT_SEPARATOR)
    ? text.split(MULTI_SELECT_SEPARATOR).map((item) => item.trim())
    : [text];
}
