import { fold } from '#dictionary';
import type { Code, CodeList, Property } from '#dictionary';
import { quote } from '#rules';
import { DEFINITION_LIMITS } from '../definition/formats.js';
import type { Field } from '../definition/read-entities.js';
import type { Spelling } from './code-spelling.js';
import { CodingBuilder } from './coding-builder.js';
import type { CodeRow } from './coding-builder.js';
import { FLAT_SUFFIX, importAdvice, reservedCoding, undotted } from './reserved.js';

type Lists = Record<string, CodeList>;

/** Makes a dataset's code lists from the rows of its codings file. */
export class Codings {
  private readonly rows: Map<string, CodeRow[]>;
  private readonly existing: Map<string, CodeList>;

  /** `existing` are the lists of a dataset that is appended to. */
  constructor(
    rows: CodeRow[],
    existing: Lists,
    private readonly spelling: Spelling,
  ) {
    this.existing = new Map(Object.entries(existing));
    const nameOf = nameMatcher([...this.existing.keys()]);
    this.rows = grouped(rows, (row) => {
      const name = row.required('coding_name');
      row.limitLength('coding_name', DEFINITION_LIMITS.nameLength);
      return name && nameOf(name);
    });
  }

  /** Spells each field's coding as its list is spelled. */
  nameIn(fields: Field[]): void {
    const nameOf = nameMatcher([...this.existing.keys(), ...this.rows.keys()]);
    for (const { property } of fields) property.list &&= nameOf(property.list);
  }

  async create(
    fields: Field[],
    official: (name: string) => Promise<CodeList | undefined>,
  ): Promise<Lists> {
    const bases = new Map<string, Code[]>();
    for (const [name, users] of grouped(fields, ({ property }) => property.list)) {
      const reserved = reservedCoding(name);
      const table = reserved && (await official(reserved.name));
      const { row } = users[0]!;
      const usedBy = users.length === 1 ? '1 field uses' : `${users.length} fields use`;
      if (reserved && !table)
        row.error('coding_name', 'coding_not_imported', importAdvice(reserved));
      if (!reserved && !this.rows.has(name)) {
        const message = `The codings file has no coding ${quote(name)}, which ${usedBy}.`;
        row.error('coding_name', 'missing_coding', message);
      }
      const codes = table?.codes ?? [];
      const isFlat = name.endsWith(FLAT_SUFFIX);
      bases.set(name, isFlat ? codes.map((code) => ({ ...code, parent: undefined })) : codes);
    }
    const properties = fields.map(({ property }) => property);
    return this.build(bases, properties, true);
  }

  extend(properties: Property[]): Lists {
    const bases = new Map([...this.existing].map(([name, { codes }]) => [name, codes]));
    const lists = this.build(bases, properties, false);
    if (ownCodes(lists) > DEFINITION_LIMITS.codes) {
      const message = `The dataset would have more than the limit of ${DEFINITION_LIMITS.codes} codes.`;
      [...this.rows.values()][0]?.[0]?.error('code', 'definition_too_large', message);
    }
    return lists;
  }

  private build(bases: Map<string, Code[]>, properties: Property[], overrides: boolean): Lists {
    const users = grouped(properties, ({ list }) => list);
    // Rows under a reserved name also serve its flat form, and need no list of their own then.
    const servesFlat = (name: string): boolean =>
      reservedCoding(name) !== undefined && bases.has(name + FLAT_SUFFIX);
    const unused = [...this.rows.keys()].filter((name) => !bases.has(name) && !servesFlat(name));
    const lists = [...bases.keys(), ...unused].sort().map((name): [string, CodeList] => {
      const [base, rows] = [bases.get(name) ?? [], this.rowsFor(name)];
      const setup = {
        name,
        base,
        users: users.get(name) ?? [],
        spelling: this.spelling,
        overrides,
      };
      return [name, { codes: rows.length > 0 ? new CodingBuilder(setup).add(rows) : base }];
    });
    return Object.fromEntries(lists);
  }

  /** A flat reserved coding also takes the rows of its tree, except where it has one of its own. */
  private rowsFor(name: string): CodeRow[] {
    const own = this.rows.get(name) ?? [];
    const reserved = reservedCoding(name);
    if (!reserved || reserved.name === name) return own;
    const codeOf = (row: CodeRow): string => undotted(row.text('code'), reserved);
    const taken = new Set(own.map(codeOf));
    const shared = this.rows.get(reserved.name) ?? [];
    return [...shared.filter((row) => !taken.has(codeOf(row))), ...own];
  }
}

function ownCodes(lists: Lists): number {
  return Object.values(lists).flatMap(({ codes }) => codes.filter((code) => !code.official)).length;
}

/** Gives the known name that a text spells in another letter case, if there is just one. */
function nameMatcher(known: string[]): (text: string) => string {
  const exact = new Set(known);
  const alike = grouped([...exact], fold);
  return (text) => {
    if (reservedCoding(text)) return text.toLowerCase();
    const names = exact.has(text) ? undefined : alike.get(fold(text));
    return names?.length === 1 ? names[0]! : text;
  };
}

/** Leaves out the items that have no key. */
function grouped<Item>(
  items: Item[],
  keyOf: (item: Item) => string | undefined,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key && !groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
