import { columnLetters } from '#contracts';
import { beyondExcel, EXCEL_LIMITS } from './limits.js';
import {
  type CellValue,
  isStyled,
  type Look,
  type WorkbookCell,
  type WorkbookSheet,
} from './model.js';
import { linesOf, type Note } from './notes.js';
import type { NumberedRow } from './row-pages.js';
import { storedValue } from './stored-values.js';
import { NUMBER_FORMATS, type Styles } from './styles.js';
import { type ListNames, validationsXml } from './validations.js';
import {
  element,
  RELATIONSHIP_NAMESPACE,
  SPREADSHEET_NAMESPACE,
  textElement,
  XML_START,
} from './xml.js';

const PIECE_LENGTH = 65_536;
const WIDTH = { usual: 12, most: 255 };
const HEIGHT = { line: 15, most: 409 };
/** More frozen rows than this would leave no room to scroll in. */
const MAX_FROZEN_ROWS = 10;
/** How text starts that Excel would take for a formula, a number or a date if it were typed. */
const NEEDS_QUOTE = /^[=+\-@'\d.\t\r]/;

/** Writes one sheet of a workbook. Its notes and its extent are known once that is done. */
export class Worksheet {
  readonly notes: Note[] = [];
  private readonly letters: string[] = [];
  private lastRow = 1;

  constructor(
    /** As it appears on its tab. */
    readonly name: string,
    readonly sheet: Omit<WorkbookSheet, 'rows'>,
    private readonly headerRow: number,
    private readonly styles: Styles,
  ) {}

  /** The corners of what the header's filter buttons cover, if it has them. */
  get filtered(): [column: string, row: number][] | undefined {
    const lastColumn = this.letters.at(-1);
    if (!this.sheet.filter || !this.headerRow || !lastColumn) return undefined;
    return [
      ['A', this.headerRow],
      [lastColumn, Math.max(this.lastRow, this.headerRow)],
    ];
  }

  /** The order of the elements is fixed by the schema, and Excel holds to it. */
  async *xml(batches: AsyncIterable<NumberedRow[]>, lists: ListNames): AsyncGenerator<string> {
    let piece = `${XML_START}<worksheet xmlns="${SPREADSHEET_NAMESPACE}" xmlns:r="${RELATIONSHIP_NAMESPACE}">`;
    piece += `${this.viewXml()}${this.columnsXml()}<sheetData>`;
    for await (const rows of batches) {
      for (const row of rows) {
        piece += this.rowXml(row);
        if (piece.length < PIECE_LENGTH) continue;
        yield piece;
        piece = '';
      }
    }
    const filtered = this.filtered?.map((corner) => corner.join('')).join(':');
    yield [
      `${piece}</sheetData>`,
      filtered ? element('autoFilter', { ref: filtered }) : '',
      validationsXml(this.sheet.columns ?? [], this.headerRow + 1, lists),
      // Otherwise Excel offers to turn 007 into a number.
      '<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors>',
      this.notes.length > 0 ? '<legacyDrawing r:id="rId1"/>' : '',
      '</worksheet>',
    ].join('');
  }

  private viewXml(): string {
    const rows = this.headerRow;
    if (rows === 0 || rows > MAX_FROZEN_ROWS) {
      return '<sheetViews><sheetView workbookViewId="0"/></sheetViews>';
    }
    const pane = `<pane ySplit="${rows}" topLeftCell="A${rows + 1}" activePane="bottomLeft" state="frozen"/>`;
    return `<sheetViews><sheetView workbookViewId="0">${pane}<selection pane="bottomLeft"/></sheetView></sheetViews>`;
  }

  private columnsXml(): string {
    const { columns = [] } = this.sheet;
    this.widenTo(columns.length);
    const items = columns.map(({ width = WIDTH.usual, format }, index) =>
      element('col', {
        min: index + 1,
        max: index + 1,
        width: Math.min(width, WIDTH.most),
        style: format && this.styles.numberOf(NUMBER_FORMATS[format]),
        customWidth: 1,
      }),
    );
    return items.length > 0 ? `<cols>${items.join('')}</cols>` : '';
  }

  private rowXml({ number: row, cells }: NumberedRow): string {
    this.widenTo(cells.length);
    this.lastRow = row;
    let xml = `<row r="${row}"${this.heightOf(cells)}>`;
    cells.forEach((cell, index) => {
      if (!isStyled(cell)) {
        xml += this.cellXml(row, index, cell);
        return;
      }
      xml += this.cellXml(row, index, cell.value, cell.look ?? 'plain');
      if (cell.note) this.notes.push({ row, column: index + 1, text: cell.note });
    });
    return `${xml}</row>`;
  }

  /** Not every program makes room for wrapped text by itself. */
  private heightOf(cells: WorkbookCell[]): string {
    let lines = 1;
    cells.forEach((cell, index) => {
      if (!isStyled(cell) || cell.look !== 'wrap' || typeof cell.value !== 'string') return;
      const width = this.sheet.columns?.[index]?.width ?? WIDTH.usual;
      lines = Math.max(lines, linesOf(cell.value, width));
    });
    return lines > 1 ? ` ht="${Math.min(lines * HEIGHT.line, HEIGHT.most)}" customHeight="1"` : '';
  }

  private cellXml(row: number, index: number, value: CellValue, look?: Look | 'plain'): string {
    const stored = storedValue(value);
    if (stored === '' && !look) return '';
    const place = `${this.letters[index]}${row}`;
    if (stored === '') {
      const format = NUMBER_FORMATS[this.sheet.columns?.[index]?.format ?? 'general'];
      return `<c r="${place}" s="${this.styles.numberOf(format, look)}"/>`;
    }
    if (typeof stored !== 'string') {
      const type = stored.type ? ` t="${stored.type}"` : '';
      return `<c r="${place}" s="${this.styles.numberOf(stored.format, look)}"${type}><v>${stored.content}</v></c>`;
    }
    if (stored.length > EXCEL_LIMITS.cellCharacters) {
      throw beyondExcel('cellCharacters', `Cell ${place} of the sheet "${this.name}"`);
    }
    const style = this.styles.numberOf(NUMBER_FORMATS.text, look, NEEDS_QUOTE.test(stored));
    return `<c r="${place}" s="${style}" t="inlineStr"><is>${textElement(stored)}</is></c>`;
  }

  private widenTo(columns: number): void {
    if (columns > EXCEL_LIMITS.columns) throw beyondExcel('columns', `The sheet "${this.name}"`);
    while (this.letters.length < columns) this.letters.push(columnLetters(this.letters.length + 1));
  }
}
