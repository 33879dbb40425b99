import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '#contracts';
import type { Dialect } from '#contracts';
import { rulesOf } from '#dictionary';
import type { Property, ValueRule } from '#dictionary';
import { parseStrictJson, quoteCell } from '#formats';

export const TABLE_SYNTAX = {
  tsv: { delimiter: '\t', betweenParents: ',' },
  csv: { delimiter: ',', betweenParents: '#' },
};
export type TableFormat = keyof typeof TABLE_SYNTAX;

/** Undefined for a cell that gives no value. */
export type CellReader = (cell: string, quoted: boolean) => unknown;

/** Gives the cell as it stands in the table, with any quotes. */
export type CellWriter = (value: unknown) => string;

const NULL = 'null';
const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const BOOLEAN = /^(true|false)$/i;
const BETWEEN_ITEMS: Record<Dialect, string> = { gdc: '|', gen3: ',' };
const BREAKS_CELL = { tsv: /[\t"\r\n]/, csv: /[,"\r\n]/ };
// Anything deeper could overflow the stack of whatever walks it.
const JSON_LIMITS = { maxDepth: 1000, maxValues: Infinity };

/** Comes before the JSON of a value that a cell has no other way to hold, such as blank text. */
const MARK = 'json:';

/**
 * Reads a cell by its property's type, never by what the text looks like. Text that does not fit
 * is passed on as it is, for validation to refuse. An empty cell never erases a stored value.
 */
export function cellReader(property: Property | undefined, dialect: Dialect): CellReader {
  const read = plainReader(property, dialect);
  const plainText = plainWriter(property, dialect);
  return (cell, quoted) => {
    const value = markedValue(cell, property);
    // The mark counts only where an export would need it, so that other text stays as it is.
    return value !== undefined && plainText(value) === undefined ? value : read(cell, quoted);
  };
}

/** Writes what `cellReader` reads back equal. Empty text that is optional counts as not sent. */
export function cellWriter(
  property: Property | undefined,
  dialect: Dialect,
  format: TableFormat,
): CellWriter {
  const plainText = plainWriter(property, dialect);
  return (value) => {
    if (value === undefined || (value === '' && !property?.required)) return '';
    const text = plainText(value) ?? MARK + JSON.stringify(value);
    return isKeptByQuotes(value) || BREAKS_CELL[format].test(text) ? quoteCell(text) : text;
  };
}

/** Like `cellWriter`, for a sheet, where cells are trimmed and quotes around them mean nothing. */
export function sheetCellWriter(property: Property | undefined, dialect: Dialect): CellWriter {
  const plainText = plainWriter(property, dialect);
  const needsMark = (item: unknown): boolean =>
    typeof item === 'string' && (item === '' || isKeptByQuotes(item) || item.startsWith(MARK));
  return (value) =>
    ([value].flat().some(needsMark) ? undefined : plainText(value)) ?? MARK + JSON.stringify(value);
}

/** Gives the value that `sheetCellWriter` marked, and undefined for any other text. */
export function markedCellReader(property: Property, dialect: Dialect): (text: string) => unknown {
  const write = sheetCellWriter(property, dialect);
  return (text) => {
    const value = text.startsWith(MARK) ? parseJson(text.slice(MARK.length)) : undefined;
    const fits = typeof value === 'string' || property.many || property.or;
    return value !== undefined && fits && write(value) === text ? value : undefined;
  };
}

/** Anything but text is in doubt only where the property has several types. */
function markedValue(cell: string, property: Property | undefined): unknown {
  const value = cell.startsWith(MARK) ? parseJson(cell.slice(MARK.length)) : undefined;
  return typeof value === 'string' || property?.or?.length ? value : undefined;
}

/** Quotes are how an export keeps padding, and the word for no value, from being read away. */
function isKeptByQuotes(value: unknown): boolean {
  return typeof value === 'string' && (value === NULL || value !== value.trim());
}

/** Finds the simplest text that reads back as the value, if any does. */
function plainWriter(
  property: Property | undefined,
  dialect: Dialect,
): (value: unknown) => string | undefined {
  const read = plainReader(property, dialect);
  const textOf = (item: unknown): string =>
    typeof item === 'string' ? item : JSON.stringify(item);
  return (value) => {
    const readsBack = (text: string): boolean =>
      markedValue(text, property) === undefined &&
      isDeepStrictEqual(read(text, isKeptByQuotes(value)), value);
    const simplest = Array.isArray(value)
      ? value.map(textOf).join(BETWEEN_ITEMS[dialect])
      : textOf(value);
    return readsBack(simplest) ? simplest : [JSON.stringify(value)].find(readsBack);
  };
}

function plainReader(property: Property | undefined, dialect: Dialect): CellReader {
  const rules = property ? rulesOf(property) : [];
  const isFreeText = rules.some(({ type, values, many }) => type === 'string' && !values && !many);
  return (cell, quoted) => {
    const text = cell.trim();
    if (!text) return undefined;
    if (quoted && isFreeText && isKeptByQuotes(cell)) return cell;
    if (text === NULL && (property?.nullable || !property?.values?.includes(NULL))) return null;
    for (const rule of rules) {
      const value = rule.many ? readList(text, rule, dialect) : readOne(text, rule);
      if (value !== undefined) return value;
    }
    return text;
  };
}

function readOne(text: string, { type, values }: ValueRule): unknown {
  if (values)
    return type === 'string'
      ? isChoice(text, values)
        ? text
        : undefined
      : values.find((value) => String(value) === text.toLowerCase());
  if (type === 'integer')
    return INTEGER.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined;
  if (type === 'number')
    return DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
  if (type === 'boolean') return BOOLEAN.test(text) ? text.toLowerCase() === 'true' : undefined;
  if (type === 'object' || type === 'any') return parseJson(text);
  return text;
}

const choices = new WeakMap<unknown[], Set<unknown>>();

function isChoice(text: string, values: unknown[]): boolean {
  if (!choices.has(values)) choices.set(values, new Set(values));
  return choices.get(values)!.has(text);
}

/** A JSON array can hold any item. Otherwise the GDC splits on a pipe, and Gen3 on a comma. */
function readList(text: string, rule: ValueRule, dialect: Dialect): unknown[] {
  const written = text.startsWith('[') ? parseJson(text) : undefined;
  if (Array.isArray(written)) return written;
  // Allowed values settle it, since many of the GDC's hold a comma and none holds a pipe.
  const { values } = rule;
  if (values && isChoice(text, values)) return [text];
  const byPipe = dialect === 'gdc' || (text.includes('|') && (!!values || rule.type !== 'string'));
  return text
    .split(BETWEEN_ITEMS[byPipe ? 'gdc' : 'gen3'])
    .map((item) => item.trim())
    .filter(Boolean)
    .map((item) => readOne(item, rule) ?? item);
}

function parseJson(text: string): unknown {
  try {
    return parseStrictJson(Buffer.from(text), JSON_LIMITS);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Tables follow Gen3's rules when either the route or the dictionary is Gen3's. */
export function tableDialect(route: Dialect, dictionary: Dialect | undefined): Dialect {
  return route === 'gen3' ? route : (dictionary ?? route);
}
