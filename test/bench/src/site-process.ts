import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { freePort } from '#apps/launcher';
import type { ClientCredentials, SiteState } from '#apps/launcher';

export const WAYS_TO_RUN = { embedded: 'apps/launcher', kafka: 'tools/cluster' };
export type WayToRun = keyof typeof WAYS_TO_RUN;

export interface SiteProcess {
  pid: number;
  admin: ClientCredentials;
  /** As the superuser of the site's Postgres. */
  connect(database: string): Promise<pg.Client>;
  stop(): Promise<void>;
}

/** Starts a site with default settings, and with the Node flags that `bench` shares with `start`. */
export async function startSiteProcess(way: WayToRun, dataDir: string): Promise<SiteProcess> {
  const main = fileURLToPath(new URL(`../../../${WAYS_TO_RUN[way]}/src/main.js`, import.meta.url));
  const child = spawn(process.execPath, [...process.execArgv, main], {
    env: {
      ...process.env,
      ACCESSION_DATA_DIR: dataDir,
      ACCESSION_PORT: String(await freePort()),
      ACCESSION_DEMO: 'false',
    },
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  await new Promise<void>((resolve, reject) => {
    child.stdout?.on('data', (text: Buffer) => {
      if (text.includes('Accession is ready')) resolve();
      else if (text.includes('"level"')) process.stderr.write(text);
    });
    void exited.then(() => reject(new Error('The site did not start')));
  });

  const read = (name: string): string => readFileSync(join(dataDir, name), 'utf8');
  const port = Number(read('postgres/data/postmaster.pid').split('\n')[3]);
  const password = (JSON.parse(read('site.json')) as SiteState).postgres_password;
  return {
    pid: child.pid!,
    admin: JSON.parse(read('admin.json')) as ClientCredentials,
    connect: async (database) => {
      const client = new pg.Client({
        host: '127.0.0.1',
        port,
        user: 'postgres',
        password,
        database,
      });
      await client.connect();
      return client;
    },
    stop: async () => {
      child.kill('SIGTERM');
      await exited;
    },
  };
}
