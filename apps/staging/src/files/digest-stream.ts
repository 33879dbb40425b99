import { startMd5 } from './md5.js';
import { SEGMENT_BYTES } from './segments.js';

const SEGMENTS_AHEAD = 3;
/** Past this many streams they overlap one another, and each holds a single segment. */
const STREAMS_THAT_RUN_AHEAD = 4;
const MOST_SPARE_BUFFERS = SEGMENTS_AHEAD + 1;

// Used again, since the pages of a fresh buffer cost more than the copy into them.
const spare: ArrayBuffer[] = [];
let streams = 0;

export interface Digest {
  size: number;
  md5: string;
}

/**
 * Cuts a stream into segments and hashes them. While one is filled, those before it are hashed
 * and given to `keep`, which must be done with each when it resolves. Nothing runs on after the end.
 */
export async function digestStream(
  pieces: AsyncIterable<Uint8Array>,
  expectedBytes: number,
  keep?: (segment: Uint8Array, index: number) => Promise<void>,
): Promise<Digest> {
  const md5 = startMd5(expectedBytes);
  const underway: Promise<void>[] = [];
  const pass = async (segment: Uint8Array, index: number): Promise<void> => {
    const hashed = await md5.update(segment);
    await keep?.(hashed, index);
    if (spare.length < MOST_SPARE_BUFFERS) spare.push(hashed.buffer as ArrayBuffer);
  };
  let [size, index] = [0, 0];
  streams++;
  try {
    for await (const segment of segmentsOf(pieces)) {
      size += segment.length;
      underway.push(pass(segment, index++));
      // A failure is met in its turn, and must not count as unhandled until then.
      underway.at(-1)!.catch(() => undefined);
      const ahead = streams > STREAMS_THAT_RUN_AHEAD ? 0 : SEGMENTS_AHEAD;
      while (underway.length > ahead) await underway.shift();
    }
    await Promise.all(underway);
    return { size, md5: await md5.digest() };
  } finally {
    await Promise.allSettled(underway);
    md5.close();
    streams--;
  }
}

async function* segmentsOf(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let segment: Uint8Array | undefined;
  let filled = 0;
  for await (const piece of pieces) {
    for (let taken = 0; taken < piece.length;) {
      segment ??= new Uint8Array(spare.pop() ?? Buffer.allocUnsafeSlow(SEGMENT_BYTES).buffer);
      const bytes = piece.subarray(taken, taken + SEGMENT_BYTES - filled);
      segment.set(bytes, filled);
      taken += bytes.length;
      filled += bytes.length;
      if (filled < SEGMENT_BYTES) continue;
      yield segment;
      [segment, filled] = [undefined, 0];
    }
  }
  if (segment) yield segment.subarray(0, filled);
}
