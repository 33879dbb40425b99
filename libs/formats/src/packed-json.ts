import { promisify } from 'node:util';
import { gunzip, gzip, gzipSync } from 'node:zlib';

// The fastest level already shrinks repetitive JSON several times.
const OPTIONS = { level: 1, chunkSize: 256 * 1024 };
// Below this, waiting for a thread takes longer than the work.
const LEAST_BYTES_FOR_THREAD = 64 * 1024;

export function packJsonSync(value: unknown): Buffer {
  return gzipSync(JSON.stringify(value), OPTIONS);
}

export async function packJson(value: unknown): Promise<Buffer> {
  const text = JSON.stringify(value);
  return text.length < LEAST_BYTES_FOR_THREAD
    ? gzipSync(text, { level: 1 })
    : promisify(gzip)(text, OPTIONS);
}

/** The JSON as UTF-8. */
export function unpackJson(packed: Uint8Array): Promise<Buffer> {
  return promisify(gunzip)(packed, { chunkSize: OPTIONS.chunkSize });
}

export function unpackedSize(packed: Buffer): number {
  return packed.readUInt32LE(packed.length - 4);
}
