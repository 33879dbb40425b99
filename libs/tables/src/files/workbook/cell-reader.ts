import { detached } from '#formats';
import type { RowLimits } from '#formats';
import { cellTooLarge, damaged, excerpt } from '../faults.js';
import type { Cell } from '../sheet.js';
import { errorCell, isoCell, numberCell } from './cell-values.js';
import type { Calendar } from './cell-values.js';
import { isSet, unescapeText } from './escapes.js';
import type { NumberFormat } from './number-formats.js';
import { RichText } from './rich-text.js';
import type { Attributes } from './xml-scanner.js';

/** What the cells of all sheets refer to. */
export interface Book {
  stringAt: (index: number) => string | undefined;
  formats: (NumberFormat | undefined)[];
  calendar: Calendar;
  /** Its writer asks for its formulas to be worked out when it is opened. */
  isUncalculated: boolean;
}

export type Doubt = 'percentages' | 'uncalculated';

const RECALCULATE = 'Open the workbook in a spreadsheet, and save it again.';

/** Reads what lies between `<c>` and `</c>`. */
export class CellReader {
  private type?: string;
  private format?: NumberFormat;
  private value?: string;
  private isInValue = false;
  private isFormula = false;
  private readonly inline: RichText;

  constructor(
    private readonly book: Book,
    private readonly limits: RowLimits,
    private readonly onDoubt: (doubt: Doubt) => void,
  ) {
    this.inline = new RichText(limits);
  }

  start(attributes: Attributes): void {
    this.type = attributes.get('t');
    this.format = this.book.formats[Number(attributes.get('s') ?? 0)];
    this.value = undefined;
    this.isFormula = false;
  }

  open(name: string): void {
    if (name === 'v') {
      this.value = '';
      this.isInValue = true;
    } else if (name === 'f') this.isFormula = true;
    else this.inline.open(name);
  }

  text(text: string): void {
    if (!this.isInValue) return this.inline.text(text);
    this.value += text;
    if (this.value!.length > this.limits.maxCellBytes * 7) throw cellTooLarge(this.limits);
  }

  close(name: string): void {
    if (name === 'v') this.isInValue = false;
    else this.inline.close(name);
  }

  finish(): Cell {
    const { type, value, isFormula, format, book } = this;
    const inline = this.inline.take();
    if (inline) return detached(inline);
    if (!value) {
      const hasResult = type === 'inlineStr' || (type === 'str' && value === '');
      if (!isFormula || hasResult) return '';
      return errorCell('=…', `is a formula with no stored result. ${RECALCULATE}`);
    }
    switch (type) {
      case 's': {
        const text = book.stringAt(Number(value));
        if (text === undefined) throw damaged(`a cell's text, ${excerpt(value)}, is not in it`);
        return text;
      }
      case undefined:
      case 'n':
        if (format?.kind === 'percent') this.onDoubt('percentages');
        if (isFormula && book.isUncalculated && value === '0') this.onDoubt('uncalculated');
        return numberCell(value, format, isFormula, book.calendar);
      case 'b':
        return { kind: 'boolean', text: isSet(value.trim().toLowerCase()) ? 'true' : 'false' };
      case 'd':
        return isoCell(value, format);
      case 'e':
        return errorCell(value, "is a spreadsheet's error, not a value. Mend the formula.");
      default:
        return detached(unescapeText(value));
    }
  }
}
