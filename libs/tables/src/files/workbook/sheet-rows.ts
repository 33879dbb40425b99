import { columnLetters } from '#contracts';
import { exceeds } from '#formats';
import type { RowLimits } from '#formats';
import { Batches } from '../batches.js';
import {
  Unreadable,
  cellTooLarge,
  damaged,
  excerpt,
  rowTooLarge,
  tooManyColumns,
} from '../faults.js';
import type { Warn } from '../faults.js';
import { textOf } from '../sheet.js';
import type { Cell } from '../sheet.js';
import { CellReader } from './cell-reader.js';
import type { Book, Doubt } from './cell-reader.js';
import { isSet } from './escapes.js';
import type { Attributes, XmlListener } from './xml-scanner.js';

const LAST_ROW = 2 ** 31;
const DOUBTS: Record<Doubt, string> = {
  percentages: 'is a percentage. Such cells were read as fractions: 50% is 0.5.',
  uncalculated:
    'is a formula whose result, 0, may never have been worked out. If so, open the workbook in a spreadsheet, and save it again.',
};

/** Gathers the rows of one worksheet from its XML. */
export class SheetRows implements XmlListener {
  readonly batches = new Batches();
  /** Of the row in progress, or else of the last. */
  number = 0;
  isInRow = false;
  /** How long the rows so far would be as CSV. */
  length = 0;
  private cells: Cell[] = [];
  private column = 0;
  private rowStart = 0;
  private isInCell = false;
  private isHidden = false;
  private isFilled = false;
  /** After the cells, the anchors of buttons and drawings have elements named `row` too. */
  private isDone = false;
  private firstHiddenColumn = Infinity;
  private readonly doubts = new Set<Doubt>();
  private readonly cell: CellReader;

  constructor(
    book: Book,
    private readonly limits: RowLimits,
    private readonly warn: Warn,
  ) {
    this.cell = new CellReader(book, limits, (doubt) => {
      if (this.doubts.has(doubt)) return;
      this.doubts.add(doubt);
      warn(doubt, `Cell ${columnLetters(this.column)}${this.number} ${DOUBTS[doubt]}`);
    });
  }

  get isFull(): boolean {
    return this.batches.isFull;
  }

  open(name: string, attributes: Attributes): void {
    if (this.isInCell) this.cell.open(name);
    else if (name === 'c' && this.isInRow) this.startCell(attributes);
    else if (name === 'row' && !this.isDone) this.startRow(attributes);
    else if (name === 'col' && isSet(attributes.get('hidden')))
      this.firstHiddenColumn = Math.min(this.firstHiddenColumn, Number(attributes.get('min')));
    else if (name === 'mergeCell')
      this.warn(
        'merged_cells',
        `It has merged cells, such as ${excerpt(attributes.get('ref') ?? '')}. Their value is in the first, and is not repeated in the others.`,
      );
  }

  text(text: string): void {
    if (this.isInCell) this.cell.text(text);
  }

  close(name: string): void {
    if (this.isInCell) return name === 'c' ? this.endCell() : this.cell.close(name);
    if (name === 'row' && this.isInRow) this.endRow();
    else if (name === 'sheetData') this.isDone = true;
  }

  private startRow(attributes: Attributes): void {
    const number = Number(attributes.get('r') ?? this.number + 1);
    if (this.isInRow || !Number.isInteger(number) || number <= this.number || number > LAST_ROW)
      throw damaged(`its rows are out of order after row ${this.number}`);
    this.number = number;
    this.cells = [];
    this.column = 0;
    this.rowStart = this.length;
    this.isInRow = true;
    this.isFilled = false;
    this.isHidden = isSet(attributes.get('hidden'));
  }

  private startCell(attributes: Attributes): void {
    this.column = columnOf(attributes.get('r') ?? '') || this.column + 1;
    this.isInCell = true;
    this.cell.start(attributes);
  }

  private endCell(): void {
    const { cells, column, limits } = this;
    this.isInCell = false;
    const cell = this.cell.finish();
    if (cell === '') return;
    const text = textOf(cell);
    if (column > limits.maxColumns) throw tooManyColumns(limits);
    if (exceeds(text, limits.maxCellBytes)) throw cellTooLarge(limits, column);
    if ((this.length += text.length) - this.rowStart > limits.maxRowLength)
      throw rowTooLarge(limits);
    if (typeof cell === 'string' && cell.includes('\0'))
      throw new Unreadable('nul_byte', 'It holds a NUL character. Type the cell again.', column);
    while (cells.length < column - 1) cells.push('');
    if (cells[column - 1]) throw damaged(`it has column ${columnLetters(column)} twice`);
    cells[column - 1] = cell;
    this.isFilled ||= text.trim() !== '';
  }

  private endRow(): void {
    const { number, cells, firstHiddenColumn } = this;
    this.isInRow = false;
    this.length += cells.length;
    if (!this.isFilled) return;
    this.batches.add({ number, cells }, this.length - this.rowStart);
    if (this.isHidden)
      this.warn(
        'hidden_rows',
        `Rows that are hidden or filtered out, such as row ${number}, were read like the others.`,
      );
    if (cells.length >= firstHiddenColumn) {
      this.firstHiddenColumn = Infinity;
      this.warn(
        'hidden_columns',
        `Hidden columns, such as ${columnLetters(firstHiddenColumn)}, were read like the others.`,
      );
    }
  }
}

/** From 1, of a reference such as AB12. 0 where it has no letters. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < reference.length; at++) {
    const letter = (reference.charCodeAt(at) | 0x20) - 0x60;
    if (letter < 1 || letter > 26) break;
    column = column * 26 + letter;
  }
  return column;
}
