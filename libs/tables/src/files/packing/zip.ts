import { isUtf8 } from 'node:buffer';
import { crc32, createInflateRaw } from 'node:zlib';
import yauzl from 'yauzl';
import type { Entry, ZipFile } from 'yauzl';
import { CHUNK_BYTES, chunksOf } from '../content.js';
import type { Content, OnProgress } from '../content.js';
import { Unreadable, damaged, tooLarge } from '../faults.js';
import type { ByteSource } from '../sheet.js';
import type { Allowance } from './allowance.js';
import { inflate } from './inflate.js';

const [STORED, DEFLATED] = [0, 8];
const LOCAL_HEADER_BYTES = 30;
const LOCAL_SIGNATURE = 0x04034b50;
const LONGEST_PATH = 1024;

/** What is kept of an entry: not its comment and extra fields, which can be large. */
type Member = Pick<Entry, 'compressionMethod' | 'compressedSize' | 'uncompressedSize' | 'crc32'> & {
  offset: number;
  isEncrypted: boolean;
};

/**
 * The files of a zip. The sizes that they declare are spent at once, so that a bomb is refused
 * before anything is unpacked, and none is then let past the size that it declared.
 */
export async function zipEntries(source: ByteSource, allowance: Allowance): Promise<Content[]> {
  const reader = new SourceReader(source);
  const contents: Content[] = [];
  let packedBytes = 0;
  try {
    const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false };
    const zip: ZipFile = await yauzl.fromRandomAccessReaderPromise(reader, source.size, options);
    allowance.spendEntries(zip.entryCount);
    for await (const entry of zip.eachEntry()) {
      const { compressionMethod, compressedSize, uncompressedSize: size, crc32 } = entry;
      allowance.spendBytes(size);
      packedBytes += compressedSize;
      const member: Member = {
        ...{ compressionMethod, compressedSize, uncompressedSize: size, crc32 },
        offset: entry.relativeOffsetOfLocalHeader,
        isEncrypted: entry.isEncrypted(),
      };
      const file = pathOf(entry);
      if (!file.endsWith('/'))
        contents.push({ file, size, chunks: (onProgress) => unpack(source, member, onProgress) });
    }
  } catch (error) {
    if (error instanceof Unreadable || error === reader.failure) throw error;
    throw damaged('the list of contents that ends a zip or a workbook cannot be read');
  }
  if (packedBytes > source.size) throw damaged('its entries claim more bytes than it has');
  return contents;
}

/** macOS writes names in UTF-8 and does not say so. */
function pathOf({ fileNameRaw: raw, generalPurposeBitFlag: flags, extraFields }: Entry): string {
  const path = isUtf8(raw)
    ? raw.toString()
    : yauzl.getFileNameLowLevel(flags, raw, extraFields, false);
  if (path.length > LONGEST_PATH)
    throw tooLarge(
      'path_too_long',
      `A path in it is past the limit of ${LONGEST_PATH} characters.`,
    );
  return path
    .replaceAll('\\', '/')
    .replace(/^(?:\.?\/)+(?=.)/, '')
    .replace(/\p{Cc}/gu, '\ufffd')
    .normalize();
}

async function* unpack(
  source: ByteSource,
  member: Member,
  onProgress?: OnProgress,
): AsyncGenerator<Buffer> {
  const { compressionMethod: method, uncompressedSize: declared } = member;
  if (member.isEncrypted)
    throw new Unreadable('password_protected', 'It has a password. Zip it again without one.');
  if (method !== STORED && method !== DEFLATED) {
    const message = `It is packed by a method that cannot be read (${method}). Zip it again with Deflate, or use gzip.`;
    throw new Unreadable('unsupported_format', message);
  }
  const header = await source.read(Math.min(member.offset, source.size), LOCAL_HEADER_BYTES);
  if (header.length < LOCAL_HEADER_BYTES || header.readUInt32LE(0) !== LOCAL_SIGNATURE)
    throw damaged('an entry is not where its list of contents says');
  const start = member.offset + header.length + header.readUInt16LE(26) + header.readUInt16LE(28);
  if (start + member.compressedSize > source.size) throw damaged('an entry runs past its end');

  const packed = chunksOf(source, start, member.compressedSize);
  const isStored = method === STORED || member.compressedSize === 0;
  const chunks = isStored ? packed : inflate(packed, createInflateRaw({ chunkSize: CHUNK_BYTES }));
  let [size, checksum] = [0, 0];
  for await (const chunk of chunks) {
    if ((size += chunk.length) > declared) {
      const message = `It unpacks past the limit of ${declared} bytes that it declares for itself.`;
      throw tooLarge('expands_too_much', message);
    }
    checksum = crc32(chunk, checksum);
    onProgress?.(size / declared);
    yield chunk;
  }
  if (size < declared || checksum !== member.crc32) throw damaged('its checksum is wrong');
}

/** The list of contents is read in many small steps, so a window of it is held. */
class SourceReader extends yauzl.RandomAccessReader {
  /** A failure of the source itself, which is no fault of the file. */
  failure?: unknown;
  private window: Buffer = Buffer.alloc(0);
  private start = 0;

  constructor(private readonly source: ByteSource) {
    super();
  }

  override read(
    into: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    this.bytesAt(position, length)
      .then((bytes) => done(null, bytes.copy(into, offset)))
      .catch((error: Error) => done(error));
  }

  private async bytesAt(position: number, length: number): Promise<Buffer> {
    if (position >= this.source.size) return Buffer.alloc(0);
    if (position < this.start || position + length > this.start + this.window.length) {
      this.window = await this.source
        .read(position, Math.max(length, CHUNK_BYTES))
        .catch((error: unknown) => {
          throw (this.failure = error);
        });
      this.start = position;
    }
    return this.window.subarray(position - this.start, position - this.start + length);
  }
}
