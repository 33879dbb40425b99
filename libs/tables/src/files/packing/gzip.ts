import { createGunzip } from 'node:zlib';
import { CHUNK_BYTES } from '../content.js';
import type { Content, OnProgress } from '../content.js';
import type { Allowance } from './allowance.js';
import { inflate } from './inflate.js';

const USUAL_EXPANSION = 5;

export function gunzipped(packed: Content, allowance: Allowance): Content {
  const meter = allowance.meter();
  let isMeasured = false;

  async function* unpack(mayMeasure: boolean, onProgress?: OnProgress): AsyncGenerator<Buffer> {
    const inflater = createGunzip({ chunkSize: CHUNK_BYTES });
    let size = 0;
    for await (const chunk of inflate(packed.chunks(onProgress), inflater)) {
      meter((size += chunk.length));
      // Holding each start of it to the limit too refuses a bomb of any size as soon as a small one.
      allowance.check(size, inflater.bytesWritten);
      // Unpacking alone is quick, so a likely bomb is run to its end before any more is parsed.
      if (mayMeasure && !isMeasured && size > inflater.bytesWritten * allowance.expansion) {
        const whole = unpack(false);
        while (!(await whole.next()).done);
      }
      yield chunk;
    }
    isMeasured = true;
  }

  return {
    file: packed.file,
    isEntry: packed.isEntry,
    size: packed.size * USUAL_EXPANSION,
    chunks: (onProgress) => unpack(true, onProgress),
  };
}
