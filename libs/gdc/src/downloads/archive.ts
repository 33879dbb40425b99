import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import tar from 'tar-stream';

const COMPRESSED = /\.(bam|bcf|bgz|bz2|cram|gz|jpe?g|png|svs|tgz|xz|zip|zst)$/i;

export interface StreamedMember {
  name: string;
  size: number;
  /** Called when the member's turn comes. */
  read: () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export function textMember(name: string, text: string): StreamedMember {
  const bytes = Buffer.from(text);
  return { name, size: bytes.length, read: () => [bytes] };
}

/** Reads no faster than it is read. A member that fails, or is not of its size, fails the whole. */
export async function* tarStream(members: StreamedMember[]): AsyncGenerator<Buffer> {
  const pack = tar.pack();
  const fill = async (): Promise<void> => {
    for (const { name, size, read } of members)
      await pipeline(Readable.from(read(), { objectMode: false }), pack.entry({ name, size }));
    pack.finalize();
  };
  fill().catch((error: Error) => pack.destroy(error));
  yield* pack as AsyncIterable<unknown> as AsyncIterable<Buffer>;
}

/** Where most bytes are compressed already it only stores them, since deflating is slow and gains nothing. */
export async function* tarGzStream(members: StreamedMember[]): AsyncGenerator<Buffer> {
  const balance = members.reduce(
    (sum, { name, size }) => sum + (COMPRESSED.test(name) ? size : -size),
    0,
  );
  const level = balance > 0 ? constants.Z_NO_COMPRESSION : constants.Z_BEST_SPEED;
  const gzip = createGzip({ level, chunkSize: 256 * 1024 });
  // A failure reaches the reader through the stream.
  pipeline(tarStream(members), gzip).catch(() => undefined);
  yield* gzip as AsyncIterable<Buffer>;
}
