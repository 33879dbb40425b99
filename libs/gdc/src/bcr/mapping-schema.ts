import { z } from 'zod';
import { PathError, parsePath } from './xml/parse-path.js';
import type { Path } from './xml/parse-path.js';

export interface WrittenPath {
  written: string;
  steps: Path;
}

const path = z.string().transform((written, context): WrittenPath => {
  try {
    return { written, steps: parsePath(written) };
  } catch (error) {
    if (!(error instanceof PathError)) throw error;
    context.addIssue({ code: 'custom', message: error.message });
    return z.NEVER;
  }
});

const name = z
  .string()
  .regex(/^[A-Za-z][\w-]{0,99}$/, 'Use letters, digits, _ and -, starting with a letter');
const field = name.refine((each) => each !== 'id' && each !== 'type', 'This name is reserved');
const text = z
  .string()
  .min(1)
  .max(1000)
  .regex(/^[^\0\p{Cs}]*$/u, 'This holds an unusable character');
const scalar = z.union([text, z.number(), z.boolean(), z.null()]);
// YAML reads a bare 01 as the number 1, which would then match nothing.
const spelling = z.string({ error: 'A spelling must be text. Put it in quotes' });

/** A bare path is short for `{path}`. */
function orPath<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>> {
  return z.preprocess((given) => (typeof given === 'string' ? { path: given } : given), schema);
}

const source = z.strictObject({
  path: path.optional(),
  type: z.enum(['str', 'str.lower', 'int', 'float', 'bool']).default('str'),
  default: scalar.optional(),
  suffix: text.optional(),
  factor: z.number().optional(),
  minimum: z.number().optional(),
  maximum: z.number().optional(),
  values: z.record(text, z.array(spelling).min(1)).transform(targetsBySpelling).optional(),
  evaluator: z
    .enum(['unique_value', 'filter', 'last_follow_up', 'vital_status', 'treatment_therapy'])
    .optional(),
});
export type Source = z.output<typeof source>;

function targetsBySpelling(values: Record<string, string[]>): Map<string, string[]> {
  const targets = new Map<string, string[]>();
  for (const [target, spellings] of Object.entries(values))
    for (const each of new Set([target, ...spellings].map((given) => given.toLowerCase())))
      targets.set(each, [...(targets.get(each) ?? []), target]);
  return targets;
}

function checkSource(given: Source & { fallback?: unknown }, context: z.RefinementCtx): void {
  const refuse = (key: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [key], message });
  if (!given.path && given.default === undefined && given.fallback === undefined)
    refuse('path', 'It needs a path, a default or a fallback');
  const numeric = given.type === 'int' || given.type === 'float';
  for (const key of ['factor', 'minimum', 'maximum'] as const)
    if (given[key] !== undefined && !numeric) refuse(key, 'It needs the type int or float');
  if (given.suffix && !given.type.startsWith('str')) refuse('suffix', 'It needs the type str');
  if ((given.minimum ?? -Infinity) > (given.maximum ?? Infinity))
    refuse('minimum', 'It is above the maximum');
}

const property = source.extend({
  or: z.array(orPath(source.superRefine(checkSource))).default([]),
  fallback: scalar.optional(),
  required_only: z.boolean().default(false),
});
export type PropertyMapping = z.output<typeof property>;

const edge = z.strictObject({
  path,
  optional: z.boolean().default(false),
  advice: text.optional(),
});
const keyedEdge = edge.extend({ key: field, suffix: text.optional() });
export type EdgeMapping = z.output<typeof edge> & { key?: string; suffix?: string };

const date = z.strictObject({ day: path.optional(), month: path.optional(), year: path });
export type DateMapping = z.output<typeof date>;

const rule = z
  .strictObject({
    root: path,
    id: path.optional(),
    generated_id: z
      .strictObject({ namespace: z.uuid(), name: path, suffix: text.optional() })
      .optional(),
    properties: z.record(field, orPath(property.superRefine(checkSource))).default({}),
    datetime_properties: z.record(field, date).default({}),
    edges: z.record(field, orPath(edge)).default({}),
    edges_by_property: z.record(field, keyedEdge).default({}),
  })
  .superRefine((given, context) => {
    if (!given.id === !given.generated_id)
      context.addIssue({ code: 'custom', message: 'It needs either id or generated_id' });
    const names = new Set<string>();
    for (const part of ['properties', 'datetime_properties', 'edges', 'edges_by_property'] as const)
      for (const key of Object.keys(given[part])) {
        if (names.has(key))
          context.addIssue({ code: 'custom', path: [part, key], message: 'It is mapped twice' });
        names.add(key);
      }
  });
export type Rule = z.output<typeof rule>;

export const mappingSchema = z.strictObject({
  namespaces: z.record(z.string(), text).default({}),
  refuse: z.array(z.strictObject({ path, because: text })).default([]),
  types: z
    .record(name, z.array(rule).min(1))
    .refine((types) => Object.keys(types).length > 0, 'It needs at least one type'),
});
