import { columnLetters } from '#contracts';
import type { InputFault } from '#contracts';
import type { Sheet } from '#tables';
import { Failure } from '../failures.js';
import { counted } from '../output/text.js';

const MOST_KEPT = 1000;

export function placeOf(
  sheet: Sheet,
  row?: number,
  column?: { index: number; heading: string },
): string {
  const letters = column && `column ${columnLetters(column.index + 1)}`;
  const heading = column?.heading ? ` (${column.heading})` : '';
  return [
    sheet.file,
    sheet.sheet && `sheet ${sheet.sheet}`,
    row && `row ${row}`,
    letters && letters + heading,
  ]
    .filter(Boolean)
    .join(', ');
}

export class Problems {
  readonly warnings = new Set<string>();
  private readonly errors: InputFault[] = [];
  private count = 0;

  error(at: string, message: string): void {
    if (this.count++ < MOST_KEPT) this.errors.push({ at, message });
  }

  warn(at: string, message: string): void {
    this.warnings.add(`${at}: ${message}`);
  }

  stopOnError(): void {
    if (this.count === 0) return;
    const message = `${counted(this.count, 'error')}, so nothing was written.`;
    throw new Failure('data', 'invalid_table', message, { errors: this.errors });
  }
}
