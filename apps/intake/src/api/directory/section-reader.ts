import { biobankDictionary } from '#biobank';
import type { Finding, InputFault, Operation } from '#contracts';
import { isJsonObject, parseIsoDate } from '#formats';
import { quote } from '#rules';
import { TERM_FORM_SUFFIX, pascalCase, pathOf } from './sections.js';
import type { Section } from './sections.js';
import { WireNames } from './wire-names.js';

const WIRE_OPS = ['none', 'submit', 'delete'];
const TERM_FORMS = ['code', 'description'];

// The bounds are the dictionary's. The wire contract only has them refuse the whole payload.
const SAMPLE = biobankDictionary.types.sample!.properties;
const LONGEST_COLLECTION_NAME = SAMPLE.collection_name!.max_length!;
const { minimum: FIRST_YEAR = 0, maximum: LAST_YEAR = Infinity } = SAMPLE.year_of_birth!;

interface Column {
  name: string;
  isKey: boolean;
  required: boolean;
  check: ((text: string) => string | undefined) | undefined;
  /** The index of its `...OntologyField`, or -1. */
  termForm: number;
}

const checkDate: Column['check'] = (text) =>
  parseIsoDate(text)
    ? undefined
    : `${quote(text)} is not an ISO 8601 date, such as 2021-03-04 or 2021-03-04T09:30:00Z.`;

const CHECKS: Record<string, Column['check']> = {
  year_of_birth: (text) =>
    /^\d+(\.0+)?$/.test(text) && Number(text) >= FIRST_YEAR && Number(text) <= LAST_YEAR
      ? undefined
      : `The field YearOfBirth must be between ${FIRST_YEAR} and ${LAST_YEAR}, or null. It is ${quote(text)}.`,
  collection_name: (text) =>
    text.length <= LONGEST_COLLECTION_NAME
      ? undefined
      : `The field CollectionName must be a string with a maximum length of ${LONGEST_COLLECTION_NAME}.`,
};

/** Reads an enum by name in any case, or by ordinal. */
function readEnum(value: unknown, names: string[]): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const text = String(value).trim().toLowerCase();
  return names.includes(text) ? text : /^\d$/.test(text) ? names[Number(text)] : undefined;
}

/** Turns the items of one array into operations. `faults` are those of the Problem form. */
export class SectionReader {
  readonly faults: InputFault[] = [];
  readonly operations: Operation[] = [];
  readonly withoutOp: Operation[] = [];
  private readonly wrapperNames: WireNames;
  private readonly recordNames: WireNames;
  private readonly columns: Column[];

  constructor(
    private readonly section: Section,
    items: unknown[],
  ) {
    const { type, layout, fields, key, required, dates } = section;
    this.wrapperNames = new WireNames(['op', type], type);
    this.recordNames = new WireNames(fields, type);
    this.columns = layout.properties.map((name) => ({
      name,
      isKey: key.includes(name),
      required: required.includes(name),
      check: dates.includes(name) ? checkDate : CHECKS[name],
      termForm: fields.indexOf(name + TERM_FORM_SUFFIX),
    }));
    items.forEach((item, position) => this.readItem(item, position));
  }

  warnings(): Finding[] {
    return [...this.wrapperNames.warnings(), ...this.recordNames.warnings()];
  }

  private readItem(item: unknown, position: number): void {
    const { type, layout } = this.section;
    const [sentOp, record] = this.wrapperNames.read(isJsonObject(item) ? item : {}, position);
    const op = readEnum(sentOp ?? 'none', WIRE_OPS);
    if (!op) this.complain(position, ['op'], `${quote(sentOp)} is neither Submit nor Delete.`);
    if (!isJsonObject(record)) {
      return this.complain(
        position,
        [type],
        `The ${pascalCase(type)} field is required, and must be an object.`,
      );
    }
    const sent = this.recordNames.read(record, position);
    const values = this.columns.map((column, index) =>
      op === 'submit' || column.isKey ? this.readValue(column, sent[index], sent, position) : null,
    );
    const operation: Operation = {
      op: op === 'submit' ? 'put' : 'delete',
      position,
      layout,
      values,
    };
    this.operations.push(operation);
    if (op === 'none') this.withoutOp.push(operation);
  }

  /** Any JSON value is read as text, and a blank one as none. */
  private readValue(column: Column, value: unknown, sent: unknown[], position: number): unknown {
    const { type } = this.section;
    const text =
      value === null ? '' : typeof value === 'string' ? value.trim() : JSON.stringify(value);
    const fault = value === null ? undefined : column.check?.(text);
    if (fault) this.complain(position, [type, column.name], fault);
    else if (!text && column.required)
      this.complain(
        position,
        [type, column.name],
        `The ${pascalCase(column.name)} field is required.`,
      );

    const sentForm = column.termForm < 0 ? null : sent[column.termForm];
    if (sentForm === null) return text || null;
    const form = readEnum(sentForm, TERM_FORMS);
    if (!form)
      this.complain(
        position,
        [type, column.name + TERM_FORM_SUFFIX],
        `${quote(sentForm)} is neither Code nor Description.`,
      );
    return text && form === 'description' ? { label: text } : text || null;
  }

  private complain(position: number, path: string[], message: string): void {
    this.faults.push({
      at: [pathOf(this.section, position), ...path.map(pascalCase)].join('.'),
      message,
    });
  }
}
