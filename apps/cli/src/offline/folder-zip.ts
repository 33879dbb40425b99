import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { Payload } from '#client';
import type { ReadOptions } from '#contracts';
import { listed, unchangedBytes } from '../files/input.js';
import type { ListedFile } from '../files/input.js';
import type { Session } from '../session.js';
import { withTables } from './open-tables.js';

type Entries = Map<string, ListedFile>;

/**
 * Nothing here depends on the time or the zone, so a retry sends the same bytes. Entries are not
 * compressed: a wide table of empty cells would pack so well that it passed for a zip bomb.
 */
const ENTRY_OPTIONS = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true, compress: false };

/** Only the files that hold tables, so that nothing else in the folder leaves the machine. */
export async function folderZip(
  session: Session,
  folder: string,
  options: ReadOptions,
): Promise<Payload> {
  const entries: Entries = new Map();
  await withTables(folder, options, async ({ sheets, notes }) => {
    session.out.note(...notes.map(({ message }) => `warning: ${message}`));
    for (const file of new Set(sheets.map((sheet) => sheet.file)))
      entries.set(...(await entryHolding(folder, file)));
  });
  return {
    size: await sizeOf(entries),
    contentType: 'application/zip',
    open: () => zipOf(entries),
  };
}

/** A table's path can lead on into an archive, and its accents can be composed otherwise on disk. */
async function entryHolding(folder: string, table: string): Promise<[string, ListedFile]> {
  const names: string[] = [];
  let path = folder;
  for (const name of table.split('/')) {
    const onDisk = (await readdir(path)).find((each) => each.normalize() === name);
    path = join(path, onDisk ?? name);
    names.push(name);
    if ((await stat(path)).isFile()) break;
  }
  return [names.join('/'), await listed(path)];
}

function sizeOf(entries: Entries): Promise<number> {
  const zip = new ZipFile();
  for (const [name, { size }] of entries)
    zip.addReadStreamLazy(name, { ...ENTRY_OPTIONS, size }, () => undefined);
  return new Promise((resolve) => zip.end(undefined, resolve as () => void));
}

async function* zipOf(entries: Entries): AsyncGenerator<Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error): void => void output.destroy(error);
  let reading: Readable | undefined;
  zip.on('error', fail);
  for (const [name, file] of entries) {
    zip.addReadStreamLazy(name, { ...ENTRY_OPTIONS, size: file.size }, (give) => {
      reading = Readable.from(unchangedBytes(file), { objectMode: false }).on('error', fail);
      give(null, reading);
    });
  }
  zip.end();
  try {
    yield* output;
  } finally {
    reading?.destroy();
  }
}
