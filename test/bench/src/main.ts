import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ApiClient } from '#apps/launcher';
import { copyFloor, load, newProject, smallLoads } from './measurements.js';
import type { Load } from './measurements.js';
import { peakMemory } from './memory.js';
import { WAYS_TO_RUN, startSiteProcess } from './site-process.js';
import type { SiteProcess, WayToRun } from './site-process.js';
import { CHANGED_EVERY, changedSample, floorRows, payloads } from './workload.js';

const { values: options } = parseArgs({
  options: { samples: { type: 'string', default: '1000000' }, only: { type: 'string' } },
});
const SAMPLES = Number(options.samples);
const MEMORY_LIMIT_MIB = { embedded: 1536, kafka: 512 };

function report(what: string, figure: string): void {
  console.log(`  ${what.padEnd(46)}${figure}`);
}

function against(ratio: number, of: string, target?: number): string {
  const verdict = target ? ` (target ${target}: ${ratio <= target ? 'met' : 'MISSED'})` : '';
  return `${ratio.toFixed(2)} x ${of}${verdict}`;
}

function inSeconds(seconds: number): string {
  return `${seconds.toFixed(1).padStart(6)} s   `;
}

async function measure(way: WayToRun, site: SiteProcess): Promise<void> {
  const api = await ApiClient.signIn(site.admin);
  const postgres = await site.connect('staging');
  const durable = await postgres.query(
    `SELECT 1 WHERE current_setting('fsync') = 'on' AND current_setting('synchronous_commit') = 'on'`,
  );
  if (durable.rowCount !== 1) throw new Error('Postgres is not durable');
  const loadAfresh = async (
    project: number,
    bodies: Buffer[],
    mode: 'update' | 'replace',
  ): Promise<Load> => {
    await postgres.query('CHECKPOINT');
    return load(api, project, bodies, mode);
  };

  const floors = [await copyFloor(postgres, floorRows(SAMPLES))];
  await loadAfresh(await newProject(api), payloads(SAMPLES / 10), 'update');
  const memoryAtTenth = peakMemory(site.pid);
  const project = await newProject(api);
  const first = await loadAfresh(project, payloads(SAMPLES), 'update');
  const memoryAtFull = peakMemory(site.pid);
  const replace = await loadAfresh(project, payloads(SAMPLES, changedSample), 'replace');
  const { rowCount: written } = await postgres.query(
    'SELECT 1 FROM record_versions WHERE project_id = $1 AND valid_from = $2',
    [project, replace.commit.number],
  );
  const memoryAtEnd = peakMemory(site.pid);
  const small = await smallLoads(api, project, SAMPLES);
  floors.push(await copyFloor(postgres, floorRows(SAMPLES)));
  await postgres.end();
  if (first.commit.created !== SAMPLES)
    throw new Error(`The first load created ${first.commit.created} records`);

  const floor = Math.min(...floors);
  report(
    'COPY floor',
    `${inSeconds(floor)}the faster of ${floors.map((each) => each.toFixed(1)).join(' and ')}`,
  );
  report(
    'First load, first byte to committed',
    inSeconds(first.committedSeconds) + against(first.committedSeconds / floor, 'floor', 3),
  );
  report('  of which sending', inSeconds(first.sentSeconds));
  const indexing = first.searchableSeconds - first.committedSeconds;
  report('  then until searchable', inSeconds(indexing) + against(indexing / floor, 'floor'));
  report(
    'Full replace, 1% changed',
    inSeconds(replace.committedSeconds) +
      against(replace.committedSeconds / first.committedSeconds, 'first load', 1),
  );
  report(
    '  record versions written',
    `${written} of ${SAMPLES / CHANGED_EVERY} changed; ${replace.commit.unchanged} unchanged`,
  );
  report(
    '100 samples to searchable, empty project',
    `${(small.empty * 1000).toFixed(0).padStart(6)} ms`,
  );
  report(
    '  on top of the full project',
    `${(small.onTop * 1000).toFixed(0).padStart(6)} ms  ${against(small.onTop / small.empty, 'empty', 1.5)}`,
  );
  for (const [name, peak] of Object.entries(memoryAtEnd)) {
    const verdict = peak <= MEMORY_LIMIT_MIB[way] ? 'met' : 'MISSED';
    report(
      `Peak MiB, ${name}`,
      `${memoryAtTenth[name]} at ${SAMPLES / 10}, ${memoryAtFull[name]} at ${SAMPLES}, ${peak} after the replace (limit ${MEMORY_LIMIT_MIB[way]}: ${verdict})`,
    );
  }
}

console.log(
  `${SAMPLES} synthetic samples; ${cpus().length} cores of ${cpus()[0]?.model}; Node ${process.version}`,
);
for (const way of Object.keys(WAYS_TO_RUN) as WayToRun[]) {
  if (options.only && options.only !== way) continue;
  console.log(`\n${way}`);
  const dataDir = mkdtempSync(join(tmpdir(), 'accession-bench-'));
  const site = await startSiteProcess(way, dataDir);
  try {
    await measure(way, site);
  } finally {
    await site.stop();
    rmSync(dataDir, { recursive: true, force: true });
  }
}
