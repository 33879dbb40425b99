import { resolve } from 'node:path';
import { AccessionClient } from '#client';
import type { Credentials } from '#client';
import { credentialsPath, readCredentials, siteUrl } from './credentials.js';
import { Failure } from './failures.js';
import type { Exit } from './failures.js';
import { Scratch } from './files/scratch.js';
import { Output } from './output/output.js';
import { shellWord } from './output/text.js';
import type { Surroundings } from './surroundings.js';

const LONGEST_SILENT_PAUSE_MS = 500;

/** One run of one command. */
export class Session {
  readonly out: Output;
  readonly scratch = new Scratch();
  exit: Exit = 'fine';
  retrySeconds: number | undefined;
  /** Known once a command has needed the server. */
  credentialsFile: string | undefined;
  private signedIn: AccessionClient | undefined;

  constructor(
    readonly around: Surroundings,
    isJson: boolean,
  ) {
    this.out = new Output(around, isJson);
  }

  path(given: string): string {
    return resolve(this.around.cwd, given);
  }

  /** A command that the user can paste. */
  command(...words: (string | number)[]): string {
    return [this.around.invocation, ...words.map((word) => shellWord(String(word)))].join(' ');
  }

  async client(): Promise<AccessionClient> {
    this.credentialsFile ??= await credentialsPath(this.around);
    return (this.signedIn ??= this.clientOf(await readCredentials(this.credentialsFile)));
  }

  /** Credentials go only to the site that they are for. Any other sees a member of the public. */
  async clientAt(given: string | undefined): Promise<AccessionClient> {
    if (given === undefined) return this.client();
    const url = siteUrl(given, '--url');
    const own = await this.client().catch((error: unknown) => {
      if (!(error instanceof Failure) || error.code !== 'no_credentials') throw error;
    });
    if (own?.url === url) return own;
    this.credentialsFile = this.signedIn = undefined;
    return this.clientOf({ url });
  }

  clientOf(credentials: Credentials | { url: string }): AccessionClient {
    return new AccessionClient(credentials, {
      retrySeconds: this.retrySeconds,
      onRetry: ({ message }, pauseMs) => {
        if (pauseMs > LONGEST_SILENT_PAUSE_MS)
          this.out.note(`${message} Trying again in ${Math.ceil(pauseMs / 1000)} s.`);
      },
    });
  }
}
