import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { zipStream } from '#sheets';
import type { ApiClient } from './api-client.js';
import { syntheticGenomics } from './synthetic-genomics.js';

const CODE = 'GENOMICS';
const PROJECT = `DEMO-${CODE}`;

/** Uploads clinical tables and a MAF in one zip, and returns a report. It can be repeated. */
export async function loadGenomics(admin: ApiClient): Promise<string> {
  const { id } = await admin.ensureProject(PROJECT, {
    name: 'Synthetic demo genomics study',
    dictionary: 'genomics',
  });
  const files = Object.entries(syntheticGenomics(CODE)).map(([path, text]) => ({
    path,
    content: [Buffer.from(text)],
  }));
  const zip = await buffer(zipStream(Readable.from(files)));
  await admin.uploadZip(PROJECT, 'uploads', zip, 'demo genomics');
  const commit = await admin.commit(id, 'update');
  await admin.untilSearchable(id, commit);
  const { totals } = await admin.get<{ totals: Record<string, number> }>(
    `/api/v1/projects/${id}/commits/${commit}`,
  );
  return (
    `\nCommitted a synthetic genomics study to ${PROJECT}:\n` +
    `  ${totals.case} cases with survival times, ${totals.sample} samples and ${totals.mutation} mutations.`
  );
}
