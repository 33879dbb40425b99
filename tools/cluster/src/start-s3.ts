import { randomBytes } from 'node:crypto';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { freePort, spawnWatched } from '#apps/launcher';
import type { WatchedProcess } from '#apps/launcher';
import { StartupError } from '#platform';
import type { Environment } from '#platform';
import { goTool } from './tool-cache.js';

export interface S3Access {
  endpoint: string;
  accessKeyId: string;
  secretAccessKey: string;
}

export type RunningS3 = S3Access & WatchedProcess;

const LONGEST_START_MS = 60_000;

/** Versity Gateway, an S3 server on a folder. With `earlier`, it comes back as it was. */
export async function startS3(folder: string, earlier?: S3Access): Promise<RunningS3> {
  const { endpoint, accessKeyId, secretAccessKey } = earlier ?? {
    endpoint: `http://127.0.0.1:${await freePort()}`,
    accessKeyId: 'accession',
    secretAccessKey: randomBytes(24).toString('hex'),
  };
  mkdirSync(join(folder, 'buckets'), { recursive: true });
  const log = openSync(join(folder, 's3.log'), 'a');
  const server = spawnWatched(
    [
      goTool('versitygw'),
      '--port',
      new URL(endpoint).host,
      '--keep-alive',
      '--quiet',
      'posix',
      'buckets',
    ],
    'TERM',
    [log, log],
    { cwd: folder, env: { ROOT_ACCESS_KEY_ID: accessKeyId, ROOT_SECRET_KEY: secretAccessKey } },
  );
  closeSync(log);
  for (const deadline = Date.now() + LONGEST_START_MS; Date.now() < deadline;) {
    const response = await fetch(endpoint).catch(() => undefined);
    await response?.body?.cancel();
    if (response) return { ...server, endpoint, accessKeyId, secretAccessKey };
    if (server.hasEnded()) break;
    await setTimeout(50);
  }
  await server.stop();
  throw new StartupError(`The S3 server did not start. See ${join(folder, 's3.log')}.`);
}

export function s3Settings(server: S3Access, bucket: string): Environment {
  return {
    ACCESSION_S3_ENDPOINT: server.endpoint,
    ACCESSION_S3_ACCESS_KEY_ID: server.accessKeyId,
    ACCESSION_S3_SECRET_ACCESS_KEY: server.secretAccessKey,
    ACCESSION_S3_BUCKET: bucket,
    ACCESSION_S3_CREATE_BUCKET: 'true',
  };
}
