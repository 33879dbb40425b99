import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';

export interface Reply {
  status: number;
  headers: Headers;
  body: any;
}

export class Client {
  constructor(
    readonly url: string,
    readonly authorization?: string,
  ) {}

  static basic({ url, client_id, client_secret }) {
    return new Client(url, `Basic ${btoa(`${client_id}:${client_secret}`)}`);
  }

  static async signIn(credentials) {
    return new Client(
      credentials.url,
      `Bearer ${await ok(Client.basic(credentials).get('/token'))}`,
    );
  }

  get anonymous() {
    return new Client(this.url);
  }

  async send(method, path, body?, headers = {}): Promise<Reply> {
    const isRaw = body === undefined || typeof body === 'string' || ArrayBuffer.isView(body);
    const response = await fetch(this.url + path, {
      method,
      body: isRaw ? body : JSON.stringify(body),
      headers: {
        ...(!isRaw && { 'content-type': 'application/json' }),
        ...(this.authorization && { authorization: this.authorization }),
        ...headers,
      },
    });
    const text = await response.text();
    const isJson = text && response.headers.get('content-type')?.includes('json');
    return {
      status: response.status,
      headers: response.headers,
      body: isJson ? JSON.parse(text) : text,
    };
  }

  get(path, headers?) {
    return this.send('GET', path, undefined, headers);
  }

  post(path, body?, headers?) {
    return this.send('POST', path, body, headers);
  }

  /** Every item of a list, through its cursors. */
  async all(path) {
    const items: any[] = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await ok(
        this.get(path + (cursor && `${path.includes('?') ? '&' : '?'}cursor=${cursor}`)),
      );
      items.push(...page.items);
      cursor = page.next;
    }
    return items;
  }
}

export async function ok(request: Promise<Reply>) {
  const { status, body } = await request;
  if (status >= 300) throw new Error(`Expected success, got ${status}: ${JSON.stringify(body)}`);
  return body;
}

/** Retries `check` until it stops throwing. */
export async function eventually(check, seconds = 60) {
  for (const deadline = Date.now() + seconds * 1000; ; await setTimeout(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export function unique(prefix = '') {
  return prefix + randomBytes(5).toString('hex');
}

/** The admin of the site that this run of the end-to-end suite shares. */
export function sharedAdmin() {
  return Client.signIn(JSON.parse(process.env[`TEST_ADMIN_${globalThis.wayToRun}`]!));
}
