import { text } from 'node:stream/consumers';
import { Unreachable, objectIn } from './errors.js';
import { bodyOf, payloadOf } from './exchange.js';
import type { Transport } from './transport.js';

/** As in a site's admin.json. */
export interface Credentials {
  url: string;
  client_id: string;
  client_secret: string;
}

const SHARE_OF_LIFE_USED = 0.8;

/** Fetches a token when one is first needed, and again before it expires. */
export class Tokens {
  private token: Promise<string> | undefined;
  private renewAt = Infinity;

  constructor(
    private readonly credentials: Credentials,
    private readonly transport: Transport,
  ) {}

  current(): Promise<string> {
    if (Date.now() >= this.renewAt) this.forget();
    return (this.token ??= this.fetch().catch((error: unknown) => {
      this.forget();
      throw error;
    }));
  }

  forget(): void {
    this.token = undefined;
    this.renewAt = Infinity;
  }

  private async fetch(): Promise<string> {
    const { url: site, client_id, client_secret } = this.credentials;
    const url = new URL(`${site}/api/v1/oauth/token`);
    const form = new URLSearchParams({
      grant_type: 'client_credentials',
      client_id,
      client_secret,
    });
    const payload = payloadOf(form.toString(), 'application/x-www-form-urlencoded');
    const { access_token, expires_in } = objectIn(
      await this.transport.send({ method: 'POST', url, headers: {}, payload }, (response) =>
        text(bodyOf(response, url)),
      ),
    );
    if (typeof access_token !== 'string')
      throw new Unreachable(`${site} answers, but not as an Accession site.`, false, true);
    this.renewAt = Date.now() + 1000 * Number(expires_in) * SHARE_OF_LIFE_USED;
    return access_token;
  }
}
