import type { DuckDBAppender } from '@duckdb/node-api';
import { DIMENSIONS, NO_DISEASE, NO_DISEASE_LABEL, shapeOfCell } from '#biobank';
import type { CollectionChange } from '#biobank';
import { codeIndexes, fold, wordingsOf } from '#dictionary';
import type { CodeIndex } from '#dictionary';
import { derivedId, uuidText } from '#rules';
import type { Step } from '../store/summary.js';
import { CELL_COLUMNS, DIMENSION_NAMES, SPELLING_COLUMNS } from './collection-tables.js';

/** What a step adds to a project's collections and their counts, gathered where no reader sees it. */
export class CellChanges {
  private readonly diseases: CodeIndex;

  private constructor(
    private readonly step: Step,
    private readonly cells: DuckDBAppender,
    private readonly spellings: DuckDBAppender,
  ) {
    this.diseases = codeIndexes(step.dictionary.code_lists)('disease');
  }

  static async begin(step: Step): Promise<CellChanges> {
    const { connection } = step;
    await connection.run(`
      CREATE TEMPORARY TABLE cell_changes (${CELL_COLUMNS});
      CREATE TEMPORARY TABLE spelling_changes (${SPELLING_COLUMNS})`);
    return new CellChanges(
      step,
      await connection.createAppender('cell_changes', 'main', 'temp'),
      await connection.createAppender('spelling_changes', 'main', 'temp'),
    );
  }

  add(changes: CollectionChange[]): void {
    for (const { key, disease, spellings, cells } of changes) {
      const id = uuidText(derivedId(this.step.project, 'collection', key));
      for (const [name, samples] of spellings) this.addSpelling(id, name, samples, disease);
      for (const cell of cells) {
        this.cells.appendVarchar(id);
        this.cells.appendTinyInt(shapeOfCell(cell));
        this.cells.appendInteger(cell.donors);
        this.cells.appendInteger(cell.samples);
        for (const name of DIMENSIONS) this.cells.appendVarchar(cell[name]);
        this.cells.endRow();
      }
    }
  }

  /** Gives all of the project's collections the labels and synonyms of the step's dictionary. */
  async relabel(): Promise<void> {
    const held = await this.step.connection.runAndReadAll(
      `SELECT id::VARCHAR, name, disease_code FROM collections WHERE project = ${this.step.project}`,
    );
    for (const [id, name, disease] of held.getRows() as string[][])
      this.addSpelling(id!, name!, 0, disease!);
  }

  /** What no longer holds a sample is dropped. */
  statements(): string[] {
    const { project } = this.step;
    for (const appender of [this.cells, this.spellings]) appender.closeSync();
    const sameCell = ['collection', 'shape', ...DIMENSIONS].map(
      (each) => `held.${each} = net.${each}`,
    );
    const emptied = 'WHEN MATCHED AND held.samples + net.samples = 0 THEN DELETE';
    return [
      `MERGE INTO collection_cells AS held USING (
         SELECT ${project} AS project, collection, shape, sum(donors) AS donors, sum(samples) AS samples, ${DIMENSION_NAMES}
         FROM cell_changes GROUP BY ALL) AS net
       ON held.project = ${project} AND ${sameCell.join(' AND ')} ${emptied}
       WHEN MATCHED THEN UPDATE SET donors = held.donors + net.donors, samples = held.samples + net.samples
       WHEN NOT MATCHED AND net.samples > 0 THEN INSERT`,
      `MERGE INTO collections AS held USING (
         SELECT ${project} AS project, id, name, sum(samples) AS samples, disease_code, disease_label, search_text, false AS shown
         FROM spelling_changes GROUP BY ALL) AS net
       ON held.project = ${project} AND held.id = net.id AND held.name = net.name ${emptied}
       WHEN MATCHED THEN UPDATE SET samples = held.samples + net.samples,
         disease_label = net.disease_label, search_text = net.search_text
       WHEN NOT MATCHED AND net.samples > 0 THEN INSERT`,
      `UPDATE collections AS held SET shown = held.name = best.name FROM (
         SELECT id, first(name ORDER BY samples DESC, name) AS name FROM collections
         WHERE project = ${project} AND id IN (SELECT id FROM spelling_changes) GROUP BY id) AS best
       WHERE held.project = ${project} AND held.id = best.id AND shown <> (held.name = best.name)`,
    ];
  }

  /** The search text is the name, and then a line for each wording of the disease. */
  private addSpelling(id: string, name: string, samples: number, disease: string): void {
    const code = this.diseases.byValue(disease);
    const label = disease === NO_DISEASE ? NO_DISEASE_LABEL : (code?.label ?? disease);
    const wordings = [disease, label, ...(code ? wordingsOf(code) : [])].filter(Boolean);
    const text = [fold(name), ...new Set(wordings.map(fold))].join('\n');
    for (const value of [id, name]) this.spellings.appendVarchar(value);
    this.spellings.appendInteger(samples);
    for (const value of [disease, label, text]) this.spellings.appendVarchar(value);
    this.spellings.endRow();
  }
}
