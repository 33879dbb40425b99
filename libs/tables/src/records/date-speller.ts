import { DATE_ORDERS, optionHint } from '#contracts';
import type { DateOrder } from '#contracts';
import { quote } from '#rules';
import { dateOfDayNumber, plainDate } from '../spelling/index.js';
import { Misread } from './speller.js';
import type { ColumnContext, Speller } from './speller.js';
import { ANY_CENTURY, OPEN_ORDER } from './survey.js';

const ISO = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?)?$/;
const MAY_NOT_EXIST = /^\d{4}-(?:\d\d-(?:29|[3-9]\d)|1[3-9]-\d\d|[2-9]\d-\d\d)/;
const MIDNIGHT = /T00:00:00(\.0+)?Z?$/;
const ORDER_WORDS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

export function dateSpeller(withTime: boolean, context: ColumnContext): Speller {
  return (text, cell) => {
    if (typeof cell === 'object' && cell.kind === 'date' && !/^\d{4}-/.test(text))
      return new Misread('invalid_date', 'is a time of day with no date.');
    if (MAY_NOT_EXIST.test(text) && !plainDate(text.slice(0, 10), 'ymd'))
      return new Misread('invalid_date', 'is a day that the calendar does not have.');
    const spelt = ISO.test(text) ? text : respell(text, context);
    const isLong = typeof spelt === 'string' && spelt.length > 10;
    return isLong && !withTime ? spelt.replace(MIDNIGHT, '') : spelt;
  };
}

function respell(text: string, context: ColumnContext): ReturnType<Speller> {
  const { date_order: chosen, years_from: yearsFrom } = context.options;
  const isOpen = OPEN_ORDER.test(text);
  const orders: readonly DateOrder[] = chosen ? [chosen] : isOpen ? DATE_ORDERS : ['dmy'];
  const read = (order: DateOrder): string | undefined =>
    plainDate(text, order, yearsFrom ?? ANY_CENTURY);
  const fitting = orders.filter(read);
  if (fitting.length === 0) return whyNoDate(text, isOpen ? chosen : undefined);
  if (!yearsFrom && !plainDate(text, fitting[0]!)) {
    const order = fitting.length > 1 ? `, and ${optionHint('date_order', ...fitting)}` : '';
    const problem = `has a year of two digits, which could be in any century. Write it in full, or give the first of the hundred years with ${optionHint('years_from', '1950')}${order}.`;
    return new Misread('ambiguous_year', problem);
  }

  let [order] = fitting as [DateOrder];
  if (fitting.some((other) => read(other) !== read(order))) {
    const { orders: possible, orderRow } = context.evidence();
    const left = fitting.filter((each) => possible.includes(each));
    if (new Set(left.map(read)).size !== 1) {
      const why =
        possible.length > 0
          ? 'nothing in its column settles which'
          : `its column holds dates of both kinds (see row ${orderRow})`;
      const problem = `could be ${fitting.map(read).join(' or ')}, and ${why}. Use ${optionHint('date_order', ...fitting)}.`;
      return new Misread('ambiguous_date', problem);
    }
    order = left[0]!;
    context.assume(
      'assumed_date_order',
      () =>
        `Dates were read ${ORDER_WORDS[order]}, as row ${orderRow} must be: ${quote(text)} is ${read(order)}. Otherwise use ${optionHint('date_order')}.`,
    );
  } else if (!chosen && !/^\d{4}-/.test(text)) {
    context.assume('date_spelling', () => `${quote(text)} was read as ${read(order)}.`);
  }
  return read(order);
}

function whyNoDate(text: string, chosen: DateOrder | undefined): Misread | undefined {
  if (chosen) return new Misread('invalid_date', `is no date when read ${ORDER_WORDS[chosen]}.`);
  if (OPEN_ORDER.test(text)) return new Misread('invalid_date', 'is no date, in any order.');
  const date = dateOfDayNumber(text);
  if (!date) return undefined;
  const problem = `is a number. A spreadsheet may mean ${date} by it: format the column as dates, and save it again.`;
  return new Misread('date_as_number', problem, date);
}
