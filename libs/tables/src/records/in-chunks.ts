import type { Operation } from '#contracts';

// A row can have 20,000 cells, and a cell a megabyte. Neither may make a chunk too large to check.
const MOST_CHARACTERS = 3_000_000;
const CHARACTERS_PER_CELL = 6;
const CHARACTERS_PER_FAULT = 300;

/** The same operations always give the same chunks, in whatever batches they come. */
export async function* inChunks(
  batches: AsyncIterable<Operation[]>,
  mostOperations: number,
  skipped = 0,
): AsyncGenerator<Operation[]> {
  let held: Operation[] = [];
  let characters = 0;
  const take = (): Operation[] => {
    const chunk = held;
    [held, characters] = [[], 0];
    return chunk;
  };
  let passed = 0;
  for await (const operations of batches) {
    for (const operation of operations) {
      if (passed++ < skipped) continue;
      characters += sizeOf(operation);
      if (held.push(operation) >= mostOperations || characters >= MOST_CHARACTERS) yield take();
    }
  }
  if (held.length > 0) yield take();
}

function sizeOf({ values, faults }: Operation): number {
  let size = values.length * CHARACTERS_PER_CELL + (faults?.length ?? 0) * CHARACTERS_PER_FAULT;
  for (const value of values) {
    if (typeof value === 'string') size += value.length;
    else if (typeof value === 'object') size += JSON.stringify(value).length;
  }
  return size;
}
