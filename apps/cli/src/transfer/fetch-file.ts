import { createHash } from 'node:crypto';
import type { Hash } from 'node:crypto';
import { constants } from 'node:fs';
import { link, open, rename, rm } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { Unreachable, pauseMs } from '#client';
import type { AccessionClient } from '#client';
import { Failure } from '../failures.js';
import { hashOf } from './local-files.js';
import type { RemoteFile } from './remote-files.js';

export interface Fetching {
  client: AccessionClient;
  file: RemoteFile;
  path: string;
  mayOverwrite: boolean;
  retrySeconds: number;
  onProgress: (bytes: number) => void;
}

/** The bytes that have come, which are those of the partial file. */
interface Received {
  size: number;
  hash: Hash;
}

/** Gives the file its name only once its checksum is right. Returns how many bytes were there already. */
export async function fetchFile(job: Fetching): Promise<number> {
  const { file, path } = job;
  // Named by the checksum, so that it is never continued with another file's bytes.
  const partial = `${path}.${file.md5.slice(0, 8)}.partial`;
  const handle = await open(partial, constants.O_RDWR | constants.O_CREAT | constants.O_NOFOLLOW);
  let kept: number;
  try {
    kept = (await handle.stat()).size;
    if (kept > file.size || !(await completes(job, handle, partial, kept))) {
      await handle.truncate(0);
      // The fault may lie in what an earlier run left.
      if (kept === 0 || !(await completes(job, handle, partial, 0))) {
        await handle.truncate(0);
        const message = `What the server sent does not have the MD5 ${file.md5}, so it was not kept.`;
        throw new Failure('fault', 'wrong_checksum', message);
      }
      kept = 0;
    }
    await handle.sync();
  } catch (error) {
    if ((await handle.stat()).size === 0) await rm(partial, { force: true });
    throw error;
  } finally {
    await handle.close();
  }
  await (job.mayOverwrite ? rename(partial, path) : renameUnlessTaken(partial, path));
  return kept;
}

/** Asks for the rest again each time that the reply breaks off, for as long as it gets further. */
async function completes(
  job: Fetching,
  handle: FileHandle,
  partial: string,
  kept: number,
): Promise<boolean> {
  const { client, file, retrySeconds, onProgress } = job;
  const received = { size: kept, hash: await hashOf(partial, [0, kept], onProgress) };
  let furthest = { size: kept, at: Date.now(), failures: 0 };
  while (received.size < file.size) {
    const headers = received.size > 0 ? { range: `bytes=${received.size}-` } : undefined;
    const reply = await client.stream({ method: 'GET', path: file.route, headers });
    // A proxy may answer a range with the whole.
    if (!reply.headers['content-range'])
      Object.assign(received, { size: 0, hash: createHash('md5') });
    try {
      await store(job, reply.bytes, handle, received);
      break;
    } catch (error) {
      reply.cancel();
      if (!(error instanceof Unreachable)) throw error;
      if (received.size > furthest.size)
        furthest = { size: received.size, at: Date.now(), failures: 0 };
      const pause = pauseMs(++furthest.failures);
      if (Date.now() + pause > furthest.at + 1000 * retrySeconds) throw error;
      await setTimeout(pause);
    }
  }
  return received.size === file.size && received.hash.digest('hex') === file.md5;
}

/** It writes by position, so two runs at once write the same bytes to the same places. */
async function store(
  { file, onProgress }: Fetching,
  bytes: AsyncIterable<Buffer>,
  handle: FileHandle,
  received: Received,
): Promise<void> {
  for await (const piece of bytes) {
    received.hash.update(piece);
    const start = received.size;
    if ((received.size += piece.length) > file.size) return;
    for (let done = 0; done < piece.length;)
      done += (await handle.write(piece, done, piece.length - done, start + done)).bytesWritten;
    onProgress(received.size);
  }
}

/** A link fails if the name was taken meanwhile. Not every file system has links. */
async function renameUnlessTaken(partial: string, path: string): Promise<void> {
  try {
    await link(partial, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') return rename(partial, path);
    throw new Failure('usage', 'name_taken', 'Another file took this name during the download.');
  }
  await rm(partial, { force: true });
}
