import type { Fault, Layout, Operation } from '#contracts';
import { codeIndexes, foldCase, hintAt, nearest, own } from '#dictionary';
import type { Alias, CodeIndex, Dictionary, RecordType } from '#dictionary';
import { FieldReader } from './field-reader.js';
import type { Readings } from './field-reader.js';
import { quote, shown } from './quote.js';
import type { CheckContext } from './value-readers.js';

/** How one layout's values map to a type's properties. */
interface Columns {
  /** For each property, the index of its value, or -1. */
  bySlot: number[];
  unknown: Fault[];
}

const MOST_UNKNOWN_REPORTED = 20;

/** Reads the values of records of one type, and adds all that is wrong with them to `faults`. */
export class RecordReader {
  readonly fields: FieldReader[];
  private readonly allSlots: number[];
  private readonly keySlots: number[];
  /** What a record may hold beside its properties. */
  private readonly otherNames: string[];
  private readonly exact: boolean;
  private readonly unknownNames = new Map<string, Fault>();
  private readonly columns = new Map<Layout, Columns>();

  constructor(
    readonly type: RecordType,
    indexes: (list: string) => CodeIndex,
    context: CheckContext,
  ) {
    this.fields = Object.entries(type.properties).map(([name, property]) => {
      const aliases = type.aliases?.filter((alias) => alias.property === name) ?? [];
      return new FieldReader(
        name,
        property,
        property.list ? indexes(property.list) : undefined,
        aliases,
        context,
      );
    });
    this.exact = context.exact !== undefined;
    this.otherNames = context.exact ? ['id', 'project_id', ...Object.keys(type.links ?? {})] : [];
    this.allSlots = this.fields.map((_, slot) => slot);
    this.keySlots = type.key.map((name) => this.slotOf(name));
  }

  readAll(operation: Operation, faults: Fault[]): Readings {
    for (const fault of this.columnsOf(operation.layout).unknown) faults.push(fault);
    return this.read(operation, this.allSlots, faults);
  }

  readKey(operation: Operation, faults: Fault[]): Readings {
    return this.read(operation, this.keySlots, faults);
  }

  /** Equal for two records exactly when they are the same record. A bad value counts as it was sent. */
  keyOf(readings: Readings): string {
    let key = '';
    for (const slot of this.keySlots) {
      const reading = readings[slot];
      key += `${reading ? String(reading.value ?? JSON.stringify(reading.given)) : ''}\0`;
    }
    return this.type.key_ignores_case ? foldCase(key) : key;
  }

  /** The record as it is stored and hashed. */
  storedJson(readings: Readings): string {
    const pieces = ['{'];
    for (const slot of this.allSlots) {
      const reading = readings[slot];
      if (!reading) continue;
      if (pieces.length > 1) pieces.push(',');
      this.fields[slot]!.writeJson(reading, pieces);
    }
    pieces.push('}');
    return pieces.join('');
  }

  private read({ layout, values }: Operation, slots: number[], faults: Fault[]): Readings {
    const { bySlot } = this.columnsOf(layout);
    const readings: Readings = new Array<undefined>(this.fields.length);
    let aliases: Alias[] | undefined;
    for (const slot of slots) {
      const column = bySlot[slot]!;
      const reading = column < 0 ? undefined : this.fields[slot]!.read(values[column]);
      readings[slot] = reading;
      if (reading?.alias) (aliases ??= []).push(reading.alias);
    }
    if (aliases) for (const alias of aliases) this.expand(alias, readings, faults);

    for (const slot of slots) {
      const { name: field, title, property } = this.fields[slot]!;
      const reading = readings[slot];
      if (reading?.bad) {
        const { code, problem, suggestion } = reading.bad;
        const value = shown(reading.given);
        faults.push({
          code,
          severity: 'error',
          field,
          value,
          message: `${title} ${this.exact && typeof reading.given !== 'string' ? value : JSON.stringify(value)} ${problem}`,
          suggestion,
        });
      } else if (!reading && property.required && !layout.partial) {
        faults.push({
          code: 'required',
          severity: 'error',
          field,
          message: `${title} is required.`,
        });
      }
    }
    return readings;
  }

  private expand(alias: Alias, readings: Readings, faults: Fault[]): void {
    readings[this.slotOf(alias.property)] = undefined;
    for (const [field, value] of Object.entries(alias.set)) {
      const slot = this.slotOf(field);
      const sent = readings[slot];
      const replacement = this.fields[slot]!.readExpansion(value);
      readings[slot] = replacement;
      if (!sent || sent.value === replacement.value) continue;
      const message = `${this.fields[slot]!.title} ${quote(sent.given)} was replaced by ${quote(value)}, which ${quote(alias.value)} stands for.`;
      faults.push({
        code: 'replaced_by_alias',
        severity: 'warning',
        field,
        value: shown(sent.given),
        message,
      });
    }
  }

  private slotOf(property: string): number {
    return this.fields.findIndex(({ name }) => name === property);
  }

  private columnsOf(layout: Layout): Columns {
    let columns = this.columns.get(layout);
    if (!columns) {
      const indexOf = new Map(layout.properties.map((name, index) => [name, index]));
      const unknown = layout.properties.filter(
        (name) => !Object.hasOwn(this.type.properties, name) && !this.otherNames.includes(name),
      );
      columns = {
        bySlot: this.fields.map(({ name }) => indexOf.get(name) ?? -1),
        unknown: unknown.slice(0, MOST_UNKNOWN_REPORTED).map((name) => this.unknownProperty(name)),
      };
      this.columns.set(layout, columns);
    }
    return columns;
  }

  private unknownProperty(name: string): Fault {
    const known = this.unknownNames.get(name);
    if (known) return known;
    const suggestion = nearest(name, [...Object.keys(this.type.properties), ...this.otherNames]);
    const message = `There is no property ${quote(name)}.${hintAt(suggestion)}`;
    const fault: Fault = {
      code: 'unknown_property',
      severity: 'error',
      field: shown(name),
      message,
      suggestion,
    };
    this.unknownNames.set(name, fault);
    return fault;
  }
}

/** A reader for each type that is asked for, or undefined where the dictionary has no such type. */
export function recordReaders(
  dictionary: Dictionary,
  context: CheckContext,
): (type: string) => RecordReader | undefined {
  const ownContext = dictionary.dataset ? { ...context, dataset: true } : context;
  const readers = new Map<string, RecordReader | undefined>();
  return (name) => {
    if (!readers.has(name)) {
      const type = own(dictionary.types, name);
      readers.set(
        name,
        type && new RecordReader(type, codeIndexes(dictionary.code_lists), ownContext),
      );
    }
    return readers.get(name);
  };
}
