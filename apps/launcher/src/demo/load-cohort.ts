import { readFile, readdir } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { zipStream } from '#sheets';
import type { ZipEntry } from '#sheets';
import type { ApiClient } from './api-client.js';

const PROJECT = 'DEMO-COHORT';
/** Beside dist, in a clone, a package and an image alike. */
const FOLDER = new URL('../../../../../examples/cohort/', import.meta.url);

/** Loads the example file set as a dataset, and returns a report. It can be repeated. */
export async function loadCohort(admin: ApiClient): Promise<string> {
  await admin.ensureProject(PROJECT, { name: 'Synthetic demo cohort' });
  await admin.uploadZip(PROJECT, 'dataset', await buffer(zipStream(files())), 'demo cohort');
  const { totals } = await admin.get<{ totals: Record<string, number> }>(
    `/api/v1/projects/${PROJECT}/commits/1`,
  );
  return (
    `\nLoaded the file set in examples/cohort as the dataset ${PROJECT}:\n` +
    `  ${totals.participant} participants, with ${totals.visit} visits and ${totals.measurement} measurements.`
  );
}

async function* files(): AsyncGenerator<ZipEntry> {
  const names = (await readdir(FOLDER)).filter((name) => name.endsWith('.csv'));
  for (const path of names.sort()) yield { path, content: [await readFile(new URL(path, FOLDER))] };
}
