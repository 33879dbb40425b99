import { Refusal, columnLetters } from '#contracts';
import type { Fault, ReadLimits } from '#contracts';
import type { RowLimits } from '#formats';

const ROW_LENGTH = 2 ** 24;

/** What is wrong, said by code that does not know where. `placed` makes a refusal of it. */
export class Unreadable extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly column?: number,
    readonly kind: 'invalid' | 'too_large' = 'invalid',
  ) {
    super(message);
  }
}

/** Refused by itself, and left out of an archive. */
export class NoTable extends Unreadable {
  constructor(message: string, code = 'unsupported_format') {
    super(code, message);
  }
}

export function tooLarge(code: string, message: string, column?: number): Unreadable {
  return new Unreadable(code, message, column, 'too_large');
}

export function damaged(what: string): Unreadable {
  const message = `The file is damaged or cut short: ${what}. Save or copy it again.`;
  return new Unreadable('damaged_file', message);
}

/** Any other error is given back as it is. `within` is such as `row 7`. */
export function placed(error: unknown, file: string, within?: string): unknown {
  if (!(error instanceof Unreadable)) return error;
  const { kind, code, message, column } = error;
  const at = [file, within, column && `column ${columnLetters(column)}`].filter(Boolean).join(', ');
  return new Refusal(kind, code, at ? `${at}: ${message}` : message, [{ at, message }]);
}

export type Warn = (code: string, message: string) => void;

/** Keeps the first of each code, however often the rows are read. */
export function warnOnce(notes: Fault[]): Warn {
  return (code, message) => {
    if (!notes.some((note) => note.code === code))
      notes.push({ code, severity: 'warning', message });
  };
}

export function rowLimits({ maxColumns, maxCellBytes }: ReadLimits): RowLimits {
  return { maxColumns, maxCellBytes, maxRowLength: Math.max(ROW_LENGTH, maxCellBytes * 2) };
}

export function tooManyColumns({ maxColumns }: RowLimits): Unreadable {
  return tooLarge('too_many_columns', `There are more columns than the limit of ${maxColumns}.`);
}

export function cellTooLarge({ maxCellBytes }: RowLimits, column?: number): Unreadable {
  const message = `A cell is larger than the limit of ${maxCellBytes} bytes.`;
  return tooLarge('cell_too_large', message, column);
}

export function rowTooLarge({ maxRowLength }: RowLimits): Unreadable {
  const message = `A row is longer than the limit of ${maxRowLength} characters.`;
  return tooLarge('row_too_large', message);
}

/** A short piece of a file's text, for a message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
