import type { ApiClient } from '#apps/launcher';
import { copyFloor, newProject } from './measurements.js';
import { peakMemory } from './memory.js';
import { against, inSeconds, report, secondsSince } from './report.js';
import type { SiteProcess } from './site-process.js';
import { sampleCsv, sampleWorkbook, zipBomb } from './table-workload.js';
import { floorRows } from './workload.js';

const FILES = { csv: sampleCsv, xlsx: sampleWorkbook };
export const TABLE_FORMATS = ['csv', 'xlsx'] as const;

interface Upload {
  id: string;
  status: string;
  failure: { code: string } | null;
}

function send(api: ApiClient, project: number, file: Buffer): Promise<Upload> {
  return api.post(`/api/v1/projects/${project}/uploads?type=sample`, file);
}

/** Seconds from the first byte to committed. */
async function load(api: ApiClient, file: Buffer, samples: number): Promise<number> {
  const project = await newProject(api);
  const start = performance.now();
  await send(api, project, file);
  const number = await api.commit(project, 'update');
  const seconds = secondsSince(start);
  const { created } = await api.get<{ created: number }>(
    `/api/v1/projects/${project}/commits/${number}`,
  );
  if (created !== samples) throw new Error(`An upload created ${created} records`);
  await api.untilSearchable(project, number);
  return seconds;
}

/** Needs a new site for each format, since peak memory counts from its start. */
export async function measureUploads(
  site: SiteProcess,
  api: ApiClient,
  format: (typeof TABLE_FORMATS)[number],
  samples: number,
  limitMiB: number,
): Promise<void> {
  const [tenth, whole] = [await FILES[format](samples / 10), await FILES[format](samples)];
  const postgres = await site.connect('staging');
  const floors = [await copyFloor(postgres, floorRows(samples))];
  await load(api, tenth, samples / 10);
  const memoryAtTenth = peakMemory(site.pid);
  await postgres.query('CHECKPOINT');
  const seconds = await load(api, whole, samples);
  const memory = peakMemory(site.pid);
  floors.push(await copyFloor(postgres, floorRows(samples)));
  await postgres.end();

  const floor = Math.min(...floors);
  report(
    'COPY floor',
    `${inSeconds(floor)}the faster of ${floors.map((each) => each.toFixed(1)).join(' and ')}`,
  );
  report(
    `${Math.round(whole.length / 2 ** 20)} MiB of ${format}, first byte to committed`,
    inSeconds(seconds) + against(seconds / floor, 'floor', format === 'csv' ? 3 : undefined),
  );
  for (const [name, peak] of Object.entries(memory)) {
    const verdict = `limit ${limitMiB}: ${peak <= limitMiB ? 'met' : 'MISSED'}`;
    report(
      `Peak MiB, ${name}`,
      `${memoryAtTenth[name]} at ${samples / 10}, ${peak} at ${samples} (${verdict})`,
    );
  }
}

export async function measureRefusals(site: SiteProcess, api: ApiClient): Promise<void> {
  const files = {
    'A zip of 1 MiB that holds 1 GiB': await zipBomb(),
    'A cell of 256 MiB': Buffer.concat([sampleCsv(1), Buffer.alloc(2 ** 28, 'x')]),
    'A row of 32 million columns': Buffer.concat([sampleCsv(1), Buffer.alloc(2 ** 26, 'x,')]),
  };
  const project = await newProject(api);
  for (const [what, file] of Object.entries(files)) {
    const start = performance.now();
    const { id } = await send(api, project, file);
    const { status, failure } = await api.get<Upload>(
      `/api/v1/projects/${project}/uploads/${id}?wait=60`,
    );
    if (status !== 'failed') throw new Error(`${what} is ${status}`);
    report(what, `${inSeconds(secondsSince(start))}refused as ${failure!.code}`);
  }
  const peak = Math.max(...Object.values(peakMemory(site.pid)));
  report('Peak MiB of any process', `${peak} (limit 512: ${peak <= 512 ? 'met' : 'MISSED'})`);
}
