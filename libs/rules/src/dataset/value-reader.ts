import type { CodeIndex, Property } from '#dictionary';
import { quote } from '../quote.js';
import type { Suggester } from '../suggester.js';
import { BadValue } from '../value-readers.js';
import type { Scalar } from '../value-readers.js';
import { codedReader } from './coded-values.js';
import { scalarReader } from './scalars.js';

/** Joins the values of a multi-select field. */
export const MULTI_SELECT_SEPARATOR = '|';

type Reader<Value> = (given: unknown) => Value | BadValue | undefined;

/** Takes text or JSON, and gives the stored form. Undefined for a value that is empty. */
export type DatasetReader = Reader<Scalar | Scalar[]>;

const NOT_SINGLE = new BadValue('invalid_type', 'is not a single value.');
const ROUNDED = new BadValue(
  'invalid_type',
  'has more digits than a JSON number keeps exactly. Send it as text.',
);
const EMPTY_ITEM = new BadValue('empty_item', 'has an empty item.');
const HOLDS_SEPARATOR = new BadValue(
  'invalid_text',
  `holds a ${MULTI_SELECT_SEPARATOR}, which separates the items.`,
);

export function datasetReader(
  property: Property,
  codes: CodeIndex | undefined,
  suggester: Suggester,
): DatasetReader {
  const readScalar = codes ? codedReader(property, codes, suggester) : scalarReader(property.type);
  const readOne: Reader<Scalar> = (given) => {
    if (given === null) return undefined;
    if (typeof given === 'object') return NOT_SINGLE;
    const mayBeRounded = typeof given === 'number' && Math.abs(given) > Number.MAX_SAFE_INTEGER;
    if (mayBeRounded && property.type !== 'number') return ROUNDED;
    const text = typeof given === 'string' ? given.trim() : JSON.stringify(given);
    return text === '' ? undefined : readScalar(text);
  };
  return property.many ? (given) => readItems(itemsOf(given), readOne) : readOne;
}

/** A table reader splits a cell into its items, but a message must show what the user wrote. */
export function asCell(given: unknown): unknown {
  const isItem = (item: unknown): boolean => typeof item !== 'object' && !isJoined(item);
  return Array.isArray(given) && given.every(isItem) ? given.join(MULTI_SELECT_SEPARATOR) : given;
}

function isJoined(item: unknown): boolean {
  return typeof item === 'string' && item.includes(MULTI_SELECT_SEPARATOR);
}

function itemsOf(given: unknown): unknown[] {
  if (typeof given === 'string') return given.trim() ? given.split(MULTI_SELECT_SEPARATOR) : [];
  return Array.isArray(given) ? given : [given];
}

/** Keeps the order in which they were given. */
function readItems(items: unknown[], readOne: Reader<Scalar>): Scalar[] | BadValue | undefined {
  const values = new Set<Scalar>();
  for (const item of items) {
    const value = isJoined(item) ? HOLDS_SEPARATOR : readOne(item);
    if (value === undefined) return EMPTY_ITEM;
    if (value instanceof BadValue) {
      const problem = `has a bad item: ${quote(item)} ${value.problem}`;
      // A suggestion stands for the whole cell, so one for a single item is left to the message.
      return items.length > 1 ? new BadValue(value.code, problem) : withSeparatorHint(item, value);
    }
    if (values.has(value)) return new BadValue('repeated_item', `holds ${quote(item)} twice.`);
    values.add(value);
  }
  return values.size > 0 ? [...values] : undefined;
}

function withSeparatorHint(item: unknown, bad: BadValue): BadValue {
  if (typeof item !== 'string' || !/[,;]/.test(item)) return bad;
  return new BadValue(
    bad.code,
    `${bad.problem} Join several values with ${MULTI_SELECT_SEPARATOR}.`,
  );
}
