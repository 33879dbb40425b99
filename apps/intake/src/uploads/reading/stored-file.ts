import { LRUCache } from 'lru-cache';
import type { ByteSource } from '#tables';

/** A file is stored in parts of this size, so that any range of it can be read cheaply. */
export const PART_BYTES = 2 * 2 ** 20;

export function partObject(folder: string, index: number): string {
  return `${folder}/${index}.part`;
}

export function storedFile(
  { name, bytes: size }: { name: string; bytes: number },
  getPart: (index: number) => Promise<Uint8Array>,
): ByteSource {
  // A workbook is read at several places at once.
  const parts = new LRUCache<number, Uint8Array>({
    max: 4,
    ignoreFetchAbort: true,
    fetchMethod: getPart,
  });
  const read = async (offset: number, length: number): Promise<Buffer> => {
    const end = Math.min(size, offset + length);
    const pieces: Uint8Array[] = [];
    for (let index = Math.floor(offset / PART_BYTES); index * PART_BYTES < end; index++) {
      const start = index * PART_BYTES;
      const part = await parts.forceFetch(index);
      pieces.push(part.subarray(Math.max(0, offset - start), end - start));
    }
    return Buffer.concat(pieces);
  };
  return { name, size, read };
}
