import type { Fault, Properties } from '#contracts';
import { linkedValues } from '#dictionary';
import type { Code, CodeIndex, Condition, RecordType, Rule } from '#dictionary';
import { quote } from './quote.js';
import { describeCode } from './read-code.js';

/** A record whose values have been read, as rules across its properties see it. */
export interface ReadRecord {
  /** The valid values, in stored form. */
  values: Properties;
  codes: Record<string, Code | undefined>;
  /** Properties that were given but are not valid. They already have a finding. */
  invalid: string[];
}

export type NamedRule = (values: Properties) => Fault | undefined;
export type RecordRule = (record: ReadRecord) => Fault | undefined;

export interface RuleSetup {
  namedRules: Record<string, NamedRule>;
  /** The dictionary options that this site has turned on. */
  options: readonly string[];
}

/** Undefined when it hangs on a code that is missing or invalid: one fault, one finding. */
type Test = (record: ReadRecord) => boolean | undefined;

export function titleOf(type: RecordType, property: string): string {
  return type.properties[property]?.title ?? property;
}

export function compileRule(
  rule: Rule,
  type: RecordType,
  indexes: (list: string) => CodeIndex,
  { namedRules, options }: RuleSetup,
): RecordRule {
  if (rule.rule === 'named') {
    const named = namedRules[rule.name];
    if (!named) throw new Error(`There is no named rule ${rule.name}`);
    return ({ values }) => named(values);
  }
  const { property: field } = rule;
  const applies = compileCondition(rule.when ?? { all: [] }, options);
  const title = titleOf(type, field);

  if (rule.rule === 'required') {
    const message = `${title} is required ${rule.because}.`;
    return (record) =>
      !isGiven(record, field) && applies(record)
        ? { code: 'required', severity: 'error', field, message }
        : undefined;
  }
  const { codes } = indexes(type.properties[field]?.list ?? '').list;
  const fitting = new Map<Code, Code[]>();
  return (record) => {
    const code = record.codes[field];
    const owner = record.codes[rule.to];
    if (!code || !owner) return undefined;
    const fits = (each: Code): boolean => linkedValues(each, rule.attribute).includes(owner.value);
    if (fits(code) || !applies(record)) return undefined;
    if (!fitting.has(owner)) fitting.set(owner, codes.filter(fits).slice(0, 5));
    const choices = fitting.get(owner)!.map(describeCode).join(', ');
    const message =
      `${title} ${quote(code.value)} does not go with ${titleOf(type, rule.to).toLowerCase()} ` +
      `${quote(owner.value)}. ${choices ? `These do: ${choices}.` : 'Leave it out.'}`;
    return { code: 'mismatch', severity: 'error', field, value: code.value, message };
  };
}

function isGiven({ values, invalid }: ReadRecord, property: string): boolean {
  return values[property] !== undefined || invalid.includes(property);
}

function compileCondition(condition: Condition, options: readonly string[]): Test {
  if ('present' in condition) return (record) => isGiven(record, condition.present);
  if ('option' in condition) {
    const on = options.includes(condition.option);
    return () => on;
  }
  if ('attribute' in condition) {
    const { property, attribute, includes } = condition;
    return ({ codes }) => {
      const code = codes[property];
      if (!code) return undefined;
      return includes
        ? linkedValues(code, attribute).includes(includes)
        : code.attributes?.[attribute] !== undefined;
    };
  }
  if ('not' in condition) {
    const test = compileCondition(condition.not, options);
    return (record) => {
      const holds = test(record);
      return holds === undefined ? undefined : !holds;
    };
  }
  const decisive = 'any' in condition;
  const parts = 'any' in condition ? condition.any : condition.all;
  const tests = parts.map((part) => compileCondition(part, options));
  return (record) => {
    let result: boolean | undefined = !decisive;
    for (const test of tests) {
      const holds = test(record);
      if (holds === decisive) return decisive;
      if (holds === undefined) result = undefined;
    }
    return result;
  };
}
