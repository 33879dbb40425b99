import { Refusal } from '#contracts';
import type { RefusalKind } from '#contracts';
import { STATUS_OF } from '../http/problem.js';
import type { Problem } from '../http/problem.js';
import { Outage } from '../outage.js';
import { scopeHeaders } from '../telemetry/scope.js';

export const SERVICE_SECRET_HEADER = 'x-accession-service';

const TIMEOUT_MS = 30_000;
const PASSED_ON: RefusalKind[] = ['invalid', 'not_found', 'unprocessable'];

/** Calls the internal routes of another service. */
export class Peer {
  constructor(
    private readonly name: string,
    private readonly origin: string,
    private readonly secret: string,
  ) {}

  async send(path: string, init: RequestInit = {}): Promise<Response> {
    const response = await fetch(`${this.origin}/internal/${path}`, {
      signal: AbortSignal.timeout(TIMEOUT_MS),
      ...init,
      headers: { [SERVICE_SECRET_HEADER]: this.secret, ...scopeHeaders() },
    }).catch(() => undefined);
    if (response?.ok) return response;

    const problem = (await response?.json().catch(() => undefined)) as Problem | undefined;
    const kind = PASSED_ON.find((each) => STATUS_OF[each] === problem?.status);
    if (problem && kind) throw new Refusal(kind, problem.code, problem.detail, problem.errors);
    const reason = response ? `answered ${response.status}` : 'does not answer';
    throw new Outage(`The ${this.name} service ${reason}`);
  }

  get<Reply>(path: string): Promise<Reply> {
    return this.call(path);
  }

  post<Reply>(path: string, body: object, timeoutMs = TIMEOUT_MS): Promise<Reply> {
    return this.call(path, {
      method: 'POST',
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(timeoutMs),
    });
  }

  private async call<Reply>(path: string, init?: RequestInit): Promise<Reply> {
    const response = await this.send(path, init);
    return (await response.json().catch(() => {
      throw new Outage(`The ${this.name} service broke off its answer`);
    })) as Reply;
  }

  /** Undefined when there is no such thing. */
  async find<Reply>(path: string): Promise<Reply | undefined> {
    try {
      return await this.get<Reply>(path);
    } catch (error) {
      if (error instanceof Refusal && error.kind === 'not_found') return undefined;
      throw error;
    }
  }
}
