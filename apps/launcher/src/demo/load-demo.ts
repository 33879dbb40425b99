import { SAMPLES_PER_DONOR, syntheticDiagnosis, syntheticSample } from '#biobank';
import type { ClientCredentials } from '../data-folder.js';
import type { SiteResources } from '../service-environments.js';
import { ApiClient } from './api-client.js';
import type { ProjectIds } from './api-client.js';
import { loadCohort } from './load-cohort.js';
import { loadGenomics } from './load-genomics.js';

export const DEMO_FILE = 'demo.json';

export interface Demo extends ClientCredentials {
  project: ProjectIds;
  submission: number;
}

const DONORS = 1000;

/** Two samples are wrong on purpose, so that there are errors to read. */
function demoPayload(): object {
  const count = DONORS * SAMPLES_PER_DONOR;
  const samples = [
    ...Array.from({ length: count }, (_, index) => syntheticSample(index)),
    { ...syntheticSample(count), materialType: 'Plasm' },
    { ...syntheticSample(count + 1), dateCreated: '2999-01-01', yearOfBirth: null },
  ];
  return {
    samples: samples.map((sample) => ({ op: 'Submit', sample })),
    diagnoses: Array.from({ length: DONORS }, (_, donor) => ({
      op: 'Submit',
      diagnosis: syntheticDiagnosis(donor),
    })),
  };
}

/** Returns a report. Its keys let an interrupted start repeat it. */
export async function loadDemo(site: SiteResources, url: string): Promise<string> {
  const admin = await ApiClient.signIn({ ...site.admin, url });
  // Made first, so that the biobank's organisation id never varies.
  const project = await admin.ensureProject('DEMO-BIOBANK', {
    name: 'Synthetic demo biobank',
    dictionary: 'biobank',
  });
  const reports = await Promise.all([
    loadBiobank(admin, project, site, url).catch(failed('biobank')),
    loadCohort(admin).catch(failed('cohort')),
    loadGenomics(admin).catch(failed('genomics study')),
  ]);
  return reports.join('');
}

function failed(part: string): (error: Error) => string {
  return (error) => `\nThe demo ${part} could not be loaded: ${error.message}`;
}

/** Does what a biobank would. */
async function loadBiobank(
  admin: ApiClient,
  { id, project_id }: ProjectIds,
  { admin: credentials, folder }: SiteResources,
  url: string,
): Promise<string> {
  const { client_id, client_secret } = await admin.post<ClientCredentials>(
    '/api/v1/clients',
    { name: 'Demo nightly job', grants: [{ project: project_id, role: 'submitter' }] },
    'demo client',
  );

  const job = { url: credentials.url, client_id, client_secret };
  const biobank = await ApiClient.signIn({ ...job, url });
  const submission = await biobank.post<{ id: number }>(
    `/submit/${id}`,
    demoPayload(),
    'demo submission',
  );
  const commit = await biobank.commit(id, 'update');
  await biobank.untilSearchable(id, commit);
  await folder.write(DEMO_FILE, {
    ...job,
    project: { id, project_id },
    submission: submission.id,
  } satisfies Demo);

  const { totals } = await biobank.get<{ totals: Record<string, number> }>(
    `/api/v1/projects/${id}/commits/${commit}`,
  );
  const { recordsFailed } = await biobank.get<{ recordsFailed: number }>(
    `/status/${submission.id}`,
  );
  const { total } = await biobank.get<{ total: number }>(
    `/api/v1/collections?organisation=${id}&limit=1`,
  );
  return (
    `\nCommitted a synthetic demo biobank to ${project_id} (organisation ${id}):\n` +
    `  ${totals.sample} samples and ${totals.diagnosis} diagnoses, found as ${total} public collections.\n` +
    `  ${recordsFailed} samples are wrong on purpose and were left out.`
  );
}
