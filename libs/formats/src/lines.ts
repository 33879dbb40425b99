const LINE_FEED = 0x0a;

/** The lines at the given ascending indexes, with their line ends. */
export function pickLines(bytes: Buffer, indexes: number[]): Buffer {
  const picked: Buffer[] = [];
  let start = 0;
  let line = 0;
  for (const index of indexes) {
    for (; line < index; line++) start = endOfLine(bytes, start);
    picked.push(bytes.subarray(start, endOfLine(bytes, start)));
  }
  return Buffer.concat(picked);
}

function endOfLine(bytes: Buffer, start: number): number {
  const lineFeed = bytes.indexOf(LINE_FEED, start);
  if (lineFeed < 0) throw new RangeError('Asked for a line past the last one');
  return lineFeed + 1;
}

/** Yields the whole lines of each piece together: one await per line would cost more than parsing. */
export async function* lineBatches(source: AsyncIterable<Uint8Array>): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  let unfinished = '';
  for await (const piece of source) {
    const lines = (unfinished + decoder.decode(piece, { stream: true })).split('\n');
    unfinished = lines.pop() ?? '';
    yield lines;
  }
  if (unfinished) throw new Error('The stream ended in the middle of a line');
}
