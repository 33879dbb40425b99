import { rulesOf } from '#dictionary';
import type { Dictionary, Property, ValueRule } from '#dictionary';
import { MULTI_SELECT_SEPARATOR } from '#rules';

export const CODES_SHEET = '#codes';

const MOST_VALUES_NAMED = 6;

const KINDS: Record<ValueRule['type'], string> = {
  string: 'text',
  code: 'a code',
  integer: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
  date: 'a date, such as 2021-03-04',
  date_time: 'a date and time, such as 2021-03-04T10:30:00Z',
  duration: 'whole years, or a duration such as P2Y6M',
  object: 'a JSON object',
  any: 'any JSON',
};

/** A sentence or two on what a cell of the property may hold. */
export function describeValues(property: Property, { graph }: Dictionary): string {
  const { list, sparse } = property;
  const code = `a code of ${list} (see ${CODES_SHEET})`;
  const kinds =
    list && !sparse ? [code] : [...rulesOf(property).map(describeRule), ...(list ? [code] : [])];
  const text = kinds.join('; or ');
  const separator = graph?.dialect === 'gen3' ? 'a comma' : MULTI_SELECT_SEPARATOR;
  const several = rulesOf(property).some(({ many }) => many)
    ? ` Put ${separator} between several.`
    : '';
  return `${text[0]!.toUpperCase()}${text.slice(1)}.${several}`;
}

function describeRule(rule: ValueRule): string {
  const { values } = rule;
  if (values) {
    return values.length > MOST_VALUES_NAMED
      ? `one of the ${values.length} values in ${CODES_SHEET}`
      : `one of ${values.map((value) => JSON.stringify(value)).join(', ')}`;
  }
  const limit = (value: number | string | undefined, before: string, after = ''): string[] =>
    value === undefined ? [] : [`${before} ${value}${after}`];
  return [
    KINDS[rule.type],
    ...limit(rule.minimum, 'at least'),
    ...limit(rule.above, 'above'),
    ...limit(rule.maximum, 'at most'),
    ...limit(rule.below, 'below'),
    ...limit(rule.min_length, 'at least', ' characters'),
    ...limit(rule.max_length, 'at most', ' characters'),
    ...limit(rule.pattern, 'matching'),
    ...(rule.not_in_future ? ['not in the future'] : []),
  ].join(', ');
}
