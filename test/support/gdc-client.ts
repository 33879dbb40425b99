import { request } from 'node:http';
import { md5Of } from './data-files.js';
import type { GdcTenant } from './gdc.js';

/** The requests that gdc-client makes for one file: names in upper case, its own header, no content type. */
export class GdcUpload {
  readonly url: string;
  readonly headers: Record<string, string>;
  uploadId = '';

  constructor(tenant: GdcTenant, id: string) {
    this.url = `${tenant.url}/v0/submission/${`${tenant.program}/${tenant.code}`.toUpperCase()}/files/${id}`;
    this.headers = { 'x-auth-token': tenant.authorization!.split(' ')[1]! };
  }

  async send(method, suffix = '', bytes?: string | Buffer) {
    const body = bytes === undefined ? undefined : Buffer.from(bytes);
    const reply = await fetch(this.url + suffix, { method, headers: this.headers, body });
    return { status: reply.status, text: await reply.text() };
  }

  async start() {
    const reply = await this.send('POST', '?uploads');
    this.uploadId = /<UploadId>(.+)<\/UploadId>/.exec(reply.text)![1]!;
    return reply;
  }

  part(number, bytes) {
    return this.send('PUT', `?uploadId=${this.uploadId}&partNumber=${number}`, bytes);
  }

  async listed() {
    const { text } = await this.send('GET', `?uploadId=${this.uploadId}`);
    const parts = text.matchAll(/<Part><PartNumber>(\d+)<\/PartNumber><ETag>(.+?)<\/ETag>/g);
    return [...parts].map(([, number, etag]) => [Number(number), etag]);
  }

  async complete() {
    const parts = (await this.listed()).map(
      ([number, etag]) => `<Part><PartNumber>${number}</PartNumber><ETag>${etag}</ETag></Part>`,
    );
    const list = `<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`;
    return this.send('POST', `?uploadId=${this.uploadId}`, list);
  }

  /** A PUT that the test writes to, and ends or cuts off. Without a length it is chunked. */
  open(length?: number, suffix = '') {
    const headers = { ...this.headers, ...(length && { 'content-length': length }) };
    const body = request(this.url + suffix, { method: 'PUT', headers, agent: false });
    const status = new Promise((resolve) => {
      body.on('response', (reply) => resolve(reply.resume().statusCode));
      body.on('error', () => resolve('cut off'));
    });
    return { body, status };
  }
}

export const etagOf = (bytes) => `"${md5Of(bytes)}"`;
