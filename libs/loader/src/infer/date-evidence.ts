import { DATE_ORDERS } from '#contracts';
import type { DateOrder, ReadOptions } from '#contracts';
import { datasetValue } from '#rules';
import { plainDate } from '#tables';

const ISO = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?)?$/;
const NUMBERS_ONLY = /^(?:\p{L}+\.?,? +)?\d{1,2} ?[/.-] ?\d{1,2} ?[/.-]/u;
const ANY_CENTURY = 2000;

/** Whether all of a column's values are dates, and in which orders they can all be read. */
export class DateEvidence {
  orders: readonly DateOrder[];
  hasDay = false;
  hasTime = false;
  hasOffset = false;
  lacksZone = false;
  lacksCentury = false;
  /** Some value is another date in each of the orders that were still possible. */
  private differs = false;

  constructor(private readonly options: ReadOptions) {
    this.orders = options.date_order ? [options.date_order] : DATE_ORDERS;
  }

  get fits(): boolean {
    return this.orders.length > 0;
  }

  get isAmbiguous(): boolean {
    return this.differs && this.orders.length > 1;
  }

  add(text: string): void {
    if (!this.fits) return;
    const date = ISO.test(text) ? text : this.respell(text);
    if (!date || datasetValue(date, { type: 'date_time' }) === undefined) {
      this.orders = [];
    } else if (date.length === 10) {
      this.hasDay = true;
    } else {
      this.hasTime = true;
      if (/[+-]\d\d:\d\d$/.test(date)) this.hasOffset = true;
      else if (!date.endsWith('Z')) this.lacksZone = true;
    }
  }

  private respell(text: string): string | undefined {
    // 20210304 is as likely a number or an identifier.
    if (/^\p{Nd}+$/u.test(text)) return undefined;
    const { date_order: chosen, years_from: yearsFrom } = this.options;
    const read = (order: DateOrder): string | undefined =>
      plainDate(text, order, yearsFrom ?? ANY_CENTURY);
    const isOpen = NUMBERS_ONLY.test(text);
    if (isOpen) this.orders = this.orders.filter(read);
    const [order, ...others] = isOpen ? this.orders : [chosen ?? 'dmy'];
    const date = order && read(order);
    if (!date) return undefined;
    this.differs ||= others.some((other) => read(other) !== date);
    this.lacksCentury ||= !plainDate(text, order, yearsFrom);
    return date;
  }
}
