import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import {
  byteRange,
  contentDisposition,
  flagParameter,
  gzipStream,
  safeFileName,
  tarStream,
} from '#gdc';
import { Lifetime, sendGdcRefusal, started } from '#platform';
import { MEDIA_TYPES } from '../download.js';
import type { DownloadCall } from './download-calls.js';
import { DownloadsService, nameOf } from './downloads.service.js';
import type { Order } from './downloads.service.js';
import type { FoundFile } from './file-finder.js';

/** A reader that takes nothing for this long loses its connection. */
const STALLED_READER_MS = 300_000;

function attach(
  { fileName, cookie }: DownloadCall,
  usualName: string,
  reply: FastifyReply,
): FastifyReply {
  if (cookie) reply.header('set-cookie', cookie);
  return reply.headers({
    'content-disposition': contentDisposition(safeFileName(fileName, usualName)),
    // Rights end and projects are suspended, so no cache may answer for us.
    'cache-control': 'private, no-cache',
  });
}

/** gdc-client saves archives side by side, so each gets a name of its own. */
function archiveName(extension: string): string {
  const time = new Date().toISOString().replace(/[-:Z]/g, '').replace('T', '_');
  return `gdc_download_${time}.${extension}`;
}

/** Sends files, archives and manifests as the GDC does. */
@Injectable()
export class DataReplies {
  constructor(
    private readonly downloads: DownloadsService,
    private readonly lifetime: Lifetime,
  ) {}

  async data(call: DownloadCall, reply: FastifyReply): Promise<void> {
    const compress = flagParameter(call.given, 'compress');
    const tarfile = flagParameter(call.given, 'tarfile');
    const order = await this.downloads.order(call.caller, call.ids, call.withIndexes);
    const [file, ...more] = order.files;
    const isAlone = more.length + order.annotations.length === 0;
    if (file && isAlone && !compress && !tarfile) await this.file(call, file, reply);
    else await this.archive(call, order, compress || !tarfile, reply);
  }

  async manifest(call: DownloadCall, reply: FastifyReply): Promise<void> {
    const text = await this.downloads.manifest(call.caller, call.ids, call.withIndexes);
    void attach(call, 'gdc_manifest.txt', reply).type(MEDIA_TYPES.tsv).send(text);
  }

  private async file(call: DownloadCall, file: FoundFile, reply: FastifyReply): Promise<void> {
    const { size, md5 } = file.held;
    const etag = `"${md5}"`;
    const { headers } = reply.request;
    const range = byteRange(
      { range: headers.range, ifRange: headers['if-range']?.toString() },
      { size, etag },
    );
    if (range === 'unsatisfiable') {
      const detail = `The range lies outside the file, which has ${size} bytes.`;
      reply.header('content-range', `bytes */${size}`);
      return sendGdcRefusal(416, { detail }, reply.request, reply);
    }
    const body = await this.body(reply, () => this.downloads.bytes(call.caller, file, range));
    if (range)
      reply.status(206).header('content-range', `bytes ${range.start}-${range.end - 1}/${size}`);
    void attach(call, nameOf(file), reply)
      .headers({
        'content-length': range ? range.end - range.start : size,
        'content-md5': md5,
        'accept-ranges': 'bytes',
        etag,
      })
      .type('application/octet-stream')
      .send(body);
  }

  private async archive(
    call: DownloadCall,
    order: Order,
    gzip: boolean,
    reply: FastifyReply,
  ): Promise<void> {
    const body = await this.body(reply, async () => {
      const tar = tarStream(await this.downloads.members(call.caller, order));
      return gzip ? gzipStream(tar) : tar;
    });
    void attach(call, archiveName(gzip ? 'tar.gz' : 'tar'), reply)
      .type(gzip ? MEDIA_TYPES['tar.gz'] : 'application/x-tar')
      .send(body);
  }

  private async body(
    reply: FastifyReply,
    open: () => Promise<AsyncIterable<Uint8Array>>,
  ): Promise<Readable> {
    // A stream even so: with no body at all, Fastify would give the length as 0.
    if (reply.request.method === 'HEAD') return Readable.from([]);
    const body = await started((await open()) as AsyncIterable<Buffer>);
    // A download can take hours, and can be resumed, so a service that stops does not wait for it.
    const cut = (): void => void reply.raw.destroy();
    const { stopping } = this.lifetime;
    stopping.addEventListener('abort', cut);
    body.once('close', () => stopping.removeEventListener('abort', cut));
    reply.raw.setTimeout(STALLED_READER_MS, cut);
    return body;
  }
}
