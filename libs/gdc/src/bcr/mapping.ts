import { readFileSync } from 'node:fs';
import { CORE_SCHEMA, YAMLException, load, mergeTag } from 'js-yaml';
import { LRUCache } from 'lru-cache';
import type { z } from 'zod';
import { Refusal, invalidInput } from '#contracts';
import { MOST_DEPTH, sizeWithinLimits } from '../dictionary/extent.js';
import type { BcrKind } from './kinds.js';
import { mappingSchema } from './mapping-schema.js';
import type { WrittenPath } from './mapping-schema.js';
import { stepsOf } from './xml/parse-path.js';

export interface Mapping extends z.output<typeof mappingSchema> {
  /** The local names of the attributes that its paths read. */
  attributes: Set<string>;
}

const MOST_SIZE = 2 ** 20;
const MOST_FAULTS = 100;
const compiled = new LRUCache<string, Mapping>({ max: 4, memoMethod: (yaml) => compile(yaml) });
const bundled = new Map<BcrKind, string>();

export function bundledMapping(kind: BcrKind): string {
  if (!bundled.has(kind))
    bundled.set(kind, readFileSync(new URL(`mappings/${kind}.yaml`, import.meta.url), 'utf8'));
  return bundled.get(kind)!;
}

/** Refuses a bad mapping, with the place of each fault. */
export function compileMapping(yaml: string): Mapping {
  return compiled.memo(yaml);
}

function compile(yaml: string): Mapping {
  const { data, error } = mappingSchema.safeParse(readYaml(yaml));
  if (error) {
    const faults = error.issues.slice(0, MOST_FAULTS).map((issue) => {
      const { message } = (issue.code === 'invalid_key' && issue.issues[0]) || issue;
      return { at: placeOf(issue.path), message: message.replace(/\.?$/, '.') };
    });
    throw invalidInput('invalid_mapping', faults);
  }
  const steps = pathsIn(data).flatMap((path) => stepsOf(path.steps));
  const attributes = steps.filter(({ axis }) => axis === 'attribute').map(({ local }) => local!);
  return { ...data, attributes: new Set(attributes) };
}

function readYaml(yaml: string): unknown {
  const refuse = (at: string, message: string): Refusal =>
    invalidInput('invalid_mapping', [{ at, message }]);
  try {
    const content = load(yaml, { schema: CORE_SCHEMA.withTags(mergeTag), maxDepth: MOST_DEPTH });
    if (sizeWithinLimits(content, 'mapping') <= MOST_SIZE) return content;
  } catch (error) {
    if (error instanceof YAMLException) {
      const { mark, reason } = error;
      const at = mark ? `line ${mark.line + 1}, column ${mark.column + 1}` : 'mapping';
      throw refuse(at, `It is not valid YAML: ${reason}.`);
    }
    if (!(error instanceof Refusal)) throw error;
  }
  throw refuse('mapping', `With its aliases written out, it is larger than ${MOST_SIZE} bytes.`);
}

function placeOf(path: PropertyKey[]): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return parts.join('').slice(1) || 'mapping';
}

function pathsIn(value: unknown): WrittenPath[] {
  if (typeof value !== 'object' || value === null) return [];
  const isPath = 'written' in value && 'steps' in value && typeof value.written === 'string';
  return isPath && Array.isArray(value.steps)
    ? [value as WrittenPath]
    : Object.values(value).flatMap(pathsIn);
}
