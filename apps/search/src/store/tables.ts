import { literal } from '../engine/sql.js';
import type { Field } from '../engine/model.js';
import { SQL_TYPES, storageName } from './storage.js';
import type { Storage } from './storage.js';

// Every column costs memory for every row, so a very wide table keeps the rest in lists.
const MOST_OWN_COLUMNS = 200;
export const VALUES_PER_LIST = 64;

/** Something that readers may use from this version of the store on. Unset until it has been made. */
export interface Made {
  since?: number;
}

export interface Column extends Made {
  name: string;
  /** In the table. A list travels to it as JSON. */
  type: string;
}

/** Where one property's values are. */
export interface Slot extends Storage {
  column: Column;
  /** In a column that several share. */
  place?: number;
  terms?: Terms;
}

interface Terms {
  texts: string[];
  numbers: Map<string, number>;
}

export function termNumber({ texts, numbers }: Terms, text: string): number {
  let number = numbers.get(text);
  if (number === undefined) numbers.set(text, (number = texts.push(text) - 1));
  return number;
}

/** The records of one type, of every project of a family. It gains a column when one is first filled. */
export class Table implements Made {
  since?: number;
  readonly columns: Column[] = [];
  private readonly slots = new Map<string, Slot>();

  constructor(readonly name: string) {}

  find(property: string, storage: Storage): Slot | undefined {
    return this.slots.get(`${property} ${storageName(storage)}`);
  }

  hasColumnsFor(properties: number): boolean {
    return this.slots.size + properties <= MOST_OWN_COLUMNS;
  }

  slotFor(property: string, storage: Storage): Slot {
    const slot = this.find(property, storage) ?? this.newSlot(storage);
    this.slots.set(`${property} ${storageName(storage)}`, slot);
    return slot;
  }

  private newSlot(storage: Storage): Slot {
    const { kind, many, termed } = storage;
    const beyond = this.slots.size - MOST_OWN_COLUMNS;
    if (beyond >= 0) {
      const place = beyond % VALUES_PER_LIST;
      return {
        ...storage,
        place,
        column: place ? this.columns.at(-1)! : this.newColumn('VARCHAR[]'),
      };
    }
    const column = this.newColumn(termed ? 'INTEGER' : SQL_TYPES[kind] + (many ? '[]' : ''));
    return { ...storage, column, terms: termed ? { texts: [], numbers: new Map() } : undefined };
  }

  private newColumn(type: string): Column {
    const column = { name: `c${this.columns.length}`, type };
    this.columns.push(column);
    return column;
  }
}

export function fromJson(text: string, listType: string): string {
  return `from_json(${text}, '["${listType.slice(0, -2)}"]')`;
}

export function readSlot({ column, place, terms, kind, many }: Slot): Pick<Field, 'sql' | 'terms'> {
  const stored = (row: string): string => `${row}.${column.name}`;
  const type = SQL_TYPES[kind];
  if (place !== undefined) {
    const text = (row: string): string => `${stored(row)}[${place + 1}]`;
    return { sql: (row) => (many ? fromJson(text(row), `${type}[]`) : `${text(row)}::${type}`) };
  }
  if (!terms) return { sql: stored };
  const { texts } = terms;
  return {
    sql: (row) => `([${texts.map(literal).join()}]::VARCHAR[])[${stored(row)} + 1]`,
    terms: { sql: stored, texts },
  };
}

export interface Plain extends Made {
  name: string;
}

/** The tables of projects whose dictionaries are of one kind. */
export class Family {
  readonly tables = new Map<string, Table>();
  /** A graph's links, by "child parent". */
  readonly edges = new Map<string, Plain>();
  /** One row for each donor or other subject. */
  readonly subjects: Plain;

  constructor(private readonly prefix: string) {
    this.subjects = { name: `${prefix}_subjects` };
  }

  tableFor(type: string): Table {
    if (!this.tables.has(type))
      this.tables.set(type, new Table(`${this.prefix}_t${this.tables.size}`));
    return this.tables.get(type)!;
  }

  edgesFor(child: string, parent: string): Plain {
    const pair = `${child} ${parent}`;
    if (!this.edges.has(pair)) this.edges.set(pair, { name: `${this.prefix}_e${this.edges.size}` });
    return this.edges.get(pair)!;
  }
}

export function isMade<Thing extends Made>(
  thing: Thing | undefined,
  version: number,
): thing is Thing {
  return (thing?.since ?? Infinity) <= version;
}

/** Two projects can give a record the same id, so a key is made of both. */
export function keySql(project: number | string, text: string): string {
  return `md5_number_lower(${project} || ' ' || ${text})`;
}
