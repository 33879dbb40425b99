import type { DuckDBConnection } from '@duckdb/node-api';
import { rulesOf } from '#dictionary';
import type { Dictionary, Property, RecordType } from '#dictionary';
import { identifier, literal } from '../engine/sql.js';
import { toPlain } from './duck.js';
import type { NewRows } from './incoming.js';
import type { Piece } from './piece.js';
import { SQL_TYPES, storageOf } from './storage.js';
import { termNumber } from './tables.js';
import type { Column, Family, Slot, Table } from './tables.js';

function isScalar(property: Property): boolean {
  const [rule, ...others] = rulesOf(property);
  return others.length === 0 && !rule!.many && rule!.type !== 'object' && rule!.type !== 'any';
}

/**
 * Whether each type has few properties, and each of those holds one plain value.
 * DuckDB can then read the records by itself, which is faster and leaves the main thread free.
 */
export function isFlat({ graph, types }: Dictionary, family: Family): boolean {
  if (graph) return false;
  return Object.entries(types).every(([type, { properties }]) => {
    const names = Object.keys(properties);
    return (
      family.tableFor(type).hasColumnsFor(names.length) &&
      // DuckDB's names ignore letter case.
      new Set(names.map((name) => name.toLowerCase())).size === names.length &&
      Object.values(properties).every(isScalar)
    );
  });
}

/** The new rows of one table, taken from pieces without passing through JavaScript. */
export class FlatRows implements NewRows {
  readonly name: string;
  readonly columns: Column[] = [];

  constructor(
    private readonly connection: DuckDBConnection,
    readonly table: Table,
    private readonly typeName: string,
    private readonly type: RecordType,
  ) {
    this.name = `new_${table.name}`;
  }

  async add(piece: Piece): Promise<void> {
    const rows = `FROM ${piece.table(Object.keys(this.type.properties))}
      WHERE change = 'added' AND type = ${literal(this.typeName)}`;
    const properties = Object.entries(this.type.properties).map(([name, property]) => {
      return { name, storage: storageOf(property), sql: `properties.${identifier(name)}` };
    });
    const asked = properties.map(({ storage, sql }) =>
      storage.termed ? `map_keys(histogram(${sql}))` : `count(${sql})`,
    );
    const survey = await this.connection.runAndReadAll(
      `SELECT ${['count(*)', ...asked].join()} ${rows}`,
    );
    const [, ...found] = survey.convertRows(toPlain)[0]!;
    const statements = [`CREATE TEMPORARY TABLE IF NOT EXISTS ${this.name} (id VARCHAR)`];
    const values = ['id'];
    for (const [index, { name, storage, sql }] of properties.entries()) {
      if (!found[index]) continue;
      const slot = this.table.slotFor(name, storage);
      const { column } = slot;
      if (slot.place !== undefined) throw new Error('Another project has taken the last column');
      if (!this.columns.includes(column)) {
        this.columns.push(column);
        statements.push(`ALTER TABLE ${this.name} ADD ${column.name} ${column.type}`);
      }
      values.push(`${storedSql(sql, slot, found[index] as string[])} AS ${column.name}`);
    }
    statements.push(`INSERT INTO ${this.name} BY NAME SELECT ${values.join()} ${rows}`);
    await this.connection.run(statements.join(';'));
  }

  slices(): string[] {
    return ['true'];
  }
}

function storedSql(text: string, { kind, terms }: Slot, distinct: string[]): string {
  if (!terms) return `TRY_CAST(${text} AS ${SQL_TYPES[kind]})`;
  const numbers = distinct.map((each) => termNumber(terms, each));
  return `[${numbers.join()}][enum_code(${text}::ENUM(${distinct.map(literal).join()}))::INTEGER + 1]`;
}
