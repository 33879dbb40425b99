import { Readable, pipeline } from 'node:stream';
import type { Transform } from 'node:stream';
import { damaged } from '../faults.js';

/** Passes the chunks through one of zlib's streams, no faster than they are taken. */
export async function* inflate(
  packed: AsyncIterable<Buffer>,
  inflater: Transform,
): AsyncGenerator<Buffer> {
  // Any failure also destroys the inflater, and so is thrown below.
  pipeline(Readable.from(packed, { highWaterMark: 1 }), inflater, () => {});
  try {
    yield* inflater as AsyncIterable<Buffer>;
  } catch (error) {
    const isOfZlib = String((error as NodeJS.ErrnoException).code).startsWith('Z_');
    throw isOfZlib ? damaged(`it cannot be unpacked (${(error as Error).message})`) : error;
  }
}
