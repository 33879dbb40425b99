import type { ObjectStore } from '#platform';
import { PART_BYTES, partObject } from './reading/stored-file.js';

/** One part is written while the next arrives. Nothing is still being written when it ends. */
export async function storeInParts(
  objects: ObjectStore,
  folder: string,
  pieces: AsyncIterable<Buffer>,
  onPiece: (piece: Buffer) => void,
): Promise<void> {
  let held: Buffer[] = [];
  let [size, index] = [0, 0];
  let writing: Promise<void> | undefined;
  const write = async (): Promise<void> => {
    const all = Buffer.concat(held, size);
    held = [Buffer.from(all.subarray(PART_BYTES))];
    size = held[0]!.length;
    await writing;
    writing = objects.put(partObject(folder, index++), all.subarray(0, PART_BYTES));
    writing.catch(() => undefined);
  };
  try {
    for await (const piece of pieces) {
      onPiece(piece);
      held.push(piece);
      size += piece.length;
      while (size >= PART_BYTES) await write();
    }
    if (size > 0) await write();
  } finally {
    await writing;
  }
}
