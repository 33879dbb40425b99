import { createReadStream } from 'node:fs';
import { extname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Input } from '../files/input.js';
import type { Session } from '../session.js';
import { localFiles } from '../transfer/local-files.js';

const HEAD_BYTES = 64 * 1024;
const TABLE = /\.(csv|tsv|xlsx|jsonl)(\.gz)?$/i;
const MARKUP = /^[\s\xef\xbb\xbf\xfe\xff]*</;
const BCR_NAMESPACE = /\/bcr\/xml\/|<(\w{1,20}:)?tcga_bcr\b/;

/** The input's path if it is BCR XML. Of a folder that has such and no tables, all of its XML. */
export async function bcrFilesIn(session: Session, input: Input): Promise<string[]> {
  const below = input.isFolder ? await localFiles(session, [input.path]) : [];
  if (below.some(({ path }) => TABLE.test(path))) return [];
  const paths = input.isFolder
    ? below.map(({ path }) => path).filter((path) => extname(path).toLowerCase() === '.xml')
    : [input.path];
  for (const path of paths) {
    // Without its zeros, UTF-16 reads as ASCII.
    const text = (await headOf(path)).toString('latin1').replaceAll('\0', '');
    if (MARKUP.test(text) && BCR_NAMESPACE.test(text)) return paths;
  }
  return [];
}

export function headOf(path: string): Promise<Buffer> {
  return buffer(createReadStream(path, { end: HEAD_BYTES - 1 }));
}
