import { z } from 'zod';

// Names reach SQL values, COPY lines and object keys, so they are kept plain.
const name = z
  .string()
  .regex(/^[A-Za-z][A-Za-z0-9_-]{0,99}$/, 'Use letters, digits, _ and -, starting with a letter')
  .refine((candidate) => !(candidate in Object.prototype), 'This name is reserved');
const text = z
  .string()
  .min(1)
  .max(2000)
  .refine((candidate) => !/[\0\p{Cs}]/u.test(candidate), 'This holds an unusable character');

const code = z.strictObject({
  /** Never changes once given: clients of the reference routes store it. */
  id: z.int().positive(),
  value: text,
  label: text.optional(),
  sort_order: z.int().optional(),
  /** A stand-in, whose label any other code may take over. */
  placeholder: z.literal(true).optional(),
  /** Other spellings of the value. */
  aliases: z.array(text).optional(),
  /** Other wordings of the label. */
  synonyms: z.array(text).optional(),
  /** A flag that is set, or values from another list. */
  attributes: z.record(name, z.union([z.literal(true), z.array(text).min(1)])).optional(),
});
export type Code = z.infer<typeof code>;

const codeList = z.strictObject({
  /** An attribute with a `list` holds values of that list; one without is a flag. */
  attributes: z.record(name, z.strictObject({ list: name.optional() })).optional(),
  codes: z.array(code),
});
export type CodeList = z.infer<typeof codeList>;

export type Condition =
  | { present: string }
  | { property: string; attribute: string; includes?: string }
  | { option: string }
  | { not: Condition }
  | { all: Condition[] }
  | { any: Condition[] };

const condition: z.ZodType<Condition> = z.lazy(() =>
  z.union([
    z.strictObject({ present: name }),
    z.strictObject({ property: name, attribute: name, includes: text.optional() }),
    z.strictObject({ option: name }),
    z.strictObject({ not: condition }),
    z.strictObject({ all: z.array(condition) }),
    z.strictObject({ any: z.array(condition) }),
  ]),
);

const rule = z.discriminatedUnion('rule', [
  /** `because` completes the sentence "X is required ...". */
  z.strictObject({ rule: z.literal('required'), property: name, when: condition, because: text }),
  /** The code in `property` must name, in its `attribute`, the code given in `to`. */
  z.strictObject({
    rule: z.literal('belongs'),
    property: name,
    attribute: name,
    to: name,
    when: condition.optional(),
  }),
  /** A function, for what the other rules cannot say. */
  z.strictObject({ rule: z.literal('named'), name }),
]);
export type Rule = z.infer<typeof rule>;

const property = z.strictObject({
  type: z.enum(['string', 'integer', 'number', 'boolean', 'date', 'date_time', 'duration', 'code']),
  title: text.optional(),
  required: z.boolean().optional(),
  list: name.optional(),
  max_length: z.int().positive().optional(),
  minimum: z.number().optional(),
  maximum: z.number().optional(),
  not_in_future: z.boolean().optional(),
});
export type Property = z.infer<typeof property>;

/** An old value of `property` that stands for values of several properties. */
const alias = z.strictObject({ property: name, value: text, set: z.record(name, text) });
export type Alias = z.infer<typeof alias>;

const recordType = z.strictObject({
  /** The properties that identify a record within its project. */
  key: z.array(name).min(1),
  key_ignores_case: z.boolean().optional(),
  properties: z.record(name, property),
  aliases: z.array(alias).optional(),
  rules: z.array(rule).optional(),
});
export type RecordType = z.infer<typeof recordType>;

export const dictionarySchema = z.strictObject({
  name,
  version: z.string().regex(/^\d{1,6}\.\d{1,6}\.\d{1,6}$/, 'Use the form 1.0.0'),
  types: z.record(name, recordType),
  code_lists: z.record(name, codeList).default({}),
  /** Switches that conditions can test and a site can turn on, each with its meaning. */
  options: z.record(name, text).optional(),
  /** The built-in model that the types follow, which brings its front door and aggregation. */
  model: name.optional(),
});
export type Dictionary = z.infer<typeof dictionarySchema>;

/** Looks up a name that may come from a user, such as "constructor". */
export function own<Value>(
  entries: Record<string, Value> | undefined,
  key: string,
): Value | undefined {
  return entries && Object.hasOwn(entries, key) ? entries[key] : undefined;
}

export function linkedValues(code: Code, attribute: string): string[] {
  const values = code.attributes?.[attribute];
  return Array.isArray(values) ? values : [];
}

/** A rule's condition, broken down to the parts that hold no other condition. */
export function leafConditions(rule: Rule): Condition[] {
  const leaves = (of: Condition): Condition[] => {
    if ('not' in of) return leaves(of.not);
    if ('all' in of) return of.all.flatMap(leaves);
    return 'any' in of ? of.any.flatMap(leaves) : [of];
  };
  return rule.rule !== 'named' && rule.when ? leaves(rule.when) : [];
}
