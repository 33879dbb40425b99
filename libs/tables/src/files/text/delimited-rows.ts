import { columnLetters } from '#contracts';
import { RowError, RowTokenizer } from '#formats';
import type { RowLimits } from '#formats';
import {
  Unreadable,
  cellTooLarge,
  excerpt,
  rowTooLarge,
  tooLarge,
  tooManyColumns,
} from '../faults.js';
import type { Warn } from '../faults.js';
import type { Row } from '../sheet.js';

const LINE_END = /\r\n|\r|\n/;
const END_OF_FILE_MARK = '\x1a';
const HOW_TO_QUOTE = 'Put a cell that holds a quote in quotes, and write the quote twice.';

/** Numbers the rows of delimited text, and sees that no quote swallows any. */
export class DelimitedRows {
  /** Of the row in progress. */
  number = 1;
  private batch: Row[] = [];
  private width = 0;
  private hasFailed = false;
  private readonly tokenizer: RowTokenizer;

  constructor(
    private readonly delimiter: string,
    private readonly limits: RowLimits,
    private readonly warn: Warn,
  ) {
    this.tokenizer = new RowTokenizer({ delimiter, padded: true }, this.add.bind(this), limits);
  }

  push(text: string): void {
    this.hasFailed = true;
    this.tokenizer.push(text);
    this.hasFailed = false;
  }

  end(): void {
    this.hasFailed = true;
    this.tokenizer.end();
  }

  /** The rows since the last call, as one batch or none. */
  take(): Row[][] {
    const { batch } = this;
    this.batch = [];
    return batch.length > 0 ? [batch] : [];
  }

  /** The first fault, in words. `number` is then its row. */
  explain(error: unknown): unknown {
    try {
      if (!this.hasFailed) this.tokenizer.flush();
    } catch (earlier) {
      error = earlier;
    }
    if (!(error instanceof RowError)) return error;
    const { limits } = this;
    switch (error.problem) {
      case 'open_quote': {
        const message = `A quote opens this cell and is never closed. ${HOW_TO_QUOTE}`;
        return new Unreadable('unclosed_quote', message, error.column);
      }
      case 'long_quote': {
        const message = `A quote opens this cell and is not closed within the limit of ${limits.maxCellBytes} bytes for a cell.`;
        return tooLarge('cell_too_large', message, error.column);
      }
      case 'long_cell':
        return cellTooLarge(limits, error.column);
      case 'long_row':
        return rowTooLarge(limits);
      case 'many_columns':
        return tooManyColumns(limits);
    }
  }

  private add(cells: string[], quoted: number[], stray: number[]): void {
    for (const index of stray) this.checkStray(cells[index]!, index + 1);
    for (const index of quoted) this.checkQuoted(cells, index);
    const isEndMark = cells.length === 1 && cells[0] === END_OF_FILE_MARK;
    if (!isEndMark && cells.some(isFilled)) {
      this.batch.push({ number: this.number, cells });
      this.width = Math.max(this.width, cells.length);
    }
    this.number++;
  }

  private checkStray(cell: string, column: number): void {
    if (/[\r\n]|\\"/.test(cell) || (this.delimiter && cell.includes(this.delimiter))) {
      const message = `A quote opens this cell, and the next quote does not end it: ${excerpt(cell)}. ${HOW_TO_QUOTE}`;
      throw new Unreadable('stray_quote', message, column);
    }
    this.warn(
      'stray_quote',
      `Text follows the closing quote in ${this.place(column)}, so such cells keep their quotes: ${excerpt(cell)}.`,
    );
  }

  /** Two lone quotes, such as ditto marks, make one well-formed cell of all that lies between them. */
  private checkQuoted(cells: string[], index: number): void {
    const cell = cells[index]!;
    if (!cell.includes('\n') && !cell.includes('\r')) return;
    const within = this.delimiter ? cell.split(this.delimiter).length - 1 : 0;
    const lines = cell.split(LINE_END).length;
    if (within + cells.length - 1 === lines * (this.width - 1) && (within > 0 || this.width === 1))
      this.warn(
        'rows_in_cell',
        `The quoted cell in ${this.place(index + 1)} has ${lines} lines that look like rows, and was read as one cell. If they are rows, remove the quotes.`,
      );
  }

  private place(column: number): string {
    return `row ${this.number}, column ${columnLetters(column)}`;
  }
}

function isFilled(cell: string): boolean {
  return cell.trim() !== '';
}
