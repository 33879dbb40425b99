import type { Fault, LabelReference, Properties } from '#contracts';
import { fold, nearest } from '#dictionary';
import type { Alias, Code, CodeIndex, Property, RecordType } from '#dictionary';
import { quote, shown } from './quote.js';
import { readCode } from './read-code.js';
import { compileRule, titleOf } from './record-rules.js';
import type { ReadRecord, RecordRule, RuleSetup } from './record-rules.js';
import { BadValue, SCALAR_READERS } from './value-readers.js';
import type { CheckContext, Scalar } from './value-readers.js';

export interface Verdict {
  /** The values in stored form and in the dictionary's order. */
  values: Properties;
  faults: Fault[];
}

interface Field {
  name: string;
  property: Property;
  codes?: CodeIndex;
}

const MOST_UNKNOWN_REPORTED = 20;

/** Checks records of one type. Bad data is returned as faults, all of them at once. */
export class TypeChecker {
  private readonly fields: Field[];
  private readonly keyFields: Field[];
  private rules?: RecordRule[];
  private readonly aliases = new Map<string, Map<string, Alias>>();

  constructor(
    readonly type: RecordType,
    private readonly indexes: (list: string) => CodeIndex,
    private readonly setup: RuleSetup,
  ) {
    this.fields = Object.entries(type.properties).map(([name, property]) => ({
      name,
      property,
      codes: property.list ? indexes(property.list) : undefined,
    }));
    this.keyFields = this.fields.filter(({ name }) => type.key.includes(name));
    for (const alias of type.aliases ?? []) {
      const ofProperty = this.aliases.get(alias.property) ?? new Map<string, Alias>();
      this.aliases.set(alias.property, ofProperty.set(fold(alias.value), alias));
    }
  }

  checkPut(given: Properties, context: CheckContext): Verdict {
    const faults: Fault[] = [];
    this.reportUnknown(given, faults);
    const record = this.read(this.fields, this.expandAliases(given, faults), context, faults);
    this.rules ??= (this.type.rules ?? []).map((rule) =>
      compileRule(rule, this.type, this.indexes, this.setup),
    );
    for (const rule of this.rules) {
      const fault = rule(record);
      if (fault) faults.push(fault);
    }
    return { values: record.values, faults };
  }

  /** Reads the key alone, which is all that a delete needs. */
  checkKey(given: Properties, { suggester }: Pick<CheckContext, 'suggester'>): Verdict {
    const faults: Fault[] = [];
    const { values } = this.read(
      this.keyFields,
      given,
      { suggester, receivedAt: Infinity },
      faults,
    );
    return { values, faults };
  }

  /** Equal for two records exactly when they are the same record. Takes values in stored form. */
  keyOf(values: Properties): string {
    let key = '';
    for (const name of this.type.key) key += `${(values[name] as Scalar | undefined) ?? ''}\0`;
    return this.type.key_ignores_case ? fold(key) : key;
  }

  private read(
    fields: Field[],
    given: Properties,
    context: CheckContext,
    faults: Fault[],
  ): ReadRecord {
    const record: ReadRecord = { values: {}, codes: {}, invalid: [] };
    for (const field of fields) {
      const { name } = field;
      const result = readValue(given[name], field, context);
      if (result === undefined) {
        if (!field.property.required) continue;
        const message = `${titleOf(this.type, name)} is required.`;
        faults.push({ code: 'required', severity: 'error', field: name, message });
      } else if (typeof result !== 'object') {
        record.values[name] = result;
      } else if (result instanceof BadValue) {
        record.invalid.push(name);
        const { code, problem, suggestion } = result;
        const value = shown(given[name]);
        const message = `${titleOf(this.type, name)} ${JSON.stringify(value)} ${problem}`;
        faults.push({ code, severity: 'error', field: name, value, message, suggestion });
      } else {
        record.values[name] = result.value;
        record.codes[name] = result;
      }
    }
    return record;
  }

  private reportUnknown(given: Properties, faults: Fault[]): void {
    for (const name in given) {
      if (Object.hasOwn(this.type.properties, name)) continue;
      if (faults.length === MOST_UNKNOWN_REPORTED) return;
      const suggestion = nearest(name, Object.keys(this.type.properties));
      const hint = suggestion ? ` Did you mean ${quote(suggestion)}?` : '';
      const message = `There is no property ${quote(name)}.${hint}`;
      faults.push({
        code: 'unknown_property',
        severity: 'error',
        field: shown(name),
        message,
        suggestion,
      });
    }
  }

  private expandAliases(given: Properties, faults: Fault[]): Properties {
    let expanded = given;
    for (const [property, aliases] of this.aliases) {
      const value = given[property];
      const alias = typeof value === 'string' && aliases.get(value.trim().toLowerCase());
      if (!alias) continue;
      expanded = { ...expanded, ...alias.set };
      for (const [field, replacement] of Object.entries(alias.set)) {
        const sent = field === property ? '' : shown(given[field] ?? '').trim();
        if (!sent || fold(sent) === fold(replacement)) continue;
        const message =
          `${titleOf(this.type, field)} ${quote(sent)} was replaced by ${quote(replacement)}, ` +
          `which ${quote(alias.value)} stands for.`;
        faults.push({
          code: 'replaced_by_alias',
          severity: 'warning',
          field,
          value: sent,
          message,
        });
      }
    }
    return expanded;
  }
}

/** Undefined for a value that is absent, null or blank. */
function readValue(
  given: unknown,
  { property, codes }: Field,
  context: CheckContext,
): Scalar | Code | BadValue | undefined {
  if (given === undefined || given === null) return undefined;
  const byLabel = typeof given === 'object';
  const plain = byLabel && codes ? (given as Partial<LabelReference>).label : given;
  if (plain === undefined || typeof plain === 'object') {
    return new BadValue('invalid_type', 'is not a single value.');
  }
  const text = String(plain as Scalar).trim();
  if (text === '') return undefined;
  return property.type === 'code'
    ? readCode(text, byLabel ? 'label' : 'value', codes!, context.suggester)
    : SCALAR_READERS[property.type](text, property, context);
}
