import { randomBytes } from 'node:crypto';
import { crc32, deflateRawSync } from 'node:zlib';

function block(content: Buffer) {
  const data = deflateRawSync(content);
  const head = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex');
  head.writeUInt16LE(head.length + data.length + 7, 16);
  const tail = Buffer.alloc(8);
  tail.writeUInt32LE(crc32(content));
  tail.writeUInt32LE(content.length, 4);
  return Buffer.concat([head, data, tail]);
}

/** With the empty block that ends a BGZF file. */
export function bgzf(content: Buffer, blockBytes = 60_000) {
  const blocks: Buffer[] = [];
  for (let start = 0; start < content.length; start += blockBytes)
    blocks.push(block(content.subarray(start, start + blockBytes)));
  return Buffer.concat([...blocks, block(Buffer.alloc(0))]);
}

/** Uncompressed, with no reference sequence and no read. */
export function bamContent(header: string) {
  const length = Buffer.alloc(4);
  length.writeUInt32LE(Buffer.byteLength(header));
  return Buffer.concat([Buffer.from('BAM\x01'), length, Buffer.from(header), Buffer.alloc(4)]);
}

/** A synthetic BAM file with these @RG IDs, and a checksum that no other has. */
export function bamFile(ids: string[]) {
  const groups = ids.map((id) => `@RG\tID:${id}\tSM:synthetic\n`).join('');
  return bgzf(bamContent(`@HD\tVN:1.6\n${groups}@CO\t${randomBytes(8).toString('hex')}\n`));
}
