import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import tar from 'tar-stream';

export interface ArchiveMember {
  name: string;
  content: string | Buffer;
}

export async function tarGz(members: ArchiveMember[]): Promise<Buffer> {
  const pack = tar.pack();
  for (const { name, content } of members) pack.entry({ name }, content);
  pack.finalize();
  return promisify(gzip)(await buffer(pack));
}
