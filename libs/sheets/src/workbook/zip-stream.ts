import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import type { Source } from './model.js';

export interface ZipEntry {
  path: string;
  /** It is read to its end before the next entry is asked for. */
  content: Source<string | Buffer>;
}

/** A zip holds local times, so a fixed local time gives the same bytes in every zone. */
const ENTRY_OPTIONS = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true, compressionLevel: 3 };

/**
 * A zip file, made as fast as it is read. No source is started before the first read. Destroying
 * the stream ends the sources, and the stream closes once they have cleaned up.
 */
export function zipStream(entries: Source<ZipEntry>): Readable {
  const zip = new ZipFile();
  let filling: Promise<void> | undefined;
  let current: Readable | undefined;

  const output = new Readable({
    read(): void {
      filling ??= fill().catch((error: Error) => void output.destroy(error));
      zip.outputStream.resume();
    },
    destroy(error, done): void {
      current?.destroy();
      void Promise.resolve(filling).then(() => done(error));
    },
  });

  async function fill(): Promise<void> {
    for await (const { path, content } of entries) {
      if (output.destroyed) return;
      current = Readable.from(content, { objectMode: false });
      zip.addReadStream(current, path, ENTRY_OPTIONS);
      await finished(current);
    }
    zip.end();
  }

  zip.on('error', (error: Error) => output.destroy(error));
  zip.outputStream
    .on('data', (bytes: Buffer) => output.push(bytes) || zip.outputStream.pause())
    .on('end', () => output.push(null));
  return output;
}
