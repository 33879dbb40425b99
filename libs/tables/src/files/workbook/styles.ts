import { tooLarge } from '../faults.js';
import { builtInFormats, formatOf } from './number-formats.js';
import type { NumberFormat } from './number-formats.js';
import type { Attributes, XmlListener } from './xml-scanner.js';

// Excel itself stops at 65,490 styles and some 250 number formats.
const MOST_STYLES = 2 ** 17;
const MOST_FORMATS = 2 ** 13;

/** The number format of each style that a cell can name. */
export class Styles implements XmlListener {
  private readonly formats = builtInFormats();
  private readonly formatIds: number[] = [];
  /** Conditional formats and named styles have elements of the same names. */
  private section = '';

  open(name: string, attributes: Attributes): void {
    if (name === 'numFmts' || name === 'cellXfs') this.section = name;
    else if (name === 'numFmt' && this.section === 'numFmts')
      this.formats.set(
        Number(attributes.get('numFmtId')),
        formatOf(attributes.get('formatCode') ?? ''),
      );
    else if (name === 'xf' && this.section === 'cellXfs')
      this.formatIds.push(Number(attributes.get('numFmtId') ?? 0));
    if (this.formatIds.length > MOST_STYLES || this.formats.size > MOST_FORMATS) {
      const message = `It is past the limit of ${MOST_STYLES} cell styles or ${MOST_FORMATS} number formats.`;
      throw tooLarge('too_many_styles', message);
    }
  }

  close(name: string): void {
    if (name === this.section) this.section = '';
  }

  byStyle(): (NumberFormat | undefined)[] {
    return this.formatIds.map((id) => this.formats.get(id));
  }
}
