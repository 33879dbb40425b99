import type { DuckDBAppender, DuckDBConnection } from '@duckdb/node-api';
import type { RecordChange } from '#contracts';
import { isRootType } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { parentsBy } from '#rules';
import { literal } from '../engine/sql.js';
import { FlatRows, isFlat } from './flat-rows.js';
import { IncomingRows } from './incoming-rows.js';
import { eachPiece } from './piece.js';
import type { Piece } from './piece.js';
import type { Column, Family, Table } from './tables.js';

/** A temporary table with `id` and the columns that the rows fill. */
export interface NewRows {
  name: string;
  table: Table;
  columns: Column[];
  /** Conditions that part the rows, each few enough for one statement. */
  slices(): string[];
}

/** A project's changes, gathered in temporary tables that no reader sees. */
export class Incoming {
  private readonly flatRows = new Map<string, FlatRows>();
  private readonly otherRows = new Map<string, IncomingRows>();
  /** The types that lose a version, and the pairs of types that gain a link. */
  readonly removedTypes = new Set<string>();
  readonly linked = new Map<string, [child: string, parent: string]>();
  private removed!: DuckDBAppender;
  private links!: DuckDBAppender;

  constructor(
    private readonly connection: DuckDBConnection,
    private readonly family: Family,
    private readonly dictionary: Dictionary,
  ) {}

  get rows(): Map<string, NewRows> {
    return new Map<string, NewRows>([...this.flatRows, ...this.otherRows]);
  }

  async gather(
    folder: string,
    changes: AsyncIterable<Uint8Array>,
    afterPiece: (piece: Piece) => Promise<void>,
  ): Promise<void> {
    const { connection } = this;
    await connection.run(`
      CREATE TEMPORARY TABLE removed (type VARCHAR, id VARCHAR);
      CREATE TEMPORARY TABLE links (pair VARCHAR, child VARCHAR, parent VARCHAR)`);
    this.removed = await connection.createAppender('removed', 'main', 'temp');
    this.links = await connection.createAppender('links', 'main', 'temp');
    const flat = isFlat(this.dictionary, this.family);
    await eachPiece(folder, changes, async (piece) => {
      if (flat) await this.addFlat(piece);
      else for await (const records of piece.records()) await this.add(records);
      await afterPiece(piece);
    });
    for (const appender of [this.removed, this.links]) appender.closeSync();
    for (const rows of this.otherRows.values()) rows.close();
  }

  private async addFlat(piece: Piece): Promise<void> {
    const { connection, flatRows } = this;
    const kinds = await connection.runAndReadAll(
      `SELECT DISTINCT change, type FROM ${piece.table()}`,
    );
    for (const [change, name] of kinds.getRows() as [string, string][]) {
      if (change === 'removed') {
        this.removedTypes.add(name);
        await connection.run(`INSERT INTO removed SELECT type, id FROM ${piece.table()}
          WHERE change = 'removed' AND type = ${literal(name)}`);
        continue;
      }
      const type = this.dictionary.types[name]!;
      if (!flatRows.has(name))
        flatRows.set(name, new FlatRows(connection, this.family.tableFor(name), name, type));
      await flatRows.get(name)!.add(piece);
    }
  }

  private async add(changes: RecordChange[]): Promise<void> {
    const added = new Map<string, RecordChange[]>();
    for (const record of changes) {
      const { change, type, id } = record;
      if (change === 'removed') {
        this.removedTypes.add(type);
        append(this.removed, type, id);
      } else if (!added.get(type)?.push(record)) added.set(type, [record]);
    }
    for (const [name, records] of added) {
      const type = this.dictionary.types[name]!;
      if (!this.otherRows.has(name))
        this.otherRows.set(
          name,
          new IncomingRows(this.connection, this.family.tableFor(name), type),
        );
      await this.otherRows.get(name)!.add(records);
      for (const [link, { target }] of Object.entries(type.links ?? {}))
        if (!isRootType(target)) for (const record of records) this.addLinks(record, link, target);
    }
  }

  private addLinks({ type, id, properties }: RecordChange, link: string, target: string): void {
    for (const parent of parentsBy(properties, link)) {
      const pair = `${type} ${target}`;
      if (!this.linked.has(pair)) this.linked.set(pair, [type, target]);
      append(this.links, pair, id, parent);
    }
  }
}

function append(appender: DuckDBAppender, ...texts: string[]): void {
  for (const text of texts) appender.appendVarchar(text);
  appender.endRow();
}
