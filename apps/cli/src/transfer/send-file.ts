import { ApiError, payloadOf } from '#client';
import type { AccessionClient, Payload } from '#client';
import { unchangedBytes } from '../files/input.js';
import { inParallel } from './in-parallel.js';
import { hashOf } from './local-files.js';
import type { LocalFile } from './local-files.js';
import type { Meter } from './meter.js';
import { completion, partsAround, partsOf, storedParts, textOf } from './parts.js';
import type { Part, StoredPart } from './parts.js';
import type { RegisteredFile } from './registered-files.js';

export interface Sender {
  client: AccessionClient;
  meter: Meter;
  partSize: number;
  parallel: number;
}

interface Begun {
  /** The file's route, with the id of the upload. */
  path: string;
  parts: Part[];
  stored: Map<number, StoredPart>;
}

/** Returns how many of the bytes the server had from an earlier run. */
export async function sendFile(
  sender: Sender,
  record: RegisteredFile,
  file: LocalFile,
): Promise<number> {
  const { client, meter, partSize, parallel } = sender;
  const begun = file.size > 0 ? await begunUpload(sender, record, file) : undefined;
  if (!begun && file.size <= partSize) {
    const payload = rangeOf(file, 0, file.size, meter);
    await client.text({ method: 'PUT', path: record.route, payload });
    return 0;
  }

  const { path, parts, stored } = begun ?? (await newUpload(sender, record, file));
  let resumed = 0;
  await inParallel(parts, parallel, async ({ number, start, end }) => {
    // A part's ETag is its MD5, so one that was cut from another file is sent again.
    const etag = stored.get(number)?.etag;
    if (etag && etag === (await hashOf(file.path, [start, end])).digest('hex')) {
      resumed += end - start;
      return meter.stream()(end - start);
    }
    const payload = rangeOf(file, start, end, meter);
    await client.text({ method: 'PUT', path: `${path}&partNumber=${number}`, payload });
  });
  const list = completion(parts, storedParts(await client.text({ method: 'GET', path })));
  await client.text({ method: 'POST', path, payload: payloadOf(list, 'application/xml') });
  return resumed;
}

/** The server remembers it, so an upload can go on from any machine. */
async function begunUpload(
  { client, partSize }: Sender,
  { route, upload_id }: RegisteredFile,
  file: LocalFile,
): Promise<Begun | undefined> {
  if (!upload_id) return undefined;
  const path = `${route}?uploadId=${encodeURIComponent(upload_id)}`;
  try {
    const stored = storedParts(await client.text({ method: 'GET', path }));
    const parts = partsAround(stored, file.size, partSize);
    return parts && { path, parts, stored };
  } catch (error) {
    if (error instanceof ApiError && [400, 404].includes(error.problem.status)) return undefined;
    throw error;
  }
}

async function newUpload(
  { client, partSize }: Sender,
  { route }: RegisteredFile,
  file: LocalFile,
): Promise<Begun> {
  const id = textOf('UploadId', await client.text({ method: 'POST', path: `${route}?uploads` }));
  const path = `${route}?uploadId=${encodeURIComponent(id)}`;
  return { path, parts: partsOf(file.size, partSize), stored: new Map() };
}

function rangeOf(file: LocalFile, start: number, end: number, meter: Meter): Payload {
  return {
    size: end - start,
    contentType: 'application/octet-stream',
    open: () => unchangedBytes(file, start, end),
    onProgress: meter.stream(),
  };
}
