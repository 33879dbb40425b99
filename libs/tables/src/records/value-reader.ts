import { optionHint } from '#contracts';
import type { Dictionary, Property, RecordType } from '#dictionary';
import { cellReader, markedCellReader } from '#gdc';
import { quote } from '#rules';
import type { Cell } from '../files/index.js';
import { isMissingWord, isSpreadsheetError } from '../spelling/index.js';
import { propertySpeller } from './property-speller.js';
import { replacementOf } from './read-options.js';
import type { ReadingPlan } from './reading-plan.js';
import { Misread } from './speller.js';
import type { ColumnContext } from './speller.js';
import { spreadsheetError } from './text-speller.js';

/** Gives what an operation holds for a cell: a value, a `Misread`, or undefined for nothing. */
export type ValueReader = (cell: Cell) => unknown;

type ItemReader = (text: string, cell: Cell) => string | Misread | undefined;

// How CSV for people keeps text from becoming a formula, and how people keep 007 from becoming 7.
const ESCAPE = /^'(?='*[=+\-@\t\r])|^="([^"]*)"$/;

export function valueReader(
  property: Property,
  type: RecordType,
  plan: ReadingPlan,
  context: ColumnContext,
): ValueReader {
  const { dictionary, options, fileSet } = plan;
  const readItem = itemReader(property, type, dictionary, context);
  const read = (dictionary.graph ? graphReader : plainReader)(
    property,
    readItem,
    dictionary,
    context,
  );
  const unescapes = context.sheet.format === 'delimited' && !fileSet && !options.literal;
  const readMarked =
    dictionary.graph && context.sheet.format !== 'json_lines'
      ? markedCellReader(property, dictionary.graph.dialect)
      : undefined;
  const missing = new Set(options.missing);

  return (cell) => {
    if (typeof cell === 'object') {
      if (missing.has(cell.text)) return undefined;
      if (cell.kind === 'json' && cell.text === '')
        return dictionary.graph && isValue(cell.value, property) ? cell.value : undefined;
      if (cell.kind === 'error') return new Misread('spreadsheet_error', cell.problem);
      return cell.kind === 'json' ? cell.value : read(cell.text, cell);
    }
    let text = cell.trim();
    if (unescapes && (text[0] === "'" || text[0] === '=')) text = text.replace(ESCAPE, '$1').trim();
    if (text === '' || (missing.size > 0 && missing.has(text))) return undefined;
    return readMarked?.(text) ?? read(text, cell);
  };
}

/** A graph can store null and blank text. Tools also write them for whatever is unknown. */
function isValue(blank: unknown, { required, nullable, type, values }: Property): boolean {
  return blank === null ? Boolean(required && nullable) : type === 'string' && !values;
}

/** Text that no spelling fits is passed on as it is, for the validator to refuse. */
function itemReader(
  property: Property,
  type: RecordType,
  dictionary: Dictionary,
  context: ColumnContext,
): ItemReader {
  const spell = propertySpeller(property, type, dictionary, context);
  const replaced = new Map<string, string>();
  for (const [name, text, value] of context.options.value?.map((each) => replacementOf(each)!) ??
    [])
    if (name === context.name) replaced.set(text, value);

  return (text, cell) => {
    if (replaced.size > 0 && replaced.has(text)) return replaced.get(text) || undefined;
    const spelt = spell(text, cell);
    if (spelt !== undefined) return spelt;
    if (isSpreadsheetError(text)) return spreadsheetError();
    // In a graph that word erases a stored value.
    if (!isMissingWord(text) || context.options.literal || (dictionary.graph && text === 'null'))
      return text;
    context.assume(
      'missing_word',
      () =>
        `${quote(text)} was read as no value. To have it refused, use ${optionHint('literal')}.`,
    );
    return undefined;
  };
}

function plainReader(
  { many }: Property,
  readItem: ItemReader,
): (text: string, cell: Cell) => unknown {
  if (!many) return readItem;
  return (text, cell) => {
    const items = typeof cell === 'object' ? [text] : (itemsInJson(text) ?? text.split('|'));
    // An empty item stays, for the validator to refuse.
    const read = items.map(
      (item) => item.trim() && readItem(item.trim(), items.length > 1 ? item : cell),
    );
    return listOf(read, items);
  };
}

/** A word for no value empties the cell where it stands alone, and is an item like any other elsewhere. */
function listOf(read: unknown[], written: unknown[]): unknown {
  if (read.length === 1 && read[0] === undefined) return undefined;
  return (
    read.find((item) => item instanceof Misread) ?? read.map((item, at) => item ?? written[at])
  );
}

function itemsInJson(text: string): string[] | undefined {
  if (!/^\[[^{[]/.test(text)) return undefined;
  try {
    // Quoting the numbers first keeps all of their digits.
    const quoted = text.replace(/"(?:[^"\\]|\\.)*"?|([\w.+-]+)/gs, (all, bare?: string) =>
      bare ? `"${bare}"` : all,
    );
    const items = JSON.parse(quoted) as unknown[];
    return items.every((item) => typeof item === 'string') ? items : undefined;
  } catch {
    return undefined;
  }
}

/** A graph's validator takes exact JSON, which the GDC's own rules make of the spelt text. */
function graphReader(
  property: Property,
  readItem: ItemReader,
  { graph }: Dictionary,
  { sheet }: ColumnContext,
): (text: string, cell: Cell) => unknown {
  const whole = cellReader(property, graph!.dialect);
  const single = cellReader({ ...property, many: undefined }, graph!.dialect);
  const isJson = sheet.format === 'json_lines';
  const readOne = (text: string, cell: Cell): unknown => {
    const spelt = readItem(text, cell);
    if (typeof spelt !== 'string') return spelt;
    return single(isJson && spelt === text && typeof cell === 'string' ? cell : spelt, isJson);
  };
  if (property.or?.some(({ many }) => many)) return (text) => whole(text, false);
  if (property.or && isJson)
    return (text, cell): unknown => (typeof cell === 'string' ? cell : JSON.parse(text));
  if (!property.many) return readOne;
  return (text) => {
    const list = whole(text, false);
    if (!Array.isArray(list)) return list;
    const read = list.map((item: unknown) =>
      typeof item === 'string' ? readOne(item, item) : item,
    );
    return listOf(read, list);
  };
}
