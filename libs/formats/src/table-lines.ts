import { invalidInput } from '#contracts';
import type { Refusal } from '#contracts';

const LINE_END = /\r\n|\r|\n/g;

/** Within the cells at those indexes. */
export function lineEndsIn(cells: string[], indexes: number[]): number {
  return indexes.reduce((sum, index) => sum + (cells[index]!.match(LINE_END)?.length ?? 0), 0);
}

export function unclosedQuote(line: number): Refusal {
  const message = 'A quoted cell is not closed properly.';
  return invalidInput('malformed_csv', [{ at: `line ${line}`, message }]);
}
