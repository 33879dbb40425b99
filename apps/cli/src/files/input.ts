import { constants, createReadStream, createWriteStream, openSync } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Payload } from '#client';
import { Failure } from '../failures.js';
import type { Session } from '../session.js';

const PIECE_BYTES = 256 * 1024;

/** A file or a folder that can be read more than once. */
export interface Input {
  path: string;
  name: string;
  isFolder: boolean;
}

export interface ListedFile {
  path: string;
  size: number;
  mtimeMs: number;
}

/** Standard input, named as `-`, and pipes are copied first: a retry has to read them again. */
export async function inputAt(session: Session, given: string): Promise<Input> {
  const path = session.path(given);
  const stats = given === '-' ? undefined : await stat(path);
  if (stats?.isFile() || stats?.isDirectory()) {
    await access(path, constants.R_OK);
    return { path, name: basename(path), isFolder: stats.isDirectory() };
  }
  const name = stats ? basename(path) : 'stdin';
  const copy = session.scratch.file(name);
  await pipeline(
    stats ? createReadStream(path) : session.around.stdin,
    createWriteStream(copy, { fd: openSync(copy, 'wx') }),
  );
  return { path: copy, name, isFolder: false };
}

export async function listed(path: string): Promise<ListedFile> {
  const { size, mtimeMs } = await stat(path);
  return { path, size, mtimeMs };
}

export async function filePayload(
  path: string,
  contentType = 'application/octet-stream',
): Promise<Payload> {
  const file = await listed(path);
  return { size: file.size, contentType, open: () => unchangedBytes(file) };
}

/** Holds the last piece back until the file is known not to have changed, so that no mixture arrives whole. */
export async function* unchangedBytes(
  file: ListedFile,
  start = 0,
  end = file.size,
): AsyncGenerator<Buffer> {
  let held: Buffer | undefined;
  if (end > start) {
    const range = { start, end: end - 1, highWaterMark: Math.min(end - start, PIECE_BYTES) };
    for await (const piece of createReadStream(file.path, range)) {
      if (held) yield held;
      held = piece as Buffer;
    }
  }
  const now = await listed(file.path);
  if (now.size !== file.size || now.mtimeMs !== file.mtimeMs) {
    const message = `${file.path} changed while it was being sent. Send it again when it is complete.`;
    throw new Failure('usage', 'file_changed', message);
  }
  if (held) yield held;
}
