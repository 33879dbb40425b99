import { z } from 'zod';
import type { Dialect } from '#contracts';
import type { Property } from '#dictionary';
import { isJsonObject } from '#formats';
import { readChoices } from './constraints.js';
import type { Spot } from './report.js';
import { scalar, withoutBlanks } from './shapes.js';
import type { JsonMap } from './shapes.js';
import { allowedBy } from './value-rules.js';

/** What the lists of a node say of one of its properties. */
export interface Standing {
  required: boolean;
  system: boolean;
  preferred: boolean;
  deprecated: boolean;
}

const valueList = z.array(scalar, 'It must be a list');

export function readProperty(
  given: unknown,
  { required, system, preferred, deprecated }: Standing,
  dialect: Dialect,
  spot: Spot,
): Property {
  const { rules, nullable } = allowedBy(readChoices(given, spot), dialect, spot);
  const [first, ...others] = rules;
  if (!first) spot.refuse('It allows no value. The values of an array are listed under "items".');
  const schema = isJsonObject(given) ? given : {};
  const property: Property = withoutBlanks({
    ...(first ?? { type: 'any' }),
    required,
    nullable: nullable || (dialect === 'gen3' && !required),
    description: descriptionOf(schema),
    system,
    preferred,
    deprecated: deprecated || schema.deprecated === true,
    deprecated_values: deprecatedValues(schema, spot).filter((value) =>
      rules.some(({ values }) => values?.includes(value)),
    ),
  });
  // A failed choice between a value and null has an error type of its own, which `or` marks.
  if (others.length > 0 || (nullable && (schema.oneOf ?? schema.anyOf))) property.or = others;
  if (system && schema.default != null)
    property.default = spot.at('default').read(scalar, schema.default);
  return property;
}

function deprecatedValues(schema: JsonMap, spot: Spot): z.infer<typeof valueList> {
  const listed = (holder: unknown, at: Spot): z.infer<typeof valueList> =>
    (isJsonObject(holder) && at.readEach({ deprecated_enum: valueList }, holder).deprecated_enum) ||
    [];
  return [...listed(schema, spot), ...listed(schema.items, spot.at('items'))];
}

/** A property's own, or that of its term. */
function descriptionOf(schema: JsonMap): string | undefined {
  for (const holder of [schema, schema.common, schema.term, schema.terms].flat()) {
    const description = isJsonObject(holder) ? holder.description : undefined;
    if (typeof description === 'string' && description.trim()) return description.trim();
  }
  return undefined;
}
