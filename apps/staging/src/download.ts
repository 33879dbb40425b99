import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { XLSX_MEDIA_TYPE } from '#sheets';

export const MEDIA_TYPES = {
  json: 'application/json; charset=utf-8',
  tsv: 'text/tab-separated-values; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  'tar.gz': 'application/gzip',
};

const ALL_MEDIA_TYPES = {
  ...MEDIA_TYPES,
  bed: 'text/plain; charset=utf-8',
  jsonl: 'application/x-ndjson',
  xlsx: XLSX_MEDIA_TYPE,
  zip: 'application/zip',
};

export function mediaTypesOf(...extensions: Download['extension'][]): string[] {
  return extensions.map((extension) => ALL_MEDIA_TYPES[extension]);
}

export interface Download {
  /** Made of the names of dictionaries and projects, so it needs no quoting. */
  name: string;
  extension: keyof typeof ALL_MEDIA_TYPES;
  content: string | Buffer | Readable;
}

export function sendDownload({ name, extension, content }: Download, reply: FastifyReply): void {
  void reply
    .type(ALL_MEDIA_TYPES[extension])
    .header('content-disposition', `attachment; filename=${name}.${extension}`)
    .send(content);
}
