import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ApiClient } from '#apps/launcher';
import { measureFiles } from './files.js';
import { measureGraph } from './graph.js';
import { copyFloor, load, newProject, smallLoads } from './measurements.js';
import type { Load } from './measurements.js';
import { peakMemory } from './memory.js';
import { measureNeighbour } from './neighbour.js';
import { against, inMilliseconds, inSeconds, report } from './report.js';
import { measureScaling } from './scaling.js';
import { measureCaseFacets } from './search-cases.js';
import { measureSearch } from './search.js';
import { WAYS_TO_RUN, startSiteProcess } from './site-process.js';
import type { SiteProcess, WayToRun } from './site-process.js';
import { TABLE_FORMATS, measureRefusals, measureUploads } from './uploads.js';
import { CHANGED_EVERY, changedSample, floorRows, payloads } from './workload.js';

const { values: options } = parseArgs({
  options: {
    samples: { type: 'string', default: '1000000' },
    'file-mib': { type: 'string', default: '2048' },
    only: { type: 'string', multiple: true },
  },
});
const PARTS = [
  'loads',
  'neighbour',
  ...TABLE_FORMATS,
  'refusals',
  'search',
  'cases',
  'graph',
  'files',
  'scaling',
];
const WAYS = Object.keys(WAYS_TO_RUN) as WayToRun[];
const SAMPLES = Number(options.samples);
const MEMORY_LIMIT_MIB = { embedded: 1536, kafka: 512 };

/** `--only` may name ways to run and parts. Of each kind, none means all. */
function chosen<Name extends string>(names: Name[]): Name[] {
  const named = names.filter((name) => options.only?.includes(name));
  return named.length > 0 ? named : names;
}

async function measureLoads(way: WayToRun, site: SiteProcess, api: ApiClient): Promise<void> {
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
  report('100 samples to searchable, empty project', inMilliseconds(small.empty));
  report(
    '  on top of the full project',
    inMilliseconds(small.onTop) + against(small.onTop / small.empty, 'empty', 1.5),
  );
  for (const [name, peak] of Object.entries(memoryAtEnd)) {
    const limit = MEMORY_LIMIT_MIB[way];
    // The limit is for the services that take records in. Search keeps a copy of them.
    const verdict =
      name === 'search' ? '' : ` (limit ${limit}: ${peak <= limit ? 'met' : 'MISSED'})`;
    report(
      `Peak MiB, ${name}`,
      `${memoryAtTenth[name]} at ${SAMPLES / 10}, ${memoryAtFull[name]} at ${SAMPLES}, ${peak} after the replace${verdict}`,
    );
  }
}

console.log(
  `${SAMPLES} synthetic samples; ${cpus().length} cores of ${cpus()[0]?.model}; Node ${process.version}`,
);
async function onNewSite(
  way: WayToRun,
  measure: (site: SiteProcess, api: ApiClient) => Promise<void>,
): Promise<void> {
  const dataDir = mkdtempSync(join(tmpdir(), 'accession-bench-'));
  const site = await startSiteProcess(way, dataDir);
  try {
    await measure(site, await ApiClient.signIn(site.admin));
  } finally {
    await site.stop();
    rmSync(dataDir, { recursive: true, force: true });
  }
}

const parts = chosen(PARTS);
for (const way of chosen(WAYS)) {
  if (parts.includes('loads') || parts.includes('neighbour')) {
    console.log(`\n${way}`);
    await onNewSite(way, async (site, api) => {
      if (parts.includes('loads')) await measureLoads(way, site, api);
      if (parts.includes('neighbour')) await measureNeighbour(api, SAMPLES);
    });
  }
  for (const format of TABLE_FORMATS.filter((each) => parts.includes(each))) {
    console.log(`\n${way}, one ${format} file`);
    await onNewSite(way, (site, api) =>
      measureUploads(site, api, format, SAMPLES, MEMORY_LIMIT_MIB[way]),
    );
  }
  if (parts.includes('refusals')) {
    console.log(`\n${way}, files past a limit`);
    await onNewSite(way, measureRefusals);
  }
  for (const [part, measure] of Object.entries({
    search: measureSearch,
    cases: measureCaseFacets,
  })) {
    if (!parts.includes(part)) continue;
    console.log(`\n${way}, ${part}`);
    await onNewSite(way, (site, api) => measure(site, api, SAMPLES));
  }
  if (parts.includes('files')) {
    console.log(`\n${way}, data files`);
    await onNewSite(way, (site, api) => measureFiles(site, api, Number(options['file-mib'])));
  }
  if (parts.includes('graph')) {
    console.log(`\n${way}, GDC and Gen3 API`);
    await onNewSite(way, (site, api) => measureGraph(site, api, SAMPLES));
  }
}
if (parts.includes('scaling') && chosen(WAYS).includes('kafka')) {
  console.log('\nkafka and S3');
  await measureScaling(SAMPLES);
}
