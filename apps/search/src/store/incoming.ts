import type { DuckDBAppender, DuckDBConnection } from '@duckdb/node-api';
import type { RecordChange } from '#contracts';
import { isRootType } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { parentsBy } from '#rules';
import { IncomingRows } from './incoming-rows.js';
import type { Family } from './tables.js';

/** A project's changes, gathered in temporary tables that no reader sees. */
export class Incoming {
  readonly rows = new Map<string, IncomingRows>();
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

  async gather(
    batches: AsyncIterable<RecordChange[]> | RecordChange[][],
    onBatch: (changes: RecordChange[]) => void,
  ): Promise<void> {
    const { connection } = this;
    await connection.run(`
      CREATE TEMPORARY TABLE removed (type VARCHAR, id VARCHAR);
      CREATE TEMPORARY TABLE links (pair VARCHAR, child VARCHAR, parent VARCHAR)`);
    this.removed = await connection.createAppender('removed', 'main', 'temp');
    this.links = await connection.createAppender('links', 'main', 'temp');
    for await (const changes of batches) {
      onBatch(changes);
      await this.add(changes);
    }
    for (const appender of [this.removed, this.links]) appender.closeSync();
    for (const rows of this.rows.values()) rows.close();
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
      if (!this.rows.has(name))
        this.rows.set(name, new IncomingRows(this.connection, this.family.tableFor(name), type));
      await this.rows.get(name)!.add(records);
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
