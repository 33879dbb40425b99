const OBJECTS_AHEAD = 3;

/** Yields the results in order while the next few are already being read. */
export async function* readAhead<Item, Result>(
  items: Iterable<Item>,
  read: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const reading: Promise<Result>[] = [];
  for (const item of items) {
    const result = read(item);
    // A failure is met in its turn, and must not count as unhandled until then.
    result.catch(() => undefined);
    if (reading.push(result) > OBJECTS_AHEAD) yield reading.shift()!;
  }
  for (const result of reading) yield result;
}
