import { beyondExcel, EXCEL_LIMITS } from './limits.js';
import { isStyled, type WorkbookCell, type WorkbookSheet } from './model.js';

export interface NumberedRow {
  number: number;
  cells: WorkbookCell[];
}

/** Numbers the rows of a sheet, and deals them into pages that each fit one of Excel's sheets. */
export class RowPages {
  /** Of the coming page, or 0 for none. */
  headerRow: number;
  hasMore = true;
  private readonly batches: AsyncGenerator<NumberedRow[]>;
  private header: WorkbookCell[] | undefined;
  private waiting: NumberedRow[] = [];

  constructor(private readonly sheet: WorkbookSheet) {
    this.headerRow = sheet.header ? 1 : (sheet.headerRow ?? 0);
    this.header = sheet.header?.map((cell) =>
      isStyled(cell) ? cell : { value: cell, look: 'header' },
    );
    this.batches = this.numbered();
  }

  async *nextPage(): AsyncGenerator<NumberedRow[]> {
    const firstRow = this.header ? 2 : 1;
    const shift = (this.waiting[0]?.number ?? firstRow) - firstRow;
    if (this.header) yield [{ number: 1, cells: this.header }];
    for (let rows: NumberedRow[] | undefined = this.waiting; rows; rows = await this.nextBatch()) {
      const fitting = rows.filter(({ number }) => number - shift <= EXCEL_LIMITS.rows);
      this.header ??= fitting.find(({ number }) => number === this.headerRow)?.cells;
      yield shift
        ? fitting.map(({ number, cells }) => ({ number: number - shift, cells }))
        : fitting;
      if (fitting.length === rows.length) continue;
      if (!this.sheet.continues) throw beyondExcel('rows', `The sheet "${this.sheet.name}"`);
      this.waiting = rows.slice(fitting.length);
      this.headerRow = this.header ? 1 : 0;
      return;
    }
    this.hasMore = false;
  }

  /** Lets the source of the rows clean up, if it has not been read to its end. */
  async close(): Promise<void> {
    await this.batches.return(undefined);
  }

  private async nextBatch(): Promise<NumberedRow[] | undefined> {
    const next = await this.batches.next();
    return next.done ? undefined : next.value;
  }

  private async *numbered(): AsyncGenerator<NumberedRow[]> {
    let last = this.sheet.header ? 1 : 0;
    for await (const batch of this.sheet.rows) {
      yield batch.map((given) => {
        const row = Array.isArray(given) ? { number: last + 1, cells: given } : given;
        if (row.number <= last) throw new Error(`Row ${row.number} came after row ${last}.`);
        last = row.number;
        return row;
      });
    }
  }
}
