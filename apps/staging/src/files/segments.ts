/** Stored blobs are found by it, so it can never change. */
export const SEGMENT_BYTES = 4 * 2 ** 20;

/** A file's bytes: its parts in order, each cut into segments that are one object each. */
export interface Blob {
  id: string;
  project: number;
  size: number;
  md5: string;
  parts: { id: string; size: number }[];
}

/** The bytes of a segment from `start` up to, but without, `end`. */
export interface Slice {
  key: string;
  segmentSize: number;
  start: number;
  end: number;
}

export function blobFolder({ project, id }: Pick<Blob, 'project' | 'id'>): string {
  return `files/${project}/${id}`;
}

export function partFolder(blob: Pick<Blob, 'project' | 'id'>, part: string): string {
  return `${blobFolder(blob)}/${part}`;
}

/** Where the bytes of a blob are, from `start` up to, but without, `end`. */
export function* slicesOf(blob: Blob, start = 0, end = blob.size): Generator<Slice> {
  let offset = 0;
  for (const { id, size } of blob.parts) {
    const stop = Math.min(end - offset, size);
    for (let at = Math.max(start - offset, 0); at < stop;) {
      const index = Math.floor(at / SEGMENT_BYTES);
      const base = index * SEGMENT_BYTES;
      yield {
        key: `${partFolder(blob, id)}/${index}`,
        segmentSize: Math.min(size - base, SEGMENT_BYTES),
        start: at - base,
        end: Math.min(stop - base, SEGMENT_BYTES),
      };
      at = base + SEGMENT_BYTES;
    }
    offset += size;
  }
}
