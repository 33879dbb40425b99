import { rulesOf } from '#dictionary';
import type { Property, ValueRule } from '#dictionary';
import { isJsonObject, parseIsoDate } from '#formats';
import { quote } from './quote.js';
import { BadValue, SCALAR_READERS, inRange } from './value-readers.js';
import type { CheckContext } from './value-readers.js';

const MOST_VALUES_LISTED = 12;
const UNSTORABLE_IN_JSON = /(?<!\\)(?:\\\\)*\\u(?:0000|d[89a-f])/;

const valueSets = new WeakMap<ValueRule, Set<unknown>>();

/** What is wrong with a JSON value as it was sent: nothing is trimmed, folded or converted. */
export function checkExactValue(
  given: unknown,
  property: Property,
  context: CheckContext,
): BadValue | undefined {
  if (given === null) {
    if (property.nullable) return undefined;
    return new BadValue(
      'invalid_type',
      `is not allowed.${property.required ? '' : ' Leave it out.'}`,
    );
  }
  if (!property.or) return checkRule(given, property, context);

  const faults: BadValue[] = [];
  for (const rule of rulesOf(property)) {
    const bad = checkRule(given, rule, context);
    if (!bad) return undefined;
    faults.push(bad);
  }
  const { code, problem, suggestion } =
    faults.find((bad) => bad.code !== 'invalid_type') ?? faults[0]!;
  return new BadValue(property.nullable ? 'fits_no_choice' : code, problem, suggestion);
}

function checkRule(given: unknown, rule: ValueRule, context: CheckContext): BadValue | undefined {
  if (!rule.many) return checkOne(given, rule, context);
  if (!Array.isArray(given)) return new BadValue('invalid_type', 'is not an array.');
  const { min_items: least = 0, max_items: most = Infinity, unique } = rule.many;
  if (given.length < least) return new BadValue('too_few', `has fewer than ${least} items.`);
  if (given.length > most) return new BadValue('too_many', `has more than ${most} items.`);
  if (unique && new Set(given.map((item) => JSON.stringify(item))).size < given.length)
    return new BadValue('repeated_item', 'holds an item twice.');

  const bad: [unknown, BadValue][] = [];
  for (const item of given as unknown[]) {
    const fault = checkOne(item, rule, context);
    if (fault && bad.push([item, fault]) === MOST_VALUES_LISTED) break;
  }
  const first = bad[0]?.[1];
  const problems = bad.map(([item, { problem }]) => `${quote(item)} ${problem}`);
  return (
    first && new BadValue(first.code, `has a bad item: ${problems.join(' ')}`, first.suggestion)
  );
}

function checkOne(given: unknown, rule: ValueRule, context: CheckContext): BadValue | undefined {
  if (rule.values) return checkChoice(given, rule, rule.values, context);
  const wrongType = (wanted: string): BadValue => new BadValue('invalid_type', `is not ${wanted}.`);
  switch (rule.type) {
    case 'boolean':
      return typeof given === 'boolean' ? undefined : wrongType('true or false');
    case 'integer':
    case 'number': {
      if (!(rule.type === 'integer' ? Number.isSafeInteger(given) : Number.isFinite(given))) {
        if (Math.abs(Number(given)) > Number.MAX_SAFE_INTEGER)
          return new BadValue('invalid_type', 'has more digits than can be kept exactly.');
        const kind = rule.type === 'integer' ? 'a whole number in digits alone' : 'a number';
        return wrongType(typeof given === 'string' ? `${kind}: it is text` : kind);
      }
      const checked = inRange(given as number, rule);
      return checked instanceof BadValue ? checked : undefined;
    }
    case 'object':
    case 'any':
      if (rule.type === 'object' && !isJsonObject(given)) return wrongType('an object');
      return UNSTORABLE_IN_JSON.test(JSON.stringify(given))
        ? new BadValue('invalid_text', 'holds a zero character or broken Unicode.')
        : undefined;
    case 'string':
    case 'code':
    case 'date':
    case 'date_time':
    case 'duration':
      return typeof given === 'string' ? checkText(given, rule, context) : wrongType('text');
  }
}

function checkChoice(
  given: unknown,
  rule: ValueRule,
  values: unknown[],
  { suggester }: CheckContext,
): BadValue | undefined {
  if (!valueSets.has(rule)) valueSets.set(rule, new Set(values));
  if (valueSets.get(rule)!.has(given)) return undefined;
  const closest = suggester.closest(
    values,
    typeof given === 'string' ? given : JSON.stringify(given),
  );
  const list = (some: unknown[]): string => some.map((value) => JSON.stringify(value)).join(', ');
  const nearest = closest.length > 0 ? ` The nearest are ${list(closest)}.` : '';
  const problem =
    values.length <= MOST_VALUES_LISTED
      ? `is not one of ${list(values)}.`
      : `is not one of the ${values.length} allowed values.${nearest}`;
  return new BadValue('unknown_code', problem, closest[0]);
}

function checkText(text: string, rule: ValueRule, context: CheckContext): BadValue | undefined {
  const plain = SCALAR_READERS.string(text, rule, context);
  if (plain instanceof BadValue) return plain;
  if (text.length < (rule.min_length ?? 0))
    return new BadValue('too_short', `is shorter than ${rule.min_length} characters.`);
  if ((rule.type === 'date' || rule.type === 'date_time') && !parseIsoDate(text))
    return new BadValue('invalid_date', 'is not an ISO 8601 time, such as 2021-03-04T10:30:00Z.');
  if (rule.pattern === undefined) return undefined;
  const patterns = context.exact!.patterns;
  const matches = patterns.matches(rule, text);
  if (matches) return undefined;
  if (matches === false)
    return new BadValue('pattern_mismatch', `does not match the pattern ${rule.pattern}`);
  return text.length > patterns.longestText
    ? new BadValue('too_long', `is longer than ${patterns.longestText} characters.`)
    : new BadValue(
        'too_slow',
        'was not checked: matching patterns took too long. Send fewer entities at a time.',
      );
}
