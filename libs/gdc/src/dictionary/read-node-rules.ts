import { z } from 'zod';
import type { Condition, Rule } from '#dictionary';
import { isJsonObject } from '#formats';
import { UNENFORCED } from './constraints.js';
import type { Spot } from './report.js';
import { names } from './shapes.js';
import type { JsonMap } from './shapes.js';

const READ_ON_NODES = ['properties', 'required', 'additionalProperties', 'dependencies'];
const NOT_ENFORCED = [
  ...UNENFORCED.filter((key) => !READ_ON_NODES.includes(key)),
  'allOf',
  'enum',
  'constraints',
];
const LONGEST_REASON = 500;

const requiredLists = z.array(z.strictObject({ required: names.min(1) })).min(1);

/** The keywords of a node that make one property's presence depend on that of others. */
export function readNodeRules(
  node: JsonMap,
  isProperty: (name: string) => boolean,
  spot: Spot,
): Rule[] {
  for (const key of NOT_ENFORCED)
    if (node[key] != null) spot.at(key).warn('This keyword is not enforced.');
  if (node.additionalProperties)
    spot.at('additionalProperties').warn('Unknown properties are refused all the same.');

  const rules: Rule[] = [];
  for (const key of ['anyOf', 'oneOf'].filter((each) => node[each] != null)) {
    const choices = requiredLists.safeParse(node[key]).data?.map(({ required }) => required);
    if (!choices?.flat().every(isProperty)) {
      spot.at(key).warn('It is not enforced, since it is more than lists of required properties.');
      continue;
    }
    if (key === 'oneOf')
      spot.at(key).warn('It is read as anyOf: a record that fits several choices is accepted.');
    rules.push(...anyChoice(choices));
  }
  const dependencies = isJsonObject(node.dependencies) ? node.dependencies : {};
  for (const [present, given] of Object.entries(dependencies)) {
    const needed = names.safeParse(given).data;
    if (needed && [present, ...needed].every(isProperty)) {
      rules.push(...requiring(needed, { present }, `with ${present}`));
    } else {
      spot
        .at('dependencies', present)
        .warn('It is not enforced, since it is no list of properties.');
    }
  }
  return rules;
}

/** The first choice is required unless another is complete. */
function anyChoice([first = [], ...others]: string[][]): Rule[] {
  const complete = others.map((choice) => ({ all: choice.map((present) => ({ present })) }));
  const instead = others.map((choice) => choice.join(' and ')).join(', or ');
  const because = instead ? `unless the record has ${instead}` : 'of every record';
  return requiring(first, { not: { any: complete } }, because.slice(0, LONGEST_REASON));
}

function requiring(properties: string[], when: Condition, because: string): Rule[] {
  return properties.map((property) => ({ rule: 'required', property, when, because }));
}
