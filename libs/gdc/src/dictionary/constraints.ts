import { z } from 'zod';
import { isJsonObject } from '#formats';
import { translatePattern } from './python-pattern.js';
import type { Spot } from './report.js';
import { flag, list, scalar, text } from './shapes.js';
import type { JsonMap, Scalar } from './shapes.js';

const MOST_CHOICES = 5000;

export const JSON_TYPES = [
  'string',
  'number',
  'integer',
  'boolean',
  'array',
  'object',
  'null',
] as const;
export type JsonType = (typeof JSON_TYPES)[number];

const LOWER_BOUNDS = ['minimum', 'above', 'min_length', 'min_items'] as const;
const UPPER_BOUNDS = ['maximum', 'below', 'max_length', 'max_items'] as const;
type Bound = (typeof LOWER_BOUNDS)[number] | (typeof UPPER_BOUNDS)[number];

/** All that one choice of a JSON Schema asks of a value. */
export interface Constraints extends Partial<Record<Bound, number>> {
  types?: JsonType[];
  values?: (Scalar | null)[];
  pattern?: string;
  format?: string;
  unique?: boolean;
  items?: Constraints[];
}

const number = z.number('It must be a number');
const count = z.int('It must be a whole number').nonnegative('It must not be negative');
// Draft 4 gives a flag beside the bound, and later drafts the bound itself.
const exclusive = z.union([flag, number], 'It must be true, false or a number');
const schemas = list.min(1, 'It must not be empty');
const KEYWORDS = {
  type: z.preprocess(
    (given) => [given].flat().map((each) => each ?? 'null'),
    z.array(z.enum(JSON_TYPES, `A type is one of ${JSON_TYPES.join(', ')}`)),
  ),
  enum: z.array(scalar.nullable(), 'It must be a list'),
  const: scalar,
  minimum: number,
  maximum: number,
  exclusiveMinimum: exclusive,
  exclusiveMaximum: exclusive,
  minLength: count,
  maxLength: count.positive('It must be above 0'),
  pattern: text,
  format: text,
  items: z.unknown(),
  minItems: count,
  maxItems: count,
  uniqueItems: flag,
  allOf: schemas,
  anyOf: schemas,
  oneOf: schemas,
};
// prettier-ignore
export const UNENFORCED = [
  'not', 'if', 'multipleOf', 'contains', 'additionalItems', 'properties', 'additionalProperties',
  'patternProperties', 'propertyNames', 'minProperties', 'maxProperties', 'required', 'dependencies',
];
const ANNOTATION = /^(term|enum[A-Z_]|deprecated|description$|common$|default$|title$)/;

/** The choices that a schema allows. A value is valid when it meets any one of them. */
export function readChoices(schema: unknown, spot: Spot): Constraints[] {
  if (!isJsonObject(schema)) {
    spot.refuse('It must be a map of keys, such as "type: string".');
    return [{}];
  }
  // In YAML it is easy to leave the quotes off the type "null".
  const written = schema.type === null ? { ...schema, type: 'null' } : schema;
  warnOfIdleKeys(written, spot);
  const keywords = spot.readEach(KEYWORDS, written);
  const parts = (key: 'allOf' | 'anyOf' | 'oneOf'): Constraints[][] =>
    keywords[key]?.map((part, index) => readChoices(part, spot.at(key, index))) ?? [];
  const [anyOf, oneOf] = [parts('anyOf'), parts('oneOf')];
  if (mayOverlap(oneOf))
    spot.at('oneOf').warn('It is read as anyOf: a value that fits several choices is accepted.');

  let choices = [ownConstraints(keywords, spot)];
  for (const others of [...parts('allOf'), anyOf.flat(), oneOf.flat()]) {
    if (choices.length * others.length > MOST_CHOICES) {
      spot.refuse(`It has more than ${MOST_CHOICES} choices.`);
      return [{}];
    }
    if (others.length > 0)
      choices = choices.flatMap((choice) => others.map((other) => both(choice, other, spot)));
  }
  return choices;
}

