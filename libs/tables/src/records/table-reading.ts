import { Refusal } from '#contracts';
import type { Finding, Operation, TableMap } from '#contracts';
import type { Row } from '../files/index.js';
import { MafReader } from './maf-reader.js';
import type { PlacedSheet } from './place-sheet.js';
import type { ReadingPlan } from './reading-plan.js';
import { RowReader } from './row-reader.js';
import { SurveyNeeded } from './survey.js';
import { TableEvidence } from './table-evidence.js';
import { TableNotes } from './table-notes.js';

// Positions are stored as 32-bit integers.
const LAST_POSITION = 2_000_000_000;

/** One pass over one table. */
export class TableReading {
  readonly map: TableMap;
  lastRow: number;
  private readonly notes: TableNotes;
  private readonly evidence: TableEvidence;
  private readonly rows: RowReader | MafReader;

  constructor(
    private readonly table: PlacedSheet,
    plan: ReadingPlan,
    offset: number,
  ) {
    const { sheet, header, type, typeColumn } = table;
    this.lastRow = header.number;
    this.map = {
      file: sheet.file,
      sheet: sheet.sheet,
      type: typeColumn === undefined ? type : undefined,
      offset,
      headerRow: header.number,
      columns:
        typeColumn === undefined ? [] : [['type', typeColumn + 1, table.headings[typeColumn]!]],
    };
    this.notes = new TableNotes(table);
    this.evidence = new TableEvidence(table);
    this.rows = new (table.isMaf ? MafReader : RowReader)(
      { table, plan, notes: this.notes, evidence: this.evidence },
      this.map,
    );
  }

  /** About the table and its columns. They are complete when it has been read. */
  get findings(): Finding[] {
    const { file, sheet, notes } = this.table.sheet;
    const general = [...notes, ...this.table.notes].map((fault) => ({ file, sheet, ...fault }));
    return [...general, ...this.notes.findings];
  }

  /** `onProgress` may throw to stop it. */
  async *batches(onProgress: (share?: number) => void): AsyncGenerator<Operation[]> {
    // One row is held back, since the last is read with more suspicion.
    let held: Row[] = [];
    for await (const rows of this.table.sheet.rows(onProgress)) {
      held = held.concat(rows.filter(({ number }) => number > this.map.headerRow));
      yield await this.read(held.splice(0, held.length - 1), false, onProgress);
    }
    yield await this.read(held, true, onProgress);
  }

  private async read(rows: Row[], isLast: boolean, onBatch: () => void): Promise<Operation[]> {
    const operations: Operation[] = [];
    for (const row of rows) {
      if (this.map.offset + (this.lastRow = row.number) > LAST_POSITION)
        throw new Refusal('too_large', 'too_many_rows', `The limit is ${LAST_POSITION} rows.`);
      let operation: Operation | undefined;
      try {
        operation = this.rows.read(row, isLast);
      } catch (error) {
        if (!(error instanceof SurveyNeeded)) throw error;
        await this.evidence.survey(onBatch);
        operation = this.rows.read(row, isLast);
      }
      if (operation) operations.push(operation);
    }
    return operations;
  }
}
