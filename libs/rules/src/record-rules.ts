import type { Fault } from '#contracts';
import { linkedValues } from '#dictionary';
import type { Code, Condition, Rule } from '#dictionary';
import type { FieldReader, Readings } from './field-reader.js';
import { quote } from './quote.js';
import { describeCode } from './read-code.js';
import type { RecordReader } from './record-reader.js';
import type { Scalar } from './value-readers.js';

export interface NamedRule {
  reads: string[];
  /** Gets the stored form of each property in `reads`, or undefined where it has no valid value. */
  check(values: (Scalar | undefined)[]): Fault | undefined;
}

type RecordRule = (readings: Readings) => Fault | undefined;

export interface RuleSetup {
  namedRules: Record<string, NamedRule>;
  /** The dictionary options that this site has turned on. */
  options: readonly string[];
}

/** Undefined when it hangs on a code that is missing or invalid: one fault, one finding. */
type Test = (readings: Readings) => boolean | undefined;

function slotOf(fields: FieldReader[], property: string): number {
  return fields.findIndex(({ name }) => name === property);
}

/** Applies a type's rules, which are compiled once for each reader. */
export function ruleChecker(
  setup: RuleSetup,
): (reader: RecordReader, readings: Readings, faults: Fault[]) => void {
  const compiled = new Map<RecordReader, RecordRule[]>();
  return (reader, readings, faults) => {
    if (!compiled.has(reader)) {
      compiled.set(
        reader,
        reader.type.rules?.map((rule) => compileRule(rule, reader.fields, setup)) ?? [],
      );
    }
    for (const rule of compiled.get(reader)!) {
      const fault = rule(readings);
      if (fault) faults.push(fault);
    }
  };
}

function compileRule(rule: Rule, fields: FieldReader[], setup: RuleSetup): RecordRule {
  if (rule.rule === 'named') {
    const named = setup.namedRules[rule.name];
    if (!named) throw new Error(`There is no named rule ${rule.name}`);
    const slots = named.reads.map((property) => slotOf(fields, property));
    // Only a dataset reads a value as a list, and it has no rules.
    return (readings) =>
      named.check(slots.map((slot) => readings[slot]?.value as Scalar | undefined));
  }
  const slot = slotOf(fields, rule.property);
  const { name: field, title, codes } = fields[slot]!;
  const applies = compileCondition(rule.when ?? { all: [] }, fields, setup);

  if (rule.rule === 'required') {
    const message = `${title} is required ${rule.because}.`;
    return (readings) =>
      !readings[slot] && applies(readings)
        ? { code: 'required', severity: 'error', field, message }
        : undefined;
  }

  const ownerSlot = slotOf(fields, rule.to);
  const fits = (code: Code, owner: Code): boolean =>
    linkedValues(code, rule.attribute).includes(owner.value);
  const choices = new Map<Code, string>();
  return (readings) => {
    const code = readings[slot]?.code;
    const owner = readings[ownerSlot]?.code;
    if (!code || !owner || fits(code, owner) || !applies(readings)) return undefined;
    if (!choices.has(owner)) {
      const fitting = codes!.list.codes.filter((each) => fits(each, owner)).slice(0, 5);
      choices.set(
        owner,
        fitting.length > 0 ? `These do: ${fitting.map(describeCode).join(', ')}.` : 'Leave it out.',
      );
    }
    const other = `${fields[ownerSlot]!.title.toLowerCase()} ${quote(owner.value)}`;
    const message = `${title} ${quote(code.value)} does not go with ${other}. ${choices.get(owner)}`;
    return { code: 'mismatch', severity: 'error', field, value: code.value, message };
  };
}

function compileCondition(condition: Condition, fields: FieldReader[], setup: RuleSetup): Test {
  if ('present' in condition) {
    const slot = slotOf(fields, condition.present);
    return (readings) => readings[slot] !== undefined;
  }
  if ('option' in condition) {
    const on = setup.options.includes(condition.option);
    return () => on;
  }
  if ('attribute' in condition) {
    const { property, attribute, includes } = condition;
    const slot = slotOf(fields, property);
    const holds = (code: Code): boolean =>
      includes
        ? linkedValues(code, attribute).includes(includes)
        : code.attributes?.[attribute] !== undefined;
    const answers = new Map<Code, boolean>();
    return (readings) => {
      const code = readings[slot]?.code;
      return code && (answers.get(code) ?? answers.set(code, holds(code)).get(code));
    };
  }
  if ('not' in condition) {
    const test = compileCondition(condition.not, fields, setup);
    return (readings) => {
      const holds = test(readings);
      return holds === undefined ? undefined : !holds;
    };
  }
  const decisive = 'any' in condition;
  const tests = ('any' in condition ? condition.any : condition.all).map((part) =>
    compileCondition(part, fields, setup),
  );
  return (readings) => {
    let result: boolean | undefined = !decisive;
    for (const test of tests) {
      const holds = test(readings);
      if (holds === decisive) return decisive;
      if (holds === undefined) result = undefined;
    }
    return result;
  };
}
