import type { Dialect } from '#contracts';
import type { ValueRule } from '#dictionary';
import { JSON_TYPES, isOfType } from './constraints.js';
import type { Constraints, JsonType } from './constraints.js';
import { quoted } from './report.js';
import type { Spot } from './report.js';
import { withoutBlanks } from './shapes.js';
import type { Scalar } from './shapes.js';

export interface Allowed {
  /** A value must meet one of these, unless it is null. */
  rules: ValueRule[];
  nullable: boolean;
}

/** Says in the model's terms what the choices of a JSON Schema allow. */
export function allowedBy(choices: Constraints[], dialect: Dialect, spot: Spot): Allowed {
  const rules: ValueRule[] = [];
  const values = new Set<Scalar | null>();
  let nullable = false;
  for (const choice of choices) {
    const { types = JSON_TYPES, values: listed, ...limits } = choice;
    const limited = Object.keys(withoutBlanks(limits)).length > 0;
    if (listed) {
      if (limited) spot.warn('Beside a list of values, no other limit is enforced.');
      for (const value of listed) {
        if (types.some((type) => isOfType(value, type))) values.add(value);
        else spot.warn(`The value ${quoted(value)} is never valid, since it is not of the type.`);
      }
    } else if (!choice.types && !limited) {
      return { rules: [{ type: 'any' }], nullable: true };
    } else {
      nullable ||= types.includes('null');
      for (const type of new Set(types)) {
        if (type !== 'integer' || !types.includes('number'))
          rules.push(...rulesOfType(type, choice, dialect, spot));
      }
    }
  }
  return { rules: [...enumRules([...values]), ...rules], nullable: nullable || values.has(null) };
}

/** One rule for each type of value, in the order in which the types first appear. */
function enumRules(values: (Scalar | null)[]): ValueRule[] {
  const scalars = values.filter((value) => value !== null);
  return [...new Set(scalars.map((value) => typeof value))].map((kind) => {
    const ofKind = scalars.filter((value) => typeof value === kind);
    const type = ofKind.every(Number.isInteger) ? 'integer' : (kind as ValueRule['type']);
    return { type, values: ofKind };
  });
}

function rulesOfType(
  type: JsonType,
  choice: Constraints,
  dialect: Dialect,
  spot: Spot,
): ValueRule[] {
  const { minimum, maximum, above, below, min_length, max_length, pattern } = choice;
  switch (type) {
    case 'string': {
      // The GDC asserts no format.
      const format = dialect === 'gen3' ? choice.format : undefined;
      if (format && format !== 'date-time')
        spot.warn(`The format ${quoted(format)} is not enforced.`);
      const text = format === 'date-time' ? 'date_time' : type;
      return [withoutBlanks({ type: text, min_length, max_length, pattern })];
    }
    case 'integer':
    case 'number':
      return [withoutBlanks({ type, minimum, maximum, above, below })];
    case 'array':
      return arrayRules(choice, dialect, spot.at('items'));
    case 'boolean':
    case 'object':
      return [{ type }];
    case 'null':
      return [];
  }
}

function arrayRules(
  { items = [{}], min_items, max_items, unique }: Constraints,
  dialect: Dialect,
  spot: Spot,
): ValueRule[] {
  const many = withoutBlanks({ min_items, max_items, unique });
  const { rules, nullable } = allowedBy(items, dialect, spot);
  if (rules.some((rule) => rule.many)) {
    spot.warn('The items of an array that holds arrays are not checked.');
    return [{ type: 'any', many }];
  }
  if (rules.length > 1) spot.warn('All items of one array must fit the same choice.');
  if (nullable && rules[0]?.type !== 'any') spot.warn('Null is refused as an item.');
  return rules.map((rule) => ({ ...rule, many }));
}
