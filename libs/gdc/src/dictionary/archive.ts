import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32, gunzip } from 'node:zlib';
import tar from 'tar-stream';
import yauzl from 'yauzl';
import { Refusal, invalidInput } from '#contracts';
import { isSchemaFile } from './schema-folder.js';

const MOST_BYTES = 256 * 2 ** 20;

type Members = Map<string, Buffer>;

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;
const isZip = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 2) === 'PK';
// No text holds a zero byte beside these letters.
const isTar = (bytes: Buffer): boolean =>
  /^ustar( {2})?\0/.test(bytes.toString('latin1', 257, 265));

export function isArchive(bytes: Buffer): boolean {
  return isGzip(bytes) || isZip(bytes) || isTar(bytes);
}

/** The YAML and JSON files of a tar, tar.gz or zip archive, by path. */
export async function readArchive(
  bytes: Buffer,
  mostExpansion: number,
): Promise<Record<string, Buffer>> {
  const limit = Math.min(mostExpansion * bytes.length, MOST_BYTES);
  try {
    if (isZip(bytes)) return Object.fromEntries(await readZip(bytes, limit));
    const plain = isGzip(bytes)
      ? await promisify(gunzip)(bytes, { maxOutputLength: limit })
      : bytes;
    return Object.fromEntries(await readTar(plain));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw expandsTooFar(limit);
    throw invalidInput('malformed_archive', [
      { at: 'body', message: `It cannot be read as a tar, tar.gz or zip archive: ${message}` },
    ]);
  }
}

async function readTar(bytes: Buffer): Promise<Members> {
  const members: Members = new Map();
  const extract = tar.extract();
  extract.end(bytes);
  for await (const entry of extract) {
    const { name, type } = entry.header;
    if (type !== 'directory' && isSchemaFile(name)) members.set(name, await buffer(entry));
    else entry.resume();
  }
  return members;
}

async function readZip(bytes: Buffer, limit: number): Promise<Members> {
  const members: Members = new Map();
  const zip = await yauzl.fromBufferPromise(bytes);
  let size = 0;
  for await (const entry of zip.eachEntry()) {
    if (!isSchemaFile(entry.fileName)) continue;
    // yauzl stops at an entry that is larger than it claims to be.
    if ((size += entry.uncompressedSize) > limit) throw expandsTooFar(limit);
    const content = await buffer(await zip.openReadStreamPromise(entry));
    if (crc32(content) !== entry.crc32) throw new Error(`${entry.fileName} is damaged`);
    members.set(entry.fileName, content);
  }
  return members;
}

function expandsTooFar(limit: number): Refusal {
  const message = `The archive expands past its limit of ${limit} bytes, which is a multiple of its own size.`;
  return new Refusal('too_large', 'archive_too_large', message);
}
