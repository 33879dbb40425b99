import { randomUUID } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import createClient from 'openapi-fetch';
import type { Client } from 'openapi-fetch';
import type { paths } from './api.generated.js';
import { ApiError } from './errors.js';
import { bodyOf, payloadOf } from './exchange.js';
import type { Payload } from './exchange.js';
import { Tokens } from './tokens.js';
import type { Credentials } from './tokens.js';
import { Transport } from './transport.js';
import type { RetryOptions } from './transport.js';

type Fetch = (request: Request) => Promise<Response>;

export interface Download {
  /** Where the server has said. */
  size?: number;
  mediaType: string;
  headers: IncomingHttpHeaders;
  /** @throws Unreachable if it breaks off */
  bytes: AsyncIterable<Buffer>;
  /** For a caller that will not read it. */
  cancel(): void;
}

/** A request to a route outside the native API, such as the GDC's for files. */
export interface Call {
  method: string;
  /** From the site's root, with its query. */
  path: string;
  headers?: Record<string, string>;
  payload?: Payload;
}

/** A site's API. Every call throws ApiError or Unreachable rather than return an error. */
export class AccessionClient {
  readonly url: string;
  readonly api: Client<paths>;
  private readonly transport: Transport;
  private readonly tokens: Tokens | undefined;

  /** With an address alone, it sees what the public sees. */
  constructor(credentials: Credentials | { url: string }, options: RetryOptions = {}) {
    this.url = credentials.url.replace(/\/+$/, '');
    this.transport = new Transport(options);
    if ('client_id' in credentials)
      this.tokens = new Tokens({ ...credentials, url: this.url }, this.transport);
    this.api = createClient<paths>({ baseUrl: this.url, fetch: this.fetchWith() });
  }

  get isSignedIn(): boolean {
    return this.tokens !== undefined;
  }

  /** Spread into a call's options, it streams the payload as the body. */
  sending(payload: Payload): { body: never; fetch: Fetch } {
    return { body: undefined as never, fetch: this.fetchWith(payload) };
  }

  /** `call` spreads what it is given into a call's options. The reply's body is then streamed. */
  async download(call: (options: { fetch: Fetch }) => Promise<unknown>): Promise<Download> {
    let download!: Download;
    await call({
      fetch: async (request) => {
        download = await this.send(request, undefined, downloadOf);
        return new Response(null, { status: 204 });
      },
    });
    return download;
  }

  text(call: Call): Promise<string> {
    return this.send(this.requestOf(call), call.payload, (reply, url) => text(bodyOf(reply, url)));
  }

  stream(call: Call): Promise<Download> {
    return this.send(this.requestOf(call), call.payload, downloadOf);
  }

  private requestOf({ method, path, headers }: Call): Request {
    return new Request(this.url + path, { method, headers });
  }

  private fetchWith(payload?: Payload): Fetch {
    return async (request) => {
      const json = request.body ? payloadOf(await request.text(), 'application/json') : undefined;
      return this.send(request, payload ?? json, async (response, url) => {
        const body = await text(bodyOf(response, url));
        return new Response(body || null, { status: response.statusCode });
      });
    };
  }

  private async send<Result>(
    { method, url: address, headers: given }: Request,
    payload: Payload | undefined,
    read: (response: IncomingMessage, url: URL) => Result | Promise<Result>,
  ): Promise<Result> {
    const url = new URL(address);
    // One key for all attempts, so that the server carries out only the first that reaches it.
    const key = method === 'GET' ? undefined : { 'idempotency-key': randomUUID() };
    const attempt = (token?: string): Promise<Result> => {
      const bearer = token && { authorization: `Bearer ${token}` };
      const headers = { ...key, ...Object.fromEntries(given), ...bearer };
      return this.transport.send({ method, url, headers, payload }, (reply) => read(reply, url));
    };
    const { tokens } = this;
    return attempt(await tokens?.current()).catch(async (error: unknown) => {
      if (!tokens || !(error instanceof ApiError) || error.problem.status !== 401) throw error;
      tokens.forget();
      return attempt(await tokens.current());
    });
  }
}

function downloadOf(response: IncomingMessage, url: URL): Download {
  const { headers } = response;
  return {
    size: Number(headers['content-length']) || undefined,
    mediaType: headers['content-type'] ?? '',
    headers,
    bytes: bodyOf(response, url),
    cancel: () => void response.destroy(),
  };
}
