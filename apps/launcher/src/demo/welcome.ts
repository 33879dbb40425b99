import { writeDurably } from '#platform';
import type { ClientCredentials } from '../data-folder.js';
import type { SiteResources } from '../service-environments.js';
import { DEMO_FILE } from './load-demo.js';
import type { Demo } from './load-demo.js';

const NEW_SAMPLE = {
  individualReferenceId: 'DONOR-1',
  barcode: 'TUBE-1',
  dateCreated: '2024-05-01',
  materialType: 'DNA',
  storageTemperature: 'Other',
  ageAtDonation: 42,
};

function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The address, and curl lines that each work alone when pasted. */
export async function welcome({ admin, folder }: SiteResources): Promise<string> {
  const { url } = admin;
  // curl reads the secret from a file, so that it is in neither the terminal nor its history.
  const curlAs = async (
    name: string,
    { client_id, client_secret }: ClientCredentials,
  ): Promise<string> => {
    const config = folder.pathOf(`${name}.curlrc`);
    await writeDurably(config, `user = "${client_id}:${client_secret}"\n`);
    return `curl -s -H "Authorization: Bearer $(curl -sK ${shellQuoted(config)} ${url}/token)"`;
  };
  const asAdmin = await curlAs('admin', admin);
  const steps = [['List the projects, as the admin', `${asAdmin} ${url}/api/v1/projects`]];
  const demo = await folder.read<Demo>(DEMO_FILE);
  if (demo) {
    steps.push([
      "Count the cases by primary site, through the GDC's query API",
      `${asAdmin} '${url}/cases?facets=primary_site&size=0'`,
    ]);
    const curl = await curlAs('demo', demo);
    const payload = JSON.stringify({ samples: [{ op: 'Submit', sample: NEW_SAMPLE }] });
    steps.unshift(
      [
        'Search the public collections',
        `curl -s '${url}/api/v1/collections?disease=Asthma&material_type=DNA&limit=1'`,
      ],
      ["Read the demo submission's errors", `${curl} ${url}/status/${demo.submission}/error`],
      ['Submit a sample', `${curl} ${url}/submit/${demo.project.id} -d '${payload}'`],
      [
        'Commit it',
        `${curl} '${url}/api/v1/projects/${demo.project.project_id}/commits?wait=30' -d '{"mode":"update"}'`,
      ],
    );
  }
  return [
    `\nAccession is ready at ${url}`,
    `  API reference:     ${url}/docs`,
    `  Admin credentials: ${folder.pathOf('admin.json')}`,
    ...steps.map(([title, command]) => `\n# ${title}\n${command}`),
    '\nCtrl-C stops it.',
  ].join('\n');
}
