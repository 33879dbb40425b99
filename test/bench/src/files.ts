import { createHash, randomFillSync } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { open, rm, writeFile } from 'node:fs/promises';
import { request } from 'node:http';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { ApiClient } from '#apps/launcher';
import { notePassingBytes } from '#platform';
import { peakMemory } from './memory.js';
import { against, inSeconds, percentile, report, secondsSince } from './report.js';
import type { SiteProcess } from './site-process.js';

const MIB = 2 ** 20;
const SMALL_MIB = 200;
const ROUNDS = 3;
const PROJECT = '/v0/submission/BENCH/FILES';

interface LocalFile {
  path: string;
  size: number;
  md5: string;
}

/** Through one buffer, so that the client's own allocations are not what is measured. */
async function* piecesOf(path: string): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(MIB);
  const file = await open(path);
  try {
    for (let read; (read = (await file.read(buffer)).bytesRead) > 0;)
      yield buffer.subarray(0, read);
  } finally {
    await file.close();
  }
}

async function md5Of(path: string): Promise<string> {
  const hash = createHash('md5');
  for await (const piece of piecesOf(path)) hash.update(piece);
  return hash.digest('hex');
}

async function randomFile(path: string, mebibytes: number): Promise<LocalFile> {
  const buffer = Buffer.allocUnsafe(MIB);
  function* pieces(): Generator<Buffer> {
    for (let made = 0; made < mebibytes; made++) yield randomFillSync(buffer);
  }
  await writeFile(path, pieces(), { flush: true });
  return { path, size: mebibytes * MIB, md5: await md5Of(path) };
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return secondsSince(start);
}

async function floorOf({ path }: LocalFile): Promise<{ md5: number; copy: number }> {
  const md5 = await timed(() => md5Of(path));
  const copy = await timed(() => writeFile(`${path}.copy`, piecesOf(path), { flush: true }));
  await rm(`${path}.copy`);
  return { md5, copy };
}

async function register(api: ApiClient, { size, md5 }: LocalFile): Promise<string> {
  const name = crypto.randomUUID();
  const { entities } = await api.post<{ entities: { id: string }[] }>(PROJECT, [
    { type: 'case', submitter_id: `case-${name}`, projects: { code: 'FILES' } },
    {
      type: 'clinical_supplement',
      submitter_id: name,
      cases: { submitter_id: `case-${name}` },
      file_name: name,
      file_size: size,
      md5sum: md5,
      data_category: 'Clinical',
      data_type: 'Clinical Supplement',
      data_format: 'BCR XML',
    },
  ]);
  return entities[1]!.id;
}

async function accepted(reply: Promise<unknown[]>): Promise<IncomingMessage> {
  const [response] = (await reply) as [IncomingMessage];
  if (response.statusCode !== 200) throw new Error(`A transfer failed: ${await text(response)}`);
  return response;
}

async function upload(api: ApiClient, id: string, { path, size }: LocalFile): Promise<void> {
  const headers = { authorization: api.authorization, 'content-length': size };
  const body = request(`${api.url}${PROJECT}/files/${id}`, { method: 'PUT', headers });
  const send = async (): Promise<void> => {
    for await (const piece of piecesOf(path)) await new Promise((sent) => body.write(piece, sent));
    body.end();
  };
  await Promise.all([send(), accepted(once(body, 'response')).then(text)]);
}

async function download(api: ApiClient, id: string, { size }: LocalFile): Promise<void> {
  const headers = { authorization: api.authorization };
  const body = await accepted(
    once(request(`${api.url}/data/${id}`, { headers }).end(), 'response'),
  );
  let received = 0;
  for await (const { length } of body as AsyncIterable<Buffer>) {
    received += length;
    notePassingBytes(length);
  }
  if (received !== size) throw new Error(`A download had ${received} of ${size} bytes`);
}

/** Needs a new site, since peak memory counts from its start. */
export async function measureFiles(
  site: SiteProcess,
  api: ApiClient,
  mebibytes: number,
): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'accession-bench-files-'));
  try {
    await api.ensureProject('BENCH-FILES', { dictionary: 'genomics' });
    const small = await randomFile(join(folder, 'small'), SMALL_MIB);
    const large = await randomFile(join(folder, 'large'), mebibytes);
    await upload(api, await register(api, small), small);
    const memoryAtSmall = peakMemory(site.pid);
    // The floor and the upload take turns, so that drift hits both.
    const rounds: { id: string; md5: number; copy: number; sending: number }[] = [];
    while (rounds.length < ROUNDS) {
      const id = await register(api, large);
      const floor = await floorOf(large);
      rounds.push({ id, ...floor, sending: await timed(() => upload(api, id, large)) });
    }
    const memoryAtLarge = peakMemory(site.pid);
    const fetching = await timed(() => download(api, rounds[0]!.id, large));

    const [md5, copy, sending] = (['md5', 'copy', 'sending'] as const).map((name) =>
      percentile(
        rounds.map((round) => round[name]),
        0.5,
      ),
    ) as [number, number, number];
    const parts = `${md5.toFixed(1)} and ${copy.toFixed(1)}, medians of ${ROUNDS}`;
    report('Floor: an MD5 and a synced copy', inSeconds(md5 + copy) + parts);
    report(
      `Upload of ${mebibytes} MiB, first byte to validated`,
      inSeconds(sending) + against(sending / (md5 + copy), 'floor', 1.5),
    );
    report('Its download', `${inSeconds(fetching)}${Math.round(mebibytes / fetching)} MiB/s`);
    for (const [name, peak] of Object.entries(peakMemory(site.pid))) {
      report(
        `Peak MiB, ${name}`,
        `${memoryAtSmall[name]} at ${SMALL_MIB} MiB, ${memoryAtLarge[name]} at ${mebibytes} MiB, ${peak} after the download`,
      );
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
