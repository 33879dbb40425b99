import type { Dialect } from '#contracts';
import { rulesOf } from '#dictionary';
import type { Property, ValueRule } from '#dictionary';

/** Undefined for a cell that gives no value. */
export type CellReader = (cell: string, quoted: boolean) => unknown;

const NULL = 'null';
const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const BOOLEAN = /^(true|false)$/i;

/**
 * Reads a cell by its property's type, never by what the text looks like. Text that does not fit
 * is passed on as it is, for validation to refuse. An empty cell never erases a stored value.
 */
export function cellReader(property: Property | undefined, dialect: Dialect): CellReader {
  const rules = property ? rulesOf(property) : [];
  const isFreeText = rules.some(({ type, values, many }) => type === 'string' && !values && !many);
  return (cell, quoted) => {
    const text = cell.trim();
    // Quotes are how an export keeps padding, and the word for no value, from being read away.
    if (quoted && isFreeText && (text === NULL || (text !== cell && text))) return cell;
    if (!text) return undefined;
    if (text === NULL && (dialect === 'gen3' || property?.nullable)) return null;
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
    .split(byPipe ? '|' : ',')
    .map((item) => item.trim())
    .filter(Boolean)
    .map((item) => readOne(item, rule) ?? item);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Tables follow Gen3's rules when either the route or the dictionary is Gen3's. */
export function tableDialect(route: Dialect, dictionary: Dialect | undefined): Dialect {
  return route === 'gen3' ? route : (dictionary ?? route);
}
