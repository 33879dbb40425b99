import { createReadStream } from 'node:fs';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { Refusal } from '#contracts';
import type { ReadLimits } from '#contracts';
import { contentOf } from './content.js';
import { isLitter, openEntries } from './entries.js';
import { openContent } from './open-content.js';
import { openSheets, openWithin } from './open-sheets.js';
import type { ClosableFile } from './open-sheets.js';
import type { TextOptions } from './opening.js';
import { Spool } from './packing/spool.js';
import type { ByteSource } from './sheet.js';

/**
 * Opens a local file, a pipe, or a folder, which is read like a zip of it.
 * @throws Refusal
 */
export async function openPath(
  path: string,
  options: TextOptions,
  limits: ReadLimits,
): Promise<ClosableFile> {
  const name = basename(resolve(path));
  const found = await stat(path).catch(refuseAt(path));
  if (found.isFile()) return openSheets(fileSource(path, name, found.size), options, limits);
  if (!found.isDirectory()) {
    const spool = new Spool();
    const piped = createReadStream(path, { end: limits.maxUploadBytes });
    const content = contentOf(await spool.keep(name, piped).catch(refuseAt(path)));
    return openWithin(content.source!, options, limits, (all) => openContent(content, all), spool);
  }
  const files = await filesIn(path, '', new Set()).catch(refuseAt(path));
  const size = files.reduce((sum, file) => sum + file.size, 0);
  return openWithin({ name, size }, options, limits, (opening) => {
    opening.allowance.spendEntries(files.length);
    return openEntries(files.map(contentOf), (entry) =>
      openContent({ ...entry, isEntry: true }, opening, 1),
    );
  });
}

/** `seen` keeps a link from leading round in a circle. */
async function filesIn(folder: string, prefix: string, seen: Set<string>): Promise<ByteSource[]> {
  const real = await realpath(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  let files: ByteSource[] = [];
  for (const name of (await readdir(folder)).sort().filter((each) => !isLitter(each))) {
    const path = join(folder, name);
    const found = await stat(path);
    if (found.isFile()) files.push(fileSource(path, prefix + name.normalize(), found.size));
    else if (found.isDirectory())
      files = files.concat(await filesIn(path, `${prefix}${name.normalize()}/`, seen));
  }
  return files;
}

/** It is opened for each read, so that a folder of any size holds no descriptors. */
function fileSource(path: string, name: string, size: number): ByteSource {
  const read = async (offset: number, length: number): Promise<Buffer> => {
    const handle = await open(path);
    try {
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - offset)));
      for (let at = 0; at < bytes.length;) {
        const { bytesRead } = await handle.read(bytes, at, bytes.length - at, offset + at);
        if (bytesRead === 0)
          throw new Refusal('conflict', 'file_changed', `${path} changed while it was read.`);
        at += bytesRead;
      }
      return bytes;
    } finally {
      await handle.close();
    }
  };
  return { name, size, read: (offset, length) => read(offset, length).catch(refuseAt(path)) };
}

function refuseAt(given: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    const { code, syscall, path = given } = error;
    if (!syscall) throw error;
    if (code === 'ENOENT' || code === 'ENOTDIR')
      throw new Refusal('not_found', 'not_found', `There is no file or folder ${path}.`);
    throw new Refusal('invalid', 'unreadable_file', `${path} cannot be read (${code}).`);
  };
}
