import type { Code, Property } from '#dictionary';
import { MULTI_SELECT_SEPARATOR, datasetValue, quote } from '#rules';
import { isMissingWord } from '#tables';
import { refuseChange } from '../definition/definition-row.js';
import type { DefinitionRow } from '../definition/definition-row.js';
import { FIELD_TYPES, isTemporal } from '../definition/formats.js';
import type { CodeColumn } from '../definition/formats.js';
import { checkTree } from './check-tree.js';
import { spellCode, storedText } from './code-spelling.js';
import type { Spelling } from './code-spelling.js';
import { FLAT_SUFFIX, dottedAliases, prefixesOf, reservedCoding, undotted } from './reserved.js';
import type { ReservedCoding } from './reserved.js';

export type CodeRow = DefinitionRow<CodeColumn>;

export interface CodingSetup {
  name: string;
  /** The properties that use it. */
  users: Property[];
  spelling: Spelling;
  /** The official table, or the codes that the dataset has. */
  base: Code[];
  /** Whether a row may change a code of the base. */
  overrides: boolean;
}

const COMPARED = [
  ['label', 'meaning'],
  ['parent', 'parent_code'],
  ['sort_order', 'display_order'],
  ['concept', 'concept'],
] as const;

/** Adds rows of the codings file to one coding. */
export class CodingBuilder {
  private readonly codes: Map<string, Code>;
  private readonly reserved?: ReservedCoding;
  private readonly isFlat: boolean;
  private readonly types: Property['type'][];
  private readonly isMultiSelect: boolean;
  /** For each type, the value of the code that is stored as a given text. */
  private readonly owners: Map<string | undefined, string>[];

  constructor(private readonly setup: CodingSetup) {
    const { name, users, base } = setup;
    this.codes = new Map(base.map((code) => [code.value, code]));
    this.reserved = reservedCoding(name);
    this.isFlat = this.reserved !== undefined && name.endsWith(FLAT_SUFFIX);
    const used = [...FIELD_TYPES.values()].filter((each) =>
      users.some(({ type }) => type === each),
    );
    this.types = this.reserved || used.length === 0 ? ['string'] : used;
    this.isMultiSelect = users.some(({ many }) => many);
    this.owners = this.types.map(
      (type) => new Map(base.map(({ value }) => [storedText(value, type), value])),
    );
  }

  add(rows: CodeRow[]): Code[] {
    const given = new Map<string, CodeRow>();
    for (const row of rows) {
      const value = this.readValue(row, given);
      if (row.required('meaning')) row.limitLength('meaning');
      if (value !== undefined) given.set(value, row);
    }
    const exists = (value: string): boolean => given.has(value) || this.codes.has(value);
    for (const [value, row] of given) this.put(value, row, exists);
    checkTree(this.codes, given);
    return [...this.codes.values()];
  }

  private spell(text: string): ReturnType<typeof spellCode> {
    const plain = this.reserved ? undotted(text, this.reserved) : text;
    return spellCode(plain, this.types, this.setup.spelling);
  }

  private readValue(row: CodeRow, given: Map<string, CodeRow>): string | undefined {
    const text = row.required('code');
    if (!text) return undefined;
    row.limitLength('code');
    const spelled = this.spell(text);
    if ('problem' in spelled) return void row.error('code', 'invalid_code', spelled.problem);
    const { value, typed } = spelled;
    if (this.isMultiSelect && value.includes(MULTI_SELECT_SEPARATOR)) {
      const message = `The code ${quote(text)} holds a ${MULTI_SELECT_SEPARATOR}, which separates the items of a multi-select field.`;
      row.error('code', 'invalid_code', message);
    }
    const rival = this.owners
      .map((owners, index) => owners.get(typed[index]))
      .find((owner) => owner !== undefined && (owner !== value || given.has(owner)));
    if (rival !== undefined) {
      const earlier = given.has(rival) ? `, in row ${given.get(rival)!.number}` : '';
      const message = `The coding already has the code ${quote(rival)}${earlier}.`;
      return void row.error('code', 'duplicate_code', message);
    }
    this.owners.forEach((owners, index) => owners.set(typed[index], value));
    return value;
  }

  private put(value: string, row: CodeRow, exists: (value: string) => boolean): void {
    const { reserved, isFlat } = this;
    const before = this.codes.get(value);
    const code: Code = {
      id: before?.id ?? this.codes.size + 1,
      value,
      label: row.text('meaning'),
      sort_order: readOrder(row),
      aliases: reserved && dottedAliases(value, reserved),
      parent: isFlat ? undefined : this.readParent(row, exists),
      concept: row.optional('concept'),
    };
    if (before && !this.setup.overrides) {
      for (const [key, column] of COMPARED) {
        if (code[key] !== undefined && code[key] !== before[key])
          refuseChange(row, column, `The ${column} of the code ${quote(value)} has changed.`);
      }
      return;
    }
    if (reserved && !isFlat) code.parent ??= prefixesOf(value, reserved).find(exists);
    this.codes.set(value, code);
  }

  private readParent(row: CodeRow, exists: (value: string) => boolean): string | undefined {
    const text = row.optional('parent_code');
    if (!text) return undefined;
    const spelled = this.spell(text);
    const parent = 'value' in spelled && exists(spelled.value) ? spelled.value : undefined;
    // The official table is not at hand for a reserved coding that no field uses, or that is not imported.
    const { users, base } = this.setup;
    const lacksTable = this.reserved && (users.length === 0 || base.length === 0);
    if (parent === undefined && (isMissingWord(text) || lacksTable)) return undefined;
    if (this.types.some(isTemporal)) {
      const message = 'A field that holds dates uses this coding, so it cannot be a tree.';
      row.error('parent_code', 'invalid_combination', message);
    } else if (parent === undefined) {
      const message = `The coding ${quote(this.setup.name)} has no code ${quote(text)}.`;
      row.error('parent_code', 'unknown_parent', message);
    }
    return parent;
  }
}

function readOrder(row: CodeRow): number | undefined {
  const text = row.optional('display_order');
  const order = text && datasetValue(text, { type: 'integer' });
  if (typeof order === 'number') return order;
  if (text)
    row.error(
      'display_order',
      'invalid_integer',
      `display_order ${quote(text)} is not a whole number.`,
    );
  return undefined;
}
