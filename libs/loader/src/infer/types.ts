import { DECIMAL_MARKS, optionHint } from '#contracts';
import type { DecimalMark, ReadOptions } from '#contracts';
import { counted } from './draft.js';
import type { FieldType } from './draft.js';
import type { Column, Table } from './table.js';
import { namesDate, namesIdentifier, namesLabel, namesTerminology } from './vocabulary.js';

/** From here on, a spreadsheet rounds a number when it saves it as CSV. */
const LONG_DIGITS = 12;
/** Above any year. A spreadsheet counts days from 1900. */
const FIRST_DAY_NUMBER = 3000;
const ORDER_WORDS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

/** Gives each column the narrowest type that changes none of its values. */
export function chooseTypes({ columns, source }: Table, options: ReadOptions): void {
  for (const column of columns) {
    const type = typeOf(column, options);
    if (type !== 'string' && takesMissingWords(column)) column.draft.type = type;
  }
  const decimals = columns.filter(
    ({ draft, profile }) => draft.type === 'float' && profile.numbers.mark,
  );
  const settled = decimals
    .map(({ profile }) => profile.numbers)
    .filter((each) => each.isMarkSettled);
  const nearby = new Set(settled.map(({ mark }) => mark));
  if (nearby.size === 0 && source.sheet.delimiter !== ';') nearby.add('point');
  for (const column of decimals) settleMark(column, nearby, options);
}

function typeOf(column: Column, options: ReadOptions): FieldType {
  const { filled, missingCells, hasArray, isBoolean, dates, numbers } = column.profile;
  if (filled === missingCells) return asString(column, 'it has no values to go by');
  if (hasArray) return 'string';
  if (isBoolean) return 'boolean';
  if (dates.fits) return dateType(column);
  if (numbers.fits) return numberType(column, options);
  if (numbers.loss === 'zeros') return asString(column, 'a number would lose its leading zeros');
  if (numbers.loss === 'digits') return asString(column, 'a number would lose some of its digits');
  return 'string';
}

function asString(column: Column, because: string): 'string' {
  column.explain(`A string, since ${because}.`);
  return (column.draft.type = 'string');
}

/** For what the user can settle. */
function inDoubt(column: Column, code: string, doubt: string, remedy: string): 'string' {
  column.report('warning', code, `It was drafted as a string, since ${doubt}. ${remedy}`);
  return asString(column, doubt);
}

function numberType(column: Column, { decimal }: ReadOptions): FieldType {
  const { heading, profile, faults, table } = column;
  const { isWhole, hasFraction, mostDigits, mark } = profile.numbers;
  const isRounded = faults.has('rounded_identifier');
  const isCode = namesTerminology(heading) && (!isWhole || mostDigits > 4);
  if (namesLabel(heading) || isCode || (!isWhole && namesIdentifier(heading)))
    return asString(column, 'its heading says that its digits are labels');
  if (namesDate(heading) && profile.numbers.least > FIRST_DAY_NUMBER && mostDigits === 5) {
    const message =
      "Its numbers may be a spreadsheet's dates. If so, format the column as dates, and save it again.";
    column.report('warning', 'date_as_number', message);
  }
  if (isWhole) {
    const isLong = mostDigits >= LONG_DIGITS && !isRounded;
    return isLong ? asString(column, 'so many digits are most likely an identifier') : 'integer';
  }
  if (isRounded && !hasFraction) return 'string';
  const { format, delimiter } = table.source.sheet;
  const takesComma = format === 'delimited' && delimiter !== ',';
  if (mark && (decimal ? mark !== decimal : mark === 'comma' && !takesComma)) {
    const doubt = `its ${mark}s may not be decimal ones`;
    return inDoubt(
      column,
      'ambiguous_number',
      doubt,
      `If they are, use ${optionHint('decimal', mark)}.`,
    );
  }
  return 'float';
}

/** As the reader settles 1.234: by its own column, or else by the table's other numbers. */
function settleMark(
  column: Column,
  nearby: Set<DecimalMark | undefined>,
  { decimal }: ReadOptions,
): void {
  const { mark, isMarkSettled } = column.profile.numbers;
  if (decimal || isMarkSettled || (nearby.size === 1 && nearby.has(mark))) return;
  const doubt = `its ${mark}s could mark decimals or thousands`;
  inDoubt(
    column,
    'ambiguous_number',
    doubt,
    `Settle it with ${optionHint('decimal', ...DECIMAL_MARKS)}.`,
  );
}

function dateType(column: Column): FieldType {
  const { dates } = column.profile;
  if (dates.lacksCentury) {
    const remedy = `For dates, give the first of the hundred years with ${optionHint('years_from', '1950')}.`;
    return inDoubt(column, 'ambiguous_year', 'its years have only two digits', remedy);
  }
  if (dates.isAmbiguous) {
    const doubt = `its dates could be ${dates.orders.map((order) => ORDER_WORDS[order]).join(' or ')}`;
    return inDoubt(
      column,
      'ambiguous_date',
      doubt,
      `Settle it with ${optionHint('date_order', ...dates.orders)}.`,
    );
  }
  // A workbook does not tell midnight from a day.
  if (dates.hasTime && dates.hasDay && column.table.source.sheet.format !== 'workbook') {
    const remedy = 'Make it a datetime if the others may be taken as midnight.';
    return inDoubt(column, 'mixed_dates', 'only some of its dates have a time', remedy);
  }
  if (dates.orders.length === 1)
    column.explain(`Its dates are read ${ORDER_WORDS[dates.orders[0]!]}.`);
  if (dates.hasOffset) column.explain('Its times are stored in UTC, without their offsets.');
  if (dates.lacksZone) column.explain('Times with no zone are taken as UTC.');
  return dates.hasTime ? 'datetime' : 'date';
}

/**
 * Any type but string reads a word such as NA as no value. That loses nothing if it is the column's
 * only way to say so. NaN is the result of a calculation, which is not the same as having none.
 */
function takesMissingWords(column: Column): boolean {
  const { missingWords, missingCells, filled } = column.profile;
  const words = [...missingWords];
  if (words.length === 0) return true;
  if (words.length === 1 && filled === column.table.rows && words[0]!.toLowerCase() !== 'nan') {
    column.explain(`${words[0]} is read as no value, in ${counted(missingCells, 'row')}.`);
    return true;
  }
  const remedy = `If that stands for no value, use ${optionHint('missing', words[0]!)}.`;
  inDoubt(column, 'missing_word', `another type would lose its ${words.join(' and ')}`, remedy);
  return false;
}
