import { Injectable } from '@nestjs/common';
import { Database, Semaphore } from '#platform';
import { Store } from '../store/store.js';
import { GENE_COLUMNS } from './gene-columns.js';

const TABLE = 'imported_genes';
const COLUMNS = GENE_COLUMNS.map(({ name, sqlType }) => `${name} ${sqlType}`).join(', ');
const NULLS = GENE_COLUMNS.map(({ name, sqlType }) => `NULL::${sqlType} AS ${name}`).join(', ');

/** This replica's copy of the imported genes. */
@Injectable()
export class GeneTable {
  private readonly loading = new Semaphore(1);
  private version?: string;
  private idsBySymbol = new Map<string, string>();

  constructor(
    private readonly database: Database,
    private readonly store: Store,
  ) {}

  /**
   * A subquery of the newest import, on whichever replica that was made.
   * Call it before a snapshot is opened, which would not see a table that is loaded later.
   */
  async rows(): Promise<string> {
    const [stored] = await this.database.acrossProjects((tx) =>
      tx.rows<{ version: string }>('SELECT version FROM gene_table'),
    );
    if (!stored) return `(SELECT ${NULLS} WHERE false)`;
    if (stored.version !== this.version) await this.loading.run(() => this.load());
    return `(SELECT * FROM ${TABLE})`;
  }

  /** A gene that its MAF gives no id goes by its symbol, until an import gives it this one. */
  async ids(): Promise<ReadonlyMap<string, string>> {
    await this.rows();
    return this.idsBySymbol;
  }

  private async load(): Promise<void> {
    const [stored] = await this.database.acrossProjects((tx) =>
      tx.rows<{ version: string; content: string }>(
        'SELECT version, content FROM gene_table WHERE version IS DISTINCT FROM $1',
        [this.version ?? null],
      ),
    );
    if (!stored) return;
    // An import lacks the columns that were added after it.
    const rows = (JSON.parse(stored.content) as unknown[][]).map((row) =>
      GENE_COLUMNS.map((_, at) => row[at]),
    );
    await this.store.replaceTable(TABLE, COLUMNS, rows);
    this.idsBySymbol = new Map();
    for (const [id, symbol] of rows as [string, string][]) {
      // Of several, the views take the least.
      const known = this.idsBySymbol.get(symbol);
      if (known === undefined || id < known) this.idsBySymbol.set(symbol, id);
    }
    this.version = stored.version;
  }
}
