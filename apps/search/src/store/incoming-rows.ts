import type { DuckDBAppender, DuckDBConnection } from '@duckdb/node-api';
import type { Properties, RecordChange } from '#contracts';
import { own } from '#dictionary';
import type { RecordType } from '#dictionary';
import type { NewRows } from './incoming.js';
import { storageOf } from './storage.js';
import { termNumber } from './tables.js';
import type { Column, Slot, Table } from './tables.js';

const VALUES_PER_FLUSH = 50_000;
const LISTED_VALUES_PER_SLICE = 1_000_000;

/** The new rows of one table, of any width and with any values. */
export class IncomingRows implements NewRows {
  readonly name: string;
  readonly columns: Column[] = [];
  private readonly slots = new Map<string, (Slot & { index: number }) | undefined>();
  private readonly writers: Writer[] = [];
  private appender?: DuckDBAppender;
  private unflushed = 0;
  private count = 0;

  constructor(
    private readonly connection: DuckDBConnection,
    readonly table: Table,
    private readonly type: RecordType,
  ) {
    this.name = `new_${table.name}`;
  }

  async add(records: RecordChange[]): Promise<void> {
    const known = this.columns.length;
    const rows = records.map(({ properties }) => this.cellsOf(properties));
    if (!this.appender || this.columns.length > known) await this.widen(known);
    const [appender, writers] = [this.appender!, this.writers];
    for (const [line, cells] of rows.entries()) {
      appender.appendVarchar(records[line]!.id);
      for (let index = 0; index < writers.length; index++) {
        if (cells[index] === undefined) appender.appendNull();
        else writers[index]!(appender, cells[index]);
      }
      appender.endRow();
    }
    this.count += rows.length;
    // Left to itself it would flush seldom, and hold up requests for long.
    if ((this.unflushed += rows.length * writers.length) < VALUES_PER_FLUSH) return;
    appender.flushSync();
    this.unflushed = 0;
  }

  /** DuckDB unpacks the lists of 2,048 rows at once, however wide they are. */
  slices(): string[] {
    const listed = [...this.slots.values()].filter((slot) => slot?.place !== undefined).length;
    const size = Math.min(this.count, Math.ceil(LISTED_VALUES_PER_SLICE / listed));
    return Array.from(
      { length: Math.ceil(this.count / size) },
      (_, index) => `rowid >= ${index * size} AND rowid < ${(index + 1) * size}`,
    );
  }

  close(): void {
    this.appender?.closeSync();
  }

  private cellsOf(properties: Properties): unknown[] {
    const cells: unknown[] = [];
    for (const name in properties) {
      const slot = this.slots.get(name) ?? this.slotOf(name);
      const value = slot && storedValue(properties[name], slot);
      if (!slot || value === undefined) continue;
      if (slot.place === undefined) cells[slot.index] = value;
      else
        ((cells[slot.index] ??= []) as unknown[])[slot.place] =
          typeof value === 'string' ? value : JSON.stringify(value);
    }
    return cells;
  }

  private slotOf(name: string): (Slot & { index: number }) | undefined {
    const property = own(this.type.properties, name);
    if (!property) return undefined;
    const slot = this.table.slotFor(name, storageOf(property));
    if (!this.columns.includes(slot.column)) {
      this.columns.push(slot.column);
      this.writers.push(WRITERS[slot.column.type] ?? writeJson);
    }
    this.slots.set(name, { ...slot, index: this.columns.indexOf(slot.column) });
    return this.slots.get(name);
  }

  private async widen(known: number): Promise<void> {
    const added = this.columns
      .slice(known)
      .map(({ name, type }) => `${name} ${type in WRITERS ? type : 'VARCHAR'}`);
    const statements = this.appender
      ? added.map((column) => `ALTER TABLE ${this.name} ADD ${column}`)
      : [`CREATE TEMPORARY TABLE ${this.name} (${['id VARCHAR', ...added].join()})`];
    this.close();
    await this.connection.run(statements.join(';'));
    this.appender = await this.connection.createAppender(this.name, 'main', 'temp');
  }
}

type Writer = (appender: DuckDBAppender, value: unknown) => void;

const WRITERS: Record<string, Writer> = {
  VARCHAR: (appender, value) => appender.appendVarchar(value as string),
  INTEGER: (appender, value) => appender.appendInteger(value as number),
  BIGINT: (appender, value) => appender.appendBigInt(BigInt(value as number)),
  DOUBLE: (appender, value) => appender.appendDouble(value as number),
  BOOLEAN: (appender, value) => appender.appendBoolean(value as boolean),
};

const writeJson: Writer = (appender, value) => appender.appendVarchar(JSON.stringify(value));

function storedValue(given: unknown, { kind, many, terms }: Slot): unknown {
  if (given === null) return undefined;
  if (kind === 'json') return JSON.stringify(given);
  if (many) {
    const items = [given]
      .flat()
      .map((item) => scalarOf(item, kind))
      .filter((item) => item !== undefined);
    return items.length > 0 ? items : undefined;
  }
  const value = scalarOf(given, kind);
  return terms && typeof value === 'string' ? termNumber(terms, value) : value;
}

const INT64_LIMIT = 2 ** 63;
// A graph can store these, and DuckDB's text cannot.
const UNSTORABLE = /[\0\p{Cs}]/gu;

function scalarOf(given: unknown, kind: Slot['kind']): unknown {
  if (given === null) return undefined;
  if (kind === 'integer')
    return typeof given === 'string' || Math.abs(given as number) < INT64_LIMIT ? given : undefined;
  if (kind === 'number' || kind === 'boolean') return given;
  return typeof given === 'string' ? given.replace(UNSTORABLE, '\ufffd') : JSON.stringify(given);
}
