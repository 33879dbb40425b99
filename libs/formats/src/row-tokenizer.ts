export interface RowSyntax {
  /** One UTF-16 unit, or '' for a table of one column. */
  delimiter: string;
  /** Spaces may stand between a quoted cell and its delimiters. */
  padded?: boolean;
}

export interface RowLimits {
  maxColumns: number;
  maxCellBytes: number;
  maxRowLength: number;
}

/** A quote that is open for more than a cell may hold is `long_quote`. */
export type RowProblem = 'open_quote' | 'long_quote' | 'long_cell' | 'long_row' | 'many_columns';

export class RowError extends Error {
  constructor(
    readonly problem: RowProblem,
    /** From 1. */
    readonly column: number,
  ) {
    super(problem);
  }
}

/**
 * `quoted` has the indexes of the cells that were in quotes. `stray` has those that go on after
 * their closing quote, and so keep their quotes. Both arrays are used again for the next row.
 */
export type RowListener = (cells: string[], quoted: number[], stray: number[]) => void;

const NO_LIMITS: RowLimits = {
  maxColumns: Infinity,
  maxCellBytes: Infinity,
  maxRowLength: Infinity,
};
const [TAB, LF, CR, SPACE, QUOTE, NO_BREAK_SPACE, MARK] = [9, 10, 13, 32, 34, 0xa0, 0xfeff];
const NONE: number[] = [];
const UNFINISHED = -1;
const SHORTEST_SLICE = 13;

/** A copy. V8 makes a longer substring a view, which keeps all of its parent alive. */
export function detached(text: string): string {
  return text.length < SHORTEST_SLICE ? text : ` ${text}`.slice(1);
}

/** Splits delimited text into rows, in whatever pieces it comes. Blank rows are told too. */
export class RowTokenizer {
  private readonly delimiter: number;
  private readonly padded: boolean;
  private readonly quoted: number[] = [];
  private readonly stray: number[] = [];
  private pending = '';
  private retryAt = 0;

  constructor(
    { delimiter, padded = false }: RowSyntax,
    private readonly onRow: RowListener,
    private readonly limits: RowLimits = NO_LIMITS,
  ) {
    this.delimiter = delimiter ? delimiter.charCodeAt(0) : -1;
    this.padded = padded;
  }

  /** @throws RowError, about the row after the last that was told */
  push(text: string): void {
    this.pending += text;
    if (this.pending.length >= this.retryAt) this.split(false);
  }

  /** Tells every row that is complete, which `push` may put off after a long one. */
  flush(): void {
    this.split(false);
  }

  /** Tells the row in progress too. */
  end(text = ''): void {
    this.pending += text;
    this.split(true);
  }

  private split(isLast: boolean): void {
    const text = this.pending;
    const { maxColumns, maxCellBytes, maxRowLength } = this.limits;
    const withinLimits = Math.min(maxColumns, maxCellBytes / 3, maxRowLength);
    const mark = this.delimiter < 0 ? '\n' : String.fromCharCode(this.delimiter);
    // Where each is next found. Most rows have no quote, and a search is twice as fast as a loop.
    let [start, quote, lf, cr, delimiter] = [0, -1, -1, -1, -1];
    while (start < text.length) {
      if (quote < start) quote = find(text, '"', start);
      if (lf < start) lf = find(text, '\n', start);
      if (cr < start) cr = find(text, '\r', start);
      const end = Math.min(lf, cr);
      if (end < quote && end + 1 < text.length && end - start < withinLimits) {
        const cells: string[] = [];
        for (let at = start; at <= end; at = delimiter + 1) {
          if (delimiter < at) delimiter = find(text, mark, at);
          cells.push(detached(text.slice(at, Math.min(delimiter, end))));
        }
        this.onRow(cells, NONE, NONE);
        start = lf === end + 1 && cr === end ? end + 2 : end + 1;
      } else {
        const next = this.row(text, start, isLast);
        if (next === UNFINISHED) break;
        start = next;
      }
    }
    this.pending = text.slice(start);
    // An unfinished row is read again from its start. Waiting until it doubles keeps that linear.
    this.retryAt = Math.min(this.pending.length * 2, this.limits.maxRowLength + 2);
  }

  /** Returns where the next row starts. */
  private row(text: string, start: number, isLast: boolean): number {
    const { delimiter, padded, quoted, stray } = this;
    const { maxColumns, maxCellBytes, maxRowLength } = this.limits;
    const { length } = text;
    const cells: string[] = [];
    if (quoted.length > 0) quoted.length = 0;
    if (stray.length > 0) stray.length = 0;

    for (let at = start; ; at++) {
      const from = at;
      const opening = padded ? this.pastPadding(text, at) : at;
      let cell: string;
      if (opening < length && text.charCodeAt(opening) === QUOTE) {
        let closing = text.indexOf('"', opening + 1);
        const first = closing;
        while (closing >= 0 && closing + 1 < length && text.charCodeAt(closing + 1) === QUOTE)
          closing = text.indexOf('"', closing + 2);
        cell = text.slice(opening + 1, closing < 0 ? length : closing);
        if (closing !== first) cell = cell.replaceAll('""', '"');
        if (closing < 0 && isLast) throw new RowError('open_quote', cells.length + 1);
        if (exceeds(cell, maxCellBytes)) throw new RowError('long_quote', cells.length + 1);
        at = closing < 0 ? length : endOfCell(text, closing + 1, delimiter);
        const isClean =
          closing < 0 || at === (padded ? this.pastPadding(text, closing + 1) : closing + 1);
        if (!isClean) cell = `"${cell}${text.slice(closing, at)}`;
        (isClean ? quoted : stray).push(cells.length);
      } else {
        at = endOfCell(text, opening, delimiter);
        cell = text.slice(from, at);
      }
      if (exceeds(cell, maxCellBytes)) throw new RowError('long_cell', cells.length + 1);
      if (cells.push(detached(cell)) > maxColumns) throw new RowError('many_columns', cells.length);
      if (at - start > maxRowLength) throw new RowError('long_row', cells.length);

      const code = at < length ? text.charCodeAt(at) : LF;
      if (code === delimiter) continue;
      if (!isLast && (at === length || (code === CR && at + 1 === length))) return UNFINISHED;
      this.onRow(cells, quoted, stray);
      return code === CR && text.charCodeAt(at + 1) === LF ? at + 2 : at + 1;
    }
  }

  private pastPadding(text: string, from: number): number {
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      // Files that were joined end to end have byte-order marks within them.
      const isPadding = code === SPACE || code === TAB || code === NO_BREAK_SPACE || code === MARK;
      if (!isPadding || code === this.delimiter) break;
    }
    return at;
  }
}

function find(text: string, mark: string, from: number): number {
  const at = text.indexOf(mark, from);
  return at < 0 ? text.length : at;
}

function endOfCell(text: string, from: number, delimiter: number): number {
  let at = from;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === delimiter || code === LF || code === CR) break;
  }
  return at;
}

/** Whether it takes more than so many bytes of UTF-8. */
export function exceeds(text: string, bytes: number): boolean {
  return text.length * 3 > bytes && Buffer.byteLength(text) > bytes;
}
