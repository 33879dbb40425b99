import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';

export const MEDIA_TYPES = {
  json: 'application/json; charset=utf-8',
  tsv: 'text/tab-separated-values; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  'tar.gz': 'application/gzip',
};

export interface Download {
  /** Made of the dictionary's names, so it needs no quoting. */
  name: string;
  extension: keyof typeof MEDIA_TYPES;
  content: string | Buffer | Readable;
}

export function sendDownload({ name, extension, content }: Download, reply: FastifyReply): void {
  void reply
    .type(MEDIA_TYPES[extension])
    .header('content-disposition', `attachment; filename=${name}.${extension}`)
    .send(content);
}
