import type { RowLimits } from '#formats';
import type { OnProgress } from '../content.js';
import { placed, rowTooLarge } from '../faults.js';
import type { TextFile } from '../text/text-file.js';

export interface Lines {
  /** The number of the first, from 1. */
  first: number;
  lines: string[];
}

/** The whole lines of each piece, whatever ends them. */
export async function* linesOf(
  text: TextFile,
  limits: RowLimits,
  onProgress?: OnProgress,
): AsyncGenerator<Lines> {
  let [first, unfinished, endedInReturn] = [1, '', false];
  try {
    for await (const piece of text.pieces(onProgress)) {
      const rest = endedInReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
      const lines = rest.split(rest.includes('\r') ? /\r\n?|\n/ : '\n');
      endedInReturn = piece.endsWith('\r');
      lines[0] = unfinished + lines[0]!;
      if (lines[0].length > limits.maxRowLength) throw rowTooLarge(limits);
      unfinished = lines.pop()!;
      yield { first, lines };
      first += lines.length;
    }
  } catch (error) {
    throw placed(error, text.file, `line ${first}`);
  }
  yield { first, lines: [unfinished] };
}
