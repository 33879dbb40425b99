import { Readable } from 'node:stream';
import { Logger } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { describeError, framesOf } from '#platform';
import { XLSX_MEDIA_TYPE } from '#sheets';

const logger = new Logger('Export');

export const MEDIA_TYPES = {
  json: 'application/json; charset=utf-8',
  tsv: 'text/tab-separated-values; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  'tar.gz': 'application/gzip',
};

const ALL_MEDIA_TYPES = {
  ...MEDIA_TYPES,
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

/**
 * Waits for the first piece, so that a failure until then is an ordinary refusal. A later one
 * breaks the connection, so that a part is never taken for the whole.
 */
export async function started(content: AsyncIterable<string | Buffer>): Promise<Readable> {
  const pieces = content[Symbol.asyncIterator]();
  let next = await pieces.next();
  async function* all(): AsyncGenerator<string | Buffer> {
    for (; !next.done; next = await pieces.next()) yield next.value;
  }
  const report = (error: unknown): void =>
    logger.error(`A reply broke off: ${describeError(error)}`, framesOf(error));
  return Readable.from(all(), { objectMode: false })
    .on('error', report)
    .on('close', () => void pieces.return?.().catch(report));
}
