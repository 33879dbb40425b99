import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { StartupError, writeDurably } from '#platform';
import type { Environment } from '#platform';

export interface ClientCredentials {
  url: string;
  client_id: string;
  client_secret: string;
}

export interface SiteState {
  postgres_password: string;
  service_secret: string;
  signing_key_secret: string;
  /** Set on the first start only, so that demo data never joins a site that is in use. */
  demo_pending: boolean;
}

const STATE_FILE = 'site.json';

function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

/** All that a site keeps on one machine. */
export class DataFolder {
  readonly root: string;

  constructor(path: string) {
    this.root = resolve(path);
  }

  pathOf(name: string): string {
    return join(this.root, name);
  }

  holdsSite(): boolean {
    return existsSync(this.pathOf('postgres/data'));
  }

  /** Undefined when the settings put the objects in S3. */
  objectsDir(env: Environment): string | undefined {
    return env.ACCESSION_S3_BUCKET ? undefined : this.pathOf('objects');
  }

  /** Search's copy of the records is made anew at each start, and a crash can leave the last behind. */
  async emptySearchDir(): Promise<string> {
    const path = this.pathOf('search');
    await rm(path, { recursive: true, force: true });
    await mkdir(path, { mode: 0o700 });
    return path;
  }

  async loadState(wantsDemo: boolean): Promise<SiteState> {
    const stored = await this.read<SiteState>(STATE_FILE);
    if (stored) return stored;
    if (this.holdsSite()) {
      throw new StartupError(
        `${this.pathOf(STATE_FILE)} is missing. It holds the database's password: put it back, or restore a backup into a new data folder.`,
      );
    }
    const state = {
      postgres_password: newSecret(),
      service_secret: newSecret(),
      signing_key_secret: newSecret(),
      demo_pending: wantsDemo,
    };
    await this.saveState(state);
    return state;
  }

  saveState(state: SiteState): Promise<void> {
    return this.write(STATE_FILE, state);
  }

  /** Without the file a new admin is made, which is also the way back in after losing the secret. */
  async loadAdmin(url: string): Promise<ClientCredentials> {
    const stored = await this.read<ClientCredentials>('admin.json');
    const admin = {
      url,
      client_id: stored?.client_id ?? randomUUID(),
      client_secret: stored?.client_secret ?? newSecret(),
    };
    if (stored?.url !== url) await this.write('admin.json', admin);
    return admin;
  }

  async read<Content>(name: string): Promise<Content | undefined> {
    try {
      return JSON.parse(await readFile(this.pathOf(name), 'utf8')) as Content;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT') return undefined;
      throw new StartupError(
        `${this.pathOf(name)} cannot be read: ${code ?? 'it is not valid JSON'}.`,
      );
    }
  }

  write(name: string, content: object): Promise<void> {
    return writeDurably(this.pathOf(name), `${JSON.stringify(content, null, 2)}\n`);
  }
}
