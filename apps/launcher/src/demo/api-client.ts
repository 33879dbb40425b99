import { once } from 'node:events';
import { request } from 'node:http';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import type { ClientCredentials } from '../data-folder.js';

const RATE_LIMIT_RETRIES = 30;

export interface ProjectIds {
  id: number;
  project_id: string;
}

/**
 * Just enough of a client for the demo and the benchmark, on the public API alone.
 * It avoids fetch, whose copying of bodies would take processor time from what is measured.
 */
export class ApiClient {
  private constructor(
    readonly url: string,
    readonly authorization: string,
  ) {}

  static async signIn({ url, client_id, client_secret }: ClientCredentials): Promise<ApiClient> {
    const basic = new ApiClient(url, `Basic ${btoa(`${client_id}:${client_secret}`)}`);
    return new ApiClient(url, `Bearer ${await basic.send('/token')}`);
  }

  async get<Reply>(path: string): Promise<Reply> {
    return JSON.parse(await this.send(path)) as Reply;
  }

  /** A Buffer is sent as it is, and anything else as JSON. */
  async post<Reply>(path: string, body: object, idempotencyKey?: string): Promise<Reply> {
    const sent = Buffer.isBuffer(body) ? body : JSON.stringify(body);
    const headers = {
      'content-type': 'application/json',
      ...(idempotencyKey && { 'idempotency-key': idempotencyKey }),
    };
    return JSON.parse(await this.send(path, sent, headers)) as Reply;
  }

  async putTable<Reply>(path: string, tsv: string): Promise<Reply> {
    return JSON.parse(await this.send(path, tsv, { 'content-type': 'text/tsv' }, 'PUT')) as Reply;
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

  /** Finds the project, or else creates it. */
  async ensureProject(projectId: string, details: object): Promise<ProjectIds> {
    const { items } = await this.get<{ items: ProjectIds[] }>('/api/v1/projects');
    const [program, code] = projectId.split('-');
    const { id } =
      items.find((each) => each.project_id === projectId) ??
      (await this.post<ProjectIds>('/api/v1/projects', { program, code, ...details }));
    return { id, project_id: projectId };
  }

  /** Resolves once the upload has ended: a dataset is then committed, and other tables are staged. */
  async uploadZip(
    project: string,
    route: 'dataset' | 'uploads',
    zip: Buffer,
    idempotencyKey: string,
  ): Promise<void> {
    type Upload = { id: string; status: string; failure: { message: string } | null };
    const path = `/api/v1/projects/${project}`;
    const headers = { 'content-type': 'application/zip', 'idempotency-key': idempotencyKey };
    const { id } = JSON.parse(
      await this.send(`${path}/${route}?name=${route}.zip`, zip, headers),
    ) as Upload;
    const { status, failure } = await this.get<Upload>(`${path}/uploads/${id}?wait=60`);
    if (status !== 'done') throw new Error(failure?.message ?? `The upload is still ${status}`);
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
    body?: Buffer | string,
    headers: OutgoingHttpHeaders = {},
    method = body ? 'POST' : 'GET',
  ): Promise<string> {
    const options = {
      method,
      headers: { ...headers, authorization: this.authorization },
    };
    for (let attempt = 0; ; attempt++) {
      const [response] = (await once(request(this.url + path, options).end(body), 'response')) as [
        IncomingMessage,
      ];
      const { statusCode: status = 0 } = response;
      const reply = await text(response);
      if (status < 300) return reply;
      if (status !== 429 || attempt === RATE_LIMIT_RETRIES)
        throw new Error(`${path} answered ${status}: ${reply}`);
      await setTimeout(1000 * Number(response.headers['retry-after']));
    }
  }
}
