import { setTimeout } from 'node:timers/promises';
import type { ClientCredentials } from '../data-folder.js';

const RATE_LIMIT_RETRIES = 30;

/** Just enough of a client for the demo and the benchmark. It uses the public API alone. */
export class ApiClient {
  private constructor(
    private readonly url: string,
    private readonly authorization: string,
  ) {}

  static async signIn({ url, client_id, client_secret }: ClientCredentials): Promise<ApiClient> {
    const basic = new ApiClient(url, `Basic ${btoa(`${client_id}:${client_secret}`)}`);
    return new ApiClient(url, `Bearer ${await (await basic.send('/token', {})).text()}`);
  }

  async get<Reply>(path: string): Promise<Reply> {
    return (await (await this.send(path, {})).json()) as Reply;
  }

  /** A Buffer is sent as it is, and anything else as JSON. */
  async post<Reply>(path: string, body: object, idempotencyKey?: string): Promise<Reply> {
    const init = { method: 'POST', body: Buffer.isBuffer(body) ? body : JSON.stringify(body) };
    const headers = {
      'content-type': 'application/json',
      ...(idempotencyKey && { 'idempotency-key': idempotencyKey }),
    };
    return (await (await this.send(path, init, headers)).json()) as Reply;
  }

  /** Commits what has been submitted, and returns the commit's number once it is made. */
  async commit(project: number, mode: 'update' | 'replace'): Promise<number> {
    type Changeset = { id: string; status: string; commit: number };
    const path = `/api/v1/projects/${project}`;
    let changeset = await this.post<Changeset>(`${path}/commits?wait=60`, { mode });
    for (let minutes = 1; changeset.status === 'pending' && minutes < 10; minutes++) {
      changeset = await this.get(`${path}/changesets/${changeset.id}?wait=60`);
    }
    if (changeset.status !== 'committed') throw new Error(`The commit is ${changeset.status}`);
    return changeset.commit;
  }

  async untilSearchable(project: number, commit: number): Promise<void> {
    for (let minutes = 0; minutes < 10; minutes++) {
      const index = await this.get<{ commit: number }>(
        `/api/v1/projects/${project}/index?commit=${commit}&wait=60`,
      );
      if (index.commit >= commit) return;
    }
    throw new Error(`Commit ${commit} did not become searchable`);
  }

  private async send(
    path: string,
    init: RequestInit,
    headers: Record<string, string> = {},
  ): Promise<Response> {
    for (let attempt = 0; ; attempt++) {
      const response = await fetch(this.url + path, {
        ...init,
        headers: { ...headers, authorization: this.authorization },
      });
      if (response.ok) return response;
      const reason = await response.text();
      if (response.status !== 429 || attempt === RATE_LIMIT_RETRIES)
        throw new Error(`${path} answered ${response.status}: ${reason}`);
      await setTimeout(1000 * Number(response.headers.get('retry-after')));
    }
  }
}
