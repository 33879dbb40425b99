import { createHash } from 'node:crypto';
import type { Hash } from 'node:crypto';
import { open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { misuse } from '../failures.js';
import type { ListedFile } from '../files/input.js';
import type { Session } from '../session.js';

const HASHED_AT_ONCE = 1024 * 1024;

export interface LocalFile extends ListedFile {
  /** As the user would write it. */
  shown: string;
  /** Given by its own name, and not just found in a folder. */
  isNamed: boolean;
}

/** The files given, and all below the folders given, each once. Hidden ones are passed over. */
export async function localFiles(session: Session, given: string[]): Promise<LocalFile[]> {
  const files = new Map<string, LocalFile>();
  const folders = new Set<string>();
  const visit = async (shown: string, isNamed: boolean): Promise<void> => {
    const path = session.path(shown);
    const stats = await stat(path).catch((error: NodeJS.ErrnoException) => {
      if (isNamed || !['ENOENT', 'ELOOP'].includes(error.code!)) throw error;
      session.out.note(`warning: ${shown} is a link that leads to no file.`);
    });
    if (stats?.isDirectory()) {
      // A link can lead back to a folder above it.
      const real = await realpath(path);
      if (folders.has(real)) return;
      folders.add(real);
      for (const name of (await readdir(path)).sort())
        if (!name.startsWith('.')) await visit(join(shown, name), false);
    } else if (stats?.isFile()) {
      const { size, mtimeMs } = stats;
      if (isNamed || !files.has(path)) files.set(path, { path, shown, isNamed, size, mtimeMs });
    } else if (isNamed) throw misuse(`${shown} is neither a file nor a folder.`);
  };
  for (const each of given) await visit(each, true);
  return [...files.values()];
}

/** macOS stores an accent apart from its letter, and a record may name a folder too. */
export function matchingName(path: string): string {
  return basename(path.replaceAll('\\', '/')).normalize('NFC');
}

/** The MD5 of a range of a file, open to more bytes. It reads through one buffer. */
export async function hashOf(
  path: string,
  [start, end]: [number, number],
  onProgress?: (bytes: number) => void,
): Promise<Hash> {
  const hash = createHash('md5');
  const buffer = Buffer.allocUnsafe(Math.min(end - start, HASHED_AT_ONCE));
  const file = await open(path);
  try {
    for (let at = start; at < end;) {
      const { bytesRead } = await file.read(buffer, 0, Math.min(buffer.length, end - at), at);
      if (bytesRead === 0) break;
      hash.update(buffer.subarray(0, bytesRead));
      at += bytesRead;
      onProgress?.(at - start);
    }
  } finally {
    await file.close();
  }
  return hash;
}

export async function md5Of(
  { path, size }: { path: string; size: number },
  onProgress?: (bytes: number) => void,
): Promise<string> {
  return (await hashOf(path, [0, size], onProgress)).digest('hex');
}
