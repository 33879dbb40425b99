import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const BYTES_PER_COLLECTION = 2 * 1024 * 1024;

let collect: ((options: { type: 'minor' }) => void) | undefined;
let passed = 0;

/**
 * Call it for each buffer of a long stream. Streaming makes few objects, so V8 seldom collects the
 * young ones, and frees the buffers by marking the whole heap for every 40 MiB or so. That costs
 * more than the streaming. Collecting the young ones in time costs next to nothing.
 */
export function notePassingBytes(bytes: number): void {
  if ((passed += bytes) < BYTES_PER_COLLECTION) return;
  passed = 0;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as NonNullable<typeof collect>;
  }
  collect({ type: 'minor' });
}
