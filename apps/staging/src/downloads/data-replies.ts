import type { OutgoingHttpHeaders } from 'node:http';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import {
  byteRange,
  contentDisposition,
  flagParameter,
  safeFileName,
  tarGzStream,
  tarStream,
} from '#gdc';
import { sendGdcRefusal } from '#platform';
import { MEDIA_TYPES } from '../download.js';
import type { DownloadCall } from './download-calls.js';
import { DownloadsService, nameOf } from './downloads.service.js';
import type { Order } from './downloads.service.js';
import type { FoundFile } from './file-finder.js';
import { StreamedReplies } from './streamed-replies.js';

function attachment(
  { fileName, cookie }: DownloadCall,
  usualName: string,
  type: string,
): OutgoingHttpHeaders {
  return {
    'content-type': type,
    'content-disposition': contentDisposition(safeFileName(fileName, usualName)),
    // Rights end and projects are suspended, so no cache may answer for us.
    'cache-control': 'private, no-cache',
    ...(cookie && { 'set-cookie': cookie }),
  };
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
    private readonly streams: StreamedReplies,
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
    void reply.headers(attachment(call, 'gdc_manifest.txt', MEDIA_TYPES.tsv)).send(text);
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
    await this.streams.send(call.caller, reply, {
      weight: size,
      open: () => this.downloads.bytes(call.caller, file, range),
      status: range ? 206 : 200,
      headers: {
        ...attachment(call, nameOf(file), 'application/octet-stream'),
        ...(range && { 'content-range': `bytes ${range.start}-${range.end - 1}/${size}` }),
        'content-length': range ? range.end - range.start : size,
        'content-md5': md5,
        'accept-ranges': 'bytes',
        etag,
      },
    });
  }

  private archive(
    call: DownloadCall,
    order: Order,
    gzip: boolean,
    reply: FastifyReply,
  ): Promise<void> {
    return this.streams.send(call.caller, reply, {
      weight: order.files.reduce((sum, { held }) => sum + held.size, 0),
      open: async () => {
        const members = await this.downloads.members(call.caller, order);
        return gzip ? tarGzStream(members) : tarStream(members);
      },
      status: 200,
      headers: gzip
        ? attachment(call, archiveName('tar.gz'), MEDIA_TYPES['tar.gz'])
        : attachment(call, archiveName('tar'), 'application/x-tar'),
    });
  }
}
