import { createHash } from 'node:crypto';
import { parentPort } from 'node:worker_threads';

// It hashes each segment and hands it back. Null asks for the digest.
const hash = createHash('md5');
parentPort!.on('message', (segment: Uint8Array<ArrayBuffer> | null) => {
  if (!segment) return parentPort!.postMessage(hash.digest('hex'));
  hash.update(segment);
  parentPort!.postMessage(segment, [segment.buffer]);
});
