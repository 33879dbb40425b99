import { gunzipSync } from 'node:zlib';

/** `ids` are those of the @RG lines. */
export type BamHeader =
  | { kind: 'bam'; ids: string[] }
  | { kind: 'invalid'; why: string }
  | { kind: 'too_large'; why: string };

/** Of the header's text, and of the part of the file that is read for it. */
const MOST_BYTES = 32 * 2 ** 20;
const MOST_ID_CHARACTERS = 2 ** 20;
const LARGEST_BLOCK = 2 ** 16;
const GZIP_HEADER_BYTES = 12;
const TEXT_START = 8;

const TOO_LARGE: BamHeader = {
  kind: 'too_large',
  why: 'Only 32 MiB of a header, and 1 MiB of @RG IDs, are read.',
};

class NoBam extends Error {}

/** Reads no further into the file than its header's text goes. */
export async function readBamHeader(file: AsyncIterable<Uint8Array>): Promise<BamHeader> {
  const blocks: Buffer[] = [];
  let [packed, unpacked] = [0, 0];
  let end: number | undefined;
  try {
    for await (const block of bgzfBlocks(file)) {
      const content = inflate(block);
      if (content.length > 0) blocks.push(content);
      packed += block.length;
      unpacked += content.length;
      if (unpacked >= TEXT_START) end ??= endOfText(Buffer.concat(blocks));
      if (end && unpacked >= end) return headerOf(Buffer.concat(blocks).subarray(TEXT_START, end));
      if (Math.max(packed, end ?? 0) > MOST_BYTES) return TOO_LARGE;
    }
    throw new NoBam('It ends before a BAM header does.');
  } catch (error) {
    if (error instanceof NoBam) return { kind: 'invalid', why: error.message };
    throw error;
  }
}

async function* bgzfBlocks(file: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for await (const piece of file) {
    // A piece can be far larger than the header, so it is never copied whole.
    for (let start = 0; start < piece.length; start += LARGEST_BLOCK) {
      held = Buffer.concat([held, piece.subarray(start, start + LARGEST_BLOCK)]);
      for (let size = blockSize(held); size <= held.length; size = blockSize(held)) {
        yield held.subarray(0, size);
        held = held.subarray(size);
      }
    }
  }
}

/** A block is a gzip member whose extra field `BC` gives its size. Infinity until that has come. */
function blockSize(bytes: Buffer): number {
  if (bytes.length < GZIP_HEADER_BYTES) return Infinity;
  if (bytes.readUInt16BE(0) !== 0x1f8b) throw new NoBam(otherFormat(bytes));
  const hasExtra = (bytes[3]! & 4) !== 0;
  const end = GZIP_HEADER_BYTES + (hasExtra ? bytes.readUInt16LE(10) : 0);
  if (bytes.length < end) return Infinity;
  for (let at = GZIP_HEADER_BYTES; at + 6 <= end; at += 4 + bytes.readUInt16LE(at + 2))
    if (bytes.toString('latin1', at, at + 2) === 'BC') return bytes.readUInt16LE(at + 4) + 1;
  throw new NoBam('It is compressed with plain gzip, where a BAM file has BGZF blocks.');
}

function otherFormat(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 4);
  if (start === 'CRAM') return 'It is a CRAM file.';
  if (/^@(HD|SQ|RG|PG|CO)\t/.test(start)) return 'It is a SAM file.';
  return 'It is not made of BGZF blocks, as a BAM file is.';
}

function inflate(block: Buffer): Buffer {
  try {
    return gunzipSync(block, { maxOutputLength: LARGEST_BLOCK });
  } catch {
    throw new NoBam('A compressed block of its header is damaged.');
  }
}

function endOfText(start: Buffer): number {
  if (start.toString('latin1', 0, 4) !== 'BAM\x01')
    throw new NoBam('It is compressed as a BAM file is, but holds another format.');
  return TEXT_START + start.readUInt32LE(4);
}

function headerOf(text: Buffer): BamHeader {
  // Writers may pad the text with zeros.
  const padding = text.indexOf(0);
  const lines = text.toString('utf8', 0, padding < 0 ? text.length : padding);
  const ids = new Set<string>();
  let characters = 0;
  for (const [line] of lines.matchAll(/(?<=^|\n)@RG\t[^\r\n]*/g)) {
    const id = /\tID:([^\t]*)/.exec(line)?.[1]?.trim();
    if (!id) throw new NoBam('An @RG line of its header has no ID.');
    characters += id.length;
    if (characters > MOST_ID_CHARACTERS) return TOO_LARGE;
    ids.add(id);
  }
  return { kind: 'bam', ids: [...ids] };
}
