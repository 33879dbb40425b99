import { z } from 'zod';
import { DIALECTS } from '#contracts';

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

/** Only a dataset gives a code a parent or a concept. */
export interface Code extends z.infer<typeof code> {
  /** The value of the code above it, in a list that is a tree. */
  parent?: string;
  concept?: string;
  /**
   * It came from the official table of a reserved coding, and no row of the user's overrides it.
   * An export leaves it out of codings.csv, and writes the others under the list's own name.
   */
  official?: true;
}

const codeList = z.strictObject({
  /** An attribute with a `list` holds values of that list; one without is a flag. */
  attributes: z.record(name, z.strictObject({ list: name.optional() })).optional(),
  codes: z.array(code),
});
export type CodeList = Omit<z.infer<typeof codeList>, 'codes'> & { codes: Code[] };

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

const scalar = z.union([z.string(), z.number(), z.boolean()]);

/** What one value may be. `object` takes any JSON object, and `any` any JSON at all. */
const valueRule = z.strictObject({
  // prettier-ignore
  type: z.enum([
    'string', 'integer', 'number', 'boolean', 'date', 'date_time', 'duration', 'code', 'object', 'any',
  ]),
  title: text.optional(),
  required: z.boolean().optional(),
  list: name.optional(),
  max_length: z.int().positive().optional(),
  minimum: z.number().optional(),
  maximum: z.number().optional(),
  not_in_future: z.boolean().optional(),
});

/** What only a graph dictionary can say of a value. */
const exactRule = valueRule.extend({
  /** The only values allowed, in their exact spelling. */
  values: z.array(scalar).optional(),
  /** A regular expression for `compilePattern`. It may match anywhere in the text. */
  pattern: z.string().optional(),
  min_length: z.int().nonnegative().optional(),
  above: z.number().optional(),
  below: z.number().optional(),
  /** The value is an array, and the rest of the rule is about each item. */
  many: z
    .strictObject({
      min_items: z.int().nonnegative().optional(),
      max_items: z.int().nonnegative().optional(),
      unique: z.boolean().optional(),
    })
    .optional(),
});
export type ValueRule = z.infer<typeof exactRule>;

const graphProperty = exactRule.extend({
  /** Other rules, any of which a value may meet instead. */
  or: z.array(exactRule).optional(),
  nullable: z.boolean().optional(),
  description: z.string().optional(),
  /** The server sets it, to `default` where there is one. */
  system: z.boolean().optional(),
  default: scalar.optional(),
  preferred: z.boolean().optional(),
  deprecated: z.boolean().optional(),
  deprecated_values: z.array(scalar).optional(),
});

export const RELATIONSHIPS = ['one_to_one', 'many_to_one'] as const;

/** Every value must be held by one record of `type`, in its `property`. */
export interface ValueLink {
  type: string;
  property: string;
  relationship: (typeof RELATIONSHIPS)[number];
}

/**
 * In a dataset a coded property keeps its own type and names a `list`, and one with `many` holds
 * an array. The rest is what only a dataset says of a property.
 */
export interface Property extends z.infer<typeof graphProperty> {
  /** The list holds only the values that have a special meaning. */
  sparse?: boolean;
  refers?: ValueLink;
  /** From the top folder down. */
  folder?: string[];
  units?: string;
  concept?: string;
  linkout?: string;
  /** The other cells of its row in the data dictionary, by their headings. */
  other_columns?: Record<string, string>;
}

/** Read from child to parent: `many_to_one` gives a child one parent, and a parent many children. */
export const MULTIPLICITIES = ['one_to_one', 'one_to_many', 'many_to_one', 'many_to_many'] as const;

const link = z.strictObject({
  /** The type of the parent. */
  target: name,
  /** What the parent calls its children. */
  backref: name,
  multiplicity: z.enum(MULTIPLICITIES),
  required: z.boolean().optional(),
});
export type Link = z.infer<typeof link>;

/** `required` needs at least one member in use, and `exclusive` allows at most one. */
export interface LinkGroup {
  required?: boolean;
  exclusive?: boolean;
  members: (string | LinkGroup)[];
}

const linkGroup: z.ZodType<LinkGroup> = z.lazy(() =>
  z.strictObject({
    required: z.boolean().optional(),
    exclusive: z.boolean().optional(),
    members: z.array(z.union([name, linkGroup])).min(1),
  }),
);

/** An old value of `property` that stands for values of several properties. */
const alias = z.strictObject({ property: name, value: text, set: z.record(name, text) });
export type Alias = z.infer<typeof alias>;

const tableType = z.strictObject({
  /** The properties that identify a record within its project. */
  key: z.array(name).min(1),
  key_ignores_case: z.boolean().optional(),
  properties: z.record(
    name,
    valueRule.extend({ type: valueRule.shape.type.exclude(['object', 'any']) }),
  ),
  aliases: z.array(alias).optional(),
  rules: z.array(rule).optional(),
});

/** Every record also has an `id`, a `type` and a `project_id`, which are not among its properties. */
const graphType = tableType.extend({
  /** The unique key that names a record to people. Empty where there is only the id. */
  key: z.array(name),
  other_keys: z.array(z.array(name).min(1)).optional(),
  properties: z.record(name, graphProperty),
  /** To parents. No link has the name of a property. */
  links: z.record(name, link).optional(),
  link_groups: z.array(linkGroup).optional(),
  title: z.string().optional(),
  description: z.string().optional(),
  category: z.string().optional(),
  submittable: z.boolean().optional(),
});

/** In a dataset the key is one property, or none. */
export interface RecordType extends Omit<z.infer<typeof graphType>, 'properties'> {
  properties: Record<string, Property>;
  label_singular?: string;
  label_plural?: string;
  /** No schema defines it: see `withMutations`. */
  built_in?: true;
}

/** A dictionary as it is written in `dictionary.json`. */
export const dictionarySchema = z.strictObject({
  name,
  version: z.string().regex(/^\d{1,6}\.\d{1,6}\.\d{1,6}$/, 'Use the form 1.0.0'),
  types: z.record(name, tableType),
  code_lists: z.record(name, codeList).default({}),
  /** Switches that conditions can test and a site can turn on, each with its meaning. */
  options: z.record(name, text).optional(),
  /** The built-in model that the types follow, which brings its front door and aggregation. */
  model: name.optional(),
});

/** A dictionary that is compiled from the GDC or Gen3 format. Its records are linked. */
export const graphDictionarySchema = dictionarySchema.extend({
  types: z.record(name, graphType),
  graph: z
    .strictObject({
      dialect: z.enum(DIALECTS),
      /** SHA-256 of the resolved schemas, which are stored beside the dictionary. */
      schemas_hash: z.string(),
    })
    .optional(),
});

export interface Dictionary extends Omit<
  z.infer<typeof graphDictionarySchema>,
  'types' | 'code_lists'
> {
  types: Record<string, RecordType>;
  code_lists: Record<string, CodeList>;
  /** Of one that is compiled from a loader's file set, and is private to its project. */
  dataset?: {
    /** The type that holds the global key. */
    main: string;
  };
}

/** Its records hang together, so a changeset is committed whole or not at all. */
export function isAtomic({ graph, dataset }: Dictionary): boolean {
  return graph !== undefined || dataset !== undefined;
}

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
