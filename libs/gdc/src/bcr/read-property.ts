import type { Property, ValueRule } from '#dictionary';
import type { PropertyMapping, WrittenPath } from './mapping-schema.js';
import { choose, convert, quoted } from './read-value.js';
import type { Found, Report, Scalar } from './read-value.js';

export interface Reading {
  value: Scalar;
  /** Undefined for a value that the mapping itself gives. */
  line?: number;
}

const spellings = new WeakMap<ValueRule, Map<string, Scalar>>();

/** The first value from the mapping's sources that the dictionary lists, or else the fallback. */
export function readProperty(
  mapping: PropertyMapping,
  property: Property,
  find: (path: WrittenPath) => Found[],
  report: Report,
): Reading | undefined {
  let unlisted: (Reading & { by: string }) | undefined;
  for (const source of [mapping, ...mapping.or]) {
    const found = source.path && choose(find(source.path), source, report);
    if (!found) {
      if (source.default === undefined) continue;
      const value = listed(source.default, property);
      if (value !== undefined) return { value };
      unlisted ??= { value: source.default, by: 'dictionary' };
      continue;
    }
    const { line } = found;
    const texts = source.values ? source.values.get(found.text.toLowerCase()) : [found.text];
    if (!texts) unlisted ??= { value: found.text, line, by: 'mapping' };
    for (const text of texts ?? []) {
      const converted = convert({ text, line }, source, report);
      if (converted === undefined) return undefined;
      const value = listed(converted, property);
      if (value !== undefined) return { value, line };
      unlisted ??= { value: converted, line, by: 'dictionary' };
    }
  }

  const { fallback } = mapping;
  const value = fallback === undefined ? undefined : (listed(fallback, property) ?? fallback);
  // Left to the validator, whose error suggests what was meant.
  if (property.required && value === undefined && unlisted?.by === 'dictionary') return unlisted;
  const used = property.required && value !== undefined ? { value } : undefined;
  if (unlisted) {
    const severity = property.required && !used ? 'error' : 'warning';
    const outcome = used ? `${quoted(used.value)} is used` : 'it is left out';
    const message = `${quoted(unlisted.value)} is not among the ${unlisted.by}'s values`;
    report(
      severity,
      severity === 'error' ? `${message}.` : `${message}, so ${outcome}.`,
      unlisted.line,
    );
  }
  return used;
}

/** As the dictionary spells it. Undefined where it has a closed list without this value. */
function listed(value: Scalar, property: Property): Scalar | undefined {
  if (value === null) return null;
  const rules = [property, ...(property.or ?? [])];
  for (const rule of rules) {
    if (rule.values?.includes(value)) return value;
    const spelt = rule.values && spellingsOf(rule).get(String(value).toLowerCase());
    if (spelt !== undefined) return spelt;
  }
  const open = rules.filter(({ values }) => !values);
  if (open.length === 0) return undefined;
  // Releases of one dictionary disagree on whether a measure is text or a number.
  return open.every(({ type }) => type === 'string') ? String(value) : value;
}

function spellingsOf(rule: ValueRule): Map<string, Scalar> {
  if (!spellings.has(rule)) {
    const values = rule.values!.toReversed();
    spellings.set(rule, new Map(values.map((each) => [String(each).toLowerCase(), each])));
  }
  return spellings.get(rule)!;
}
