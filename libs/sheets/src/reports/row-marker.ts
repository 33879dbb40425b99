import { columnLetters } from '#contracts';
import type { Finding, Severity } from '#contracts';
import { textOf } from '#tables';
import type { Row } from '#tables';
import { clipped, EXCEL_LIMITS } from '../workbook/index.js';
import type { CellValue, StyledCell, WorkbookCell } from '../workbook/index.js';
import { addTo } from './multimap.js';
import { PROBLEMS_HEADING } from './sheet-layout.js';
import type { SheetLayout } from './sheet-layout.js';

/** Stands for what the copy lacks. An upload refuses it, so that nothing is lost unseen. */
export const NOT_COPIED = { kind: 'error', text: '#VALUE!', problem: '' } as const;

/** Excel slows with every note. */
export const MOST_NOTES = 2000;

export class NoteBudget {
  private wanted = 0;

  get isExceeded(): boolean {
    return this.wanted > MOST_NOTES;
  }

  noteFor(findings: Finding[]): string | undefined {
    this.wanted++;
    return this.isExceeded ? undefined : findings.map(({ message }) => message).join('\n');
  }
}

/** Copies the rows of one sheet, with their findings shown on them. */
export class RowMarker {
  constructor(
    private readonly layout: SheetLayout,
    private readonly notes: NoteBudget,
  ) {}

  mark(row: Row, given: Finding[] = []): WorkbookCell[] {
    const { problems, copy } = this.layout;
    const isHeader = this.isHeader(row);
    const values = row.cells.map(isHeader ? textOf : copy);
    if (problems < values.length) values[problems] = '';
    const findings = [...given, ...dropLongTexts(values)];
    if (findings.length === 0 && !isHeader) return values;

    const byColumn = new Map<number | undefined, Finding[]>();
    for (const finding of findings) addTo(byColumn, this.indexOf(finding), finding);
    const ofRow = byColumn.get(undefined);
    const rowLook = isHeader ? 'header' : ofRow && (`${worst(ofRow)}_row` as const);
    const cells = Array.from(this.layout.columns, (_, index): WorkbookCell => {
      const [value, own] = [values[index], byColumn.get(index)];
      if (own) return { value, look: worst(own), note: this.notes.noteFor(own) };
      return rowLook && index < values.length ? { value, look: rowLook } : value;
    });
    cells[problems] = isHeader ? this.headingCell(ofRow) : messagesCell(findings);
    return cells;
  }

  /** A repeat of the header has to stay one, or it would be read as a record. */
  private isHeader({ cells }: Row): boolean {
    const headings = this.layout.header?.cells;
    return (
      headings?.every((heading, index) => textOf(cells[index]).trim() === textOf(heading).trim()) ??
      false
    );
  }

  private indexOf({ column = 0 }: Finding): number | undefined {
    const { columns, problems } = this.layout;
    return column > 0 && column <= columns.length && column - 1 !== problems
      ? column - 1
      : undefined;
  }

  /** It has to keep its heading, so what is wrong with the header as a whole goes in its note. */
  private headingCell(findings: Finding[] | undefined): StyledCell {
    if (!findings) return { value: PROBLEMS_HEADING, look: 'header' };
    return { value: PROBLEMS_HEADING, look: worst(findings), note: this.notes.noteFor(findings) };
  }
}

function messagesCell(findings: Finding[]): StyledCell {
  const messages = findings.map(({ column, severity, message }) => {
    const label = [column && columnLetters(column), severity === 'warning' && '(warning)'];
    const prefix = label.filter(Boolean).join(' ');
    return prefix ? `${prefix}: ${message}` : message;
  });
  const value = clipped(messages.join(' | '), EXCEL_LIMITS.cellCharacters);
  return { value, look: worst(findings) };
}

function worst(findings: Finding[]): Severity {
  return findings.some(({ severity }) => severity === 'error') ? 'error' : 'warning';
}

/** Takes out what no cell can hold, and says so. */
function dropLongTexts(values: CellValue[]): Finding[] {
  const findings: Finding[] = [];
  values.forEach((value, index) => {
    const text = typeof value === 'object' ? value?.text : value;
    if (typeof text !== 'string' || text.length <= EXCEL_LIMITS.cellCharacters) return;
    values[index] = NOT_COPIED;
    const message = `This value has ${text.length} characters, which is more than a cell can hold. Correct the original file instead.`;
    findings.push({ code: 'not_copied', severity: 'error', column: index + 1, message });
  });
  return findings;
}
