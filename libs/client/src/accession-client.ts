import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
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
  /** @throws Unreachable if it breaks off */
  bytes: AsyncIterable<Buffer>;
  /** For a caller that will not read it. */
  cancel(): void;
}

/** The native API, signed in. Every call throws ApiError or Unreachable rather than return an error. */
export class AccessionClient {
  readonly url: string;
  readonly api: Client<paths>;
  private readonly transport: Transport;
  private readonly tokens: Tokens;

  constructor(credentials: Credentials, options: RetryOptions = {}) {
    this.url = credentials.url.replace(/\/+$/, '');
    this.transport = new Transport(options);
    this.tokens = new Tokens({ ...credentials, url: this.url }, this.transport);
    this.api = createClient<paths>({ baseUrl: this.url, fetch: this.fetchWith() });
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
        download = await this.send(request, undefined, (response, url) => ({
          size: Number(response.headers['content-length']) || undefined,
          mediaType: response.headers['content-type'] ?? '',
          bytes: bodyOf(response, url),
          cancel: () => void response.destroy(),
        }));
        return new Response(null, { status: 204 });
      },
    });
    return download;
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
    const attempt = (token: string): Promise<Result> => {
      const headers = { ...key, ...Object.fromEntries(given), authorization: `Bearer ${token}` };
      return this.transport.send({ method, url, headers, payload }, (reply) => read(reply, url));
    };
    return attempt(await this.tokens.current()).catch(async (error: unknown) => {
      if (!(error instanceof ApiError) || error.problem.status !== 401) throw error;
      this.tokens.forget();
      return attempt(await this.tokens.current());
    });
  }
}
