import { request as plainRequest } from 'node:http';
import type { ClientRequest, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { request as secureRequest } from 'node:https';
import { Unreachable } from './errors.js';

const CONNECT_MS = 15_000;
/** Of silence, not of the whole request: a large upload takes as long as it needs. */
const SILENCE_MS = 300_000;
const TLS_FAULT = /CERT|TLS|SSL|EPROTO|UNABLE_TO_/;
const REASONS: Record<string, string> = {
  ECONNREFUSED: 'nothing listens there',
  ENOTFOUND: 'there is no such host',
  ECONNRESET: 'the connection was lost',
  EPIPE: 'the connection was lost',
};

/** A request's body, which can be read again for each attempt. */
export interface Payload {
  size: number;
  contentType: string;
  /** Must give the same bytes every time. */
  open(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  onProgress?(bytesSent: number): void;
}

export interface Outgoing {
  method: string;
  url: URL;
  headers: OutgoingHttpHeaders;
  payload?: Payload;
}

export function payloadOf(text: string, contentType: string): Payload {
  const bytes = Buffer.from(text);
  return { size: bytes.length, contentType, open: () => [bytes] };
}

/**
 * One attempt at a request. It is on node:http because fetch keeps a streamed body in memory.
 * @throws Unreachable, or whatever the payload throws
 */
export function exchange({ method, url, headers, payload }: Outgoing): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const isSecure = url.protocol === 'https:';
    const described = payload && {
      'content-type': payload.contentType,
      'content-length': payload.size,
    };
    const request = (isSecure ? secureRequest : plainRequest)(url, {
      method,
      headers: { ...headers, ...described },
      timeout: CONNECT_MS,
    });
    let isConnected = false;
    request.setTimeout(SILENCE_MS, () => request.destroy(new Error('it does not answer')));
    request.on('socket', (socket) => {
      if (socket.connecting)
        socket.once(isSecure ? 'secureConnect' : 'connect', () => (isConnected = true));
      else isConnected = true;
    });
    request.on('error', (error) => reject(unreachable(url, error, isConnected)));
    request.on('response', (response) => {
      // A refusal can come before the body has been sent, and then the rest is not wanted.
      response.once('close', () => request.writableEnded || request.destroy());
      resolve(response);
    });
    write(request, payload).catch((error: Error) => {
      reject(error);
      request.destroy();
    });
  });
}

/** @throws Unreachable if the reply breaks off */
export async function* bodyOf(response: IncomingMessage, url: URL): AsyncGenerator<Buffer> {
  try {
    for await (const piece of response) {
      // While its reader is slow, the silence is not the server's.
      response.socket?.setTimeout(0);
      yield piece as Buffer;
      if (!response.complete) response.socket?.setTimeout(SILENCE_MS);
    }
  } catch {
    throw new Unreachable(`The reply from ${url.origin} broke off.`, true);
  }
}

async function write(request: ClientRequest, payload: Payload | undefined): Promise<void> {
  let sent = 0;
  for await (const piece of payload?.open() ?? []) {
    if (request.destroyed) return;
    if (!request.write(piece)) await drained(request);
    payload?.onProgress?.((sent += piece.length));
  }
  request.end();
}

function drained(request: ClientRequest): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      request.off('drain', done).off('close', done);
      resolve();
    };
    request.on('drain', done).on('close', done);
  });
}

function unreachable(url: URL, error: NodeJS.ErrnoException, isConnected: boolean): Unreachable {
  const { code = '', message } = error;
  const reason = REASONS[code] ?? (message.trim() || code);
  const isLasting = !isConnected && TLS_FAULT.test(code);
  return new Unreachable(`Cannot reach ${url.origin}: ${reason}.`, isConnected, isLasting);
}