export function isOfType(value: Scalar | null, type: JsonType): boolean {
  if (type === 'integer') return Number.isInteger(value);
  return (value === null ? 'null' : typeof value) === type;
}

function ownConstraints(
  keywords: { [Key in keyof typeof KEYWORDS]?: z.output<(typeof KEYWORDS)[Key]> },
  spot: Spot,
): Constraints {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, items } = keywords;
  const strict = (given: boolean | number | undefined, bound?: number): number | undefined =>
    typeof given === 'number' ? given : given ? bound : undefined;
  if (Array.isArray(items)) spot.at('items').warn('A list of schemas is not enforced here.');
  return {
    types: keywords.type,
    values: keywords.const === undefined ? keywords.enum : [keywords.const],
    minimum: exclusiveMinimum === true ? undefined : minimum,
    maximum: exclusiveMaximum === true ? undefined : maximum,
    above: strict(exclusiveMinimum, minimum),
    below: strict(exclusiveMaximum, maximum),
    min_length: keywords.minLength,
    max_length: keywords.maxLength,
    pattern: keywords.pattern && readPattern(keywords.pattern, spot.at('pattern')),
    format: keywords.format,
    min_items: keywords.minItems,
    max_items: keywords.maxItems,
    unique: keywords.uniqueItems,
    items:
      items === undefined || Array.isArray(items)
        ? undefined
        : readChoices(items, spot.at('items')),
  };
}

function readPattern(python: string, spot: Spot): string | undefined {
  const result = translatePattern(python);
  return 'pattern' in result ? result.pattern : spot.refuse(result.problem);
}

function warnOfIdleKeys(schema: JsonMap, spot: Spot): void {
  for (const key of Object.keys(schema)) {
    const isRead = Object.hasOwn(KEYWORDS, key);
    if (isRead && schema[key] === null) spot.at(key).warn('It is empty, so it limits nothing.');
    if (isRead || ANNOTATION.test(key)) continue;
    if (UNENFORCED.includes(key)) spot.at(key).warn('This keyword is not enforced.');
    else spot.warnOfNearMisses([key], Object.keys(KEYWORDS));
  }
}

function mayOverlap(branches: Constraints[][]): boolean {
  const open = new Set<string>();
  const values = new Set<Scalar | null>();
  for (const choice of branches.length > 1 ? branches.flat() : []) {
    const kinds = (choice.types ?? JSON_TYPES).map((type) =>
      type === 'integer' ? 'number' : type,
    );
    const taken = new Set<unknown>(choice.values ?? kinds);
    const seen: Set<unknown> = choice.values ? values : open;
    for (const each of taken) if (seen.size === seen.add(each).size) return true;
  }
  return [...values].some((value) => open.has(value === null ? 'null' : typeof value));
}

/** What meets `a` and `b` at once. */
function both(a: Constraints, b: Constraints, spot: Spot): Constraints {
  const joined: Constraints = { unique: a.unique || b.unique };
  for (const [bounds, tighter] of [
    [LOWER_BOUNDS, Math.max],
    [UPPER_BOUNDS, Math.min],
  ] as const) {
    for (const bound of bounds) {
      const given = [a[bound], b[bound]].filter((each) => each !== undefined);
      if (given.length > 0) joined[bound] = tighter(...given);
    }
  }
  for (const key of ['pattern', 'format', 'items'] as const) {
    if (a[key] && b[key] && a[key] !== b[key])
      spot.warn(`It gives "${key}" twice for one value, and only the last is enforced.`);
    Object.assign(joined, { [key]: b[key] ?? a[key] });
  }
  const withIntegers = (types?: JsonType[]): JsonType[] | undefined =>
    types?.includes('number') ? [...types, 'integer'] : types;
  joined.types = common(withIntegers(a.types), withIntegers(b.types));
  joined.values = common(a.values, b.values);
  return joined;
}

/** Undefined stands for everything. */
function common<Item>(a: Item[] | undefined, b: Item[] | undefined): Item[] | undefined {
  if (!a || !b) return a ?? b;
  const others = new Set(b);
  return a.filter((item) => others.has(item));
}
