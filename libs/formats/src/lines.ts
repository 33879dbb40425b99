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
