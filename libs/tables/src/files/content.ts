import type { ByteSource } from './sheet.js';

export type OnProgress = (share: number) => void;

/** The bytes of a file, wherever it lies: by itself, in an archive, or compressed. */
export interface Content {
  /** Its name, or its path within an archive. */
  file: string;
  /** It lies in an archive or a folder, so the paths of what it holds start with its own. */
  isEntry?: boolean;
  /** Unpacked bytes, or the best guess. */
  size: number;
  /** Where it can be read in any order. */
  source?: ByteSource;
  /** Every call starts again. */
  chunks(onProgress?: OnProgress): AsyncIterable<Buffer>;
}

/** Small enough that what is made of one dies young. */
export const CHUNK_BYTES = 2 ** 16;
const READ_BYTES = 2 ** 19;

export function bufferSource(name: string, bytes: Uint8Array): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    name,
    size: buffer.length,
    read: (offset, length) => Promise.resolve(buffer.subarray(offset, offset + length)),
  };
}

export function contentOf(source: ByteSource): Content {
  return {
    file: source.name,
    size: source.size,
    source,
    chunks: (onProgress) => chunksOf(source, 0, source.size, onProgress),
  };
}

export async function* chunksOf(
  source: ByteSource,
  start: number,
  length: number,
  onProgress?: OnProgress,
): AsyncGenerator<Buffer> {
  for (let done = 0; done < length;) {
    const bytes = await source.read(start + done, Math.min(READ_BYTES, length - done));
    if (bytes.length === 0) return;
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      const chunk = bytes.subarray(at, at + CHUNK_BYTES);
      done += chunk.length;
      onProgress?.(done / length);
      yield chunk;
    }
  }
}

/** At most the first `length` bytes. */
export async function headOf(content: Content, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of content.chunks()) {
    chunks.push(chunk);
    if ((size += chunk.length) >= length) break;
  }
  return Buffer.concat(chunks, Math.min(size, length));
}

/** `2021/samples.v2.csv.gz` is `samples.v2`. */
export function tableName(file: string): string {
  return file
    .replace(/^.*[/\\]/s, '')
    .replace(/(?<=.)\.(?:gz|gzip|bgz)$/i, '')
    .replace(/(?<=.)(?:\.(?:csv|tsv|tab|psv|txt|dat|jsonl?|ndjson|xls[xm]?)){1,3}$/i, '');
}
