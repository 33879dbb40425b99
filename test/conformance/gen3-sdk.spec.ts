import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decodeJwt } from 'jose';
import { Client, ok } from '../support/client.js';
import { registerFolder } from '../support/gdc-dictionaries.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';
import { startSdk } from './gen3-sdk/sdk.js';

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');
const read = (path) => JSON.parse(readFileSync(join(root, 'gdc', path), 'utf8'));

const PROJECT = ['CGCI', 'BLGSP'];
const PROJECT_ID = 'CGCI-BLGSP';
const SHEEPDOG = 'sheepdog-tests/datadict/data';

const home = mkdtempSync(join(tmpdir(), 'gen3-home-'));
let settings, site, admin, sdk, keyFile, experimentId;

beforeAll(async () => {
  sdk = startSdk(home);
  settings = { ...(await isolatedSettings()), ACCESSION_DEFAULT_DICTIONARY: 'gen3' };
  site = await launch('embedded', settings);
  admin = await Client.signIn(site.admin);
  await registerFolder(admin, join(root, 'gdc/gen3-dictionary/schemas'), { name: 'gen3' });
  keyFile = await ok(admin.post('/user/credentials/api'));
  // The SDK goes wherever this says, so it is checked before the SDK sees it.
  if (decodeJwt(keyFile.api_key).iss !== `${admin.url}/user`)
    throw new Error('The key names another site.');
}, 600_000);

afterAll(async () => {
  await sdk?.stop();
  await site?.stop();
  if (settings) removeData(settings);
  rmSync(home, { recursive: true });
});

function file(name, text) {
  writeFileSync(join(home, name), text);
  return join(home, name);
}

const tsv = (rows) => rows.map((cells) => cells.join('\t')).join('\n');
const names = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}-${index}`);
const query = async (text, variables = null) => (await sdk.call('query', text, variables)).data;
const count = async (type) => (await query(`{ n: _${type}_count(project_id: "${PROJECT_ID}") }`)).n;

describe('the SDK, through the life of a project', () => {
  test('logs in in each of its ways', async () => {
    const { url, client_id, client_secret } = site.admin;
    const { access_token } = await ok(admin.post('/user/credentials/api/access_token', keyFile));
    expect(decodeJwt(access_token).iss).toBe(`${url}/user`);
    for (const options of [
      { endpoint: url, client_credentials: [client_id, client_secret] },
      { access_token },
      { refresh_token: keyFile },
      { refresh_file: file('credentials.json', JSON.stringify(keyFile)) },
    ]) {
      await sdk.call('log_in', options);
      expect(await sdk.call('get_programs')).toEqual({ links: [] });
    }
  });

  test('creates a program and a project', async () => {
    expect(await sdk.call('create_program', read(`${SHEEPDOG}/program.json`))).toMatchObject({
      name: 'CGCI',
    });
    expect(
      await sdk.call('create_project', 'CGCI', read(`${SHEEPDOG}/project.json`)),
    ).toMatchObject({
      code: 200,
      entities: [{ action: 'create', id: 'daa208a7-f57a-562c-a04a-7a7c77542c98' }],
    });
    expect(await sdk.call('get_programs')).toEqual({ links: ['/api/v0/submission/CGCI'] });
    expect(await sdk.call('get_projects', 'CGCI')).toEqual({
      links: ['/api/v0/submission/CGCI/BLGSP'],
    });
  });

  test('reads the dictionary and the GraphQL schema', async () => {
    const node = await sdk.call('get_dictionary_node', 'case');
    expect(node).toMatchObject({ id: 'case', links: [{ name: 'experiments' }] });
    const all = await sdk.call('get_dictionary_all');
    expect(all.case).toEqual(node);
    expect(all).toHaveProperty('_definitions');
    expect((await sdk.call('get_project_dictionary', ...PROJECT)).links).toContainEqual(
      expect.stringMatching(/\/_dictionary\/experiment$/),
    );
    const { data } = await sdk.call('get_graphql_schema');
    expect(data.__schema.types.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['case', 'experiment']),
    );
  });

  test('submits a record, and raises on a bad one', async () => {
    const experiment = { type: 'experiment', submitter_id: 'trial', projects: { code: 'BLGSP' } };
    const reply = await sdk.call('submit_record', ...PROJECT, experiment);
    expect(reply).toMatchObject({ code: 200, success: true, entities: [{ action: 'create' }] });
    experimentId = reply.entities[0].id;
    const orphan = { ...experiment, submitter_id: 'orphan', projects: { code: 'NONE' } };
    await expect(sdk.call('submit_record', ...PROJECT, orphan)).rejects.toThrow('HTTPError: 400');
  });

  test('submits a file of two whole chunks, after which it sends the header alone', async () => {
    const rows = names('case', 60).map((name) => ['case', name, 'trial', 'Synthetic, "quoted"']);
    const header = ['*type', '*submitter_id', '*experiments.submitter_id', 'disease_type'];
    const results = await sdk.call(
      'submit_file',
      PROJECT_ID,
      file('cases.tsv', tsv([header, ...rows])),
    );
    expect(results.succeeded).toEqual(names('case', 60));
    expect([results.invalid, results.other, results.responses]).toEqual([
      {},
      [],
      [30, 30, 0].map((size, index) => `Chunk ${index + 1} Succeeded: ${size} entities.`),
    ]);
  });

  test('sets the bad rows of a file aside, and submits the rest', async () => {
    const rows = [
      ['type', 'submitter_id', 'cases.submitter_id', 'gender', 'year_of_birth'],
      ['demographic', 'good-0', 'case-0', 'female', '1970'],
      ['demographic', 'bad-value', 'case-1', 'femal', '1971'],
      ['demographic', 'bad-link', 'no-case', 'male', '1972'],
      ['demografic', 'bad-type', 'case-3', 'male', '1973'],
      ['demographic', 'good-1', 'case-4', 'male', ''],
    ];
    const { succeeded, invalid } = await sdk.call(
      'submit_file',
      PROJECT_ID,
      file('people.tsv', tsv(rows)),
    );
    expect(succeeded).toEqual(names('good', 2));
    expect(invalid).toEqual({
      'bad-value': expect.stringMatching(/Row 3, column 4.*female/),
      'bad-link': expect.stringContaining('INVALID_LINK'),
      'bad-type': expect.stringContaining('INVALID_TYPE'),
    });
  });

  test('queries', async () => {
    expect([await count('case'), await count('demographic')]).toEqual([60, 2]);
    const text = `query ($name: [String]) {
      case(submitter_id: $name) {
        disease_type
        demographics { gender year_of_birth }
        experiments { projects { project_id name dbgap_accession_number programs { name } } }
      }
    }`;
    const { name, dbgap_accession_number } = read(`${SHEEPDOG}/project.json`);
    const project = {
      project_id: PROJECT_ID,
      name,
      dbgap_accession_number,
      programs: [{ name: 'CGCI' }],
    };
    expect(await query(text, { name: 'case-0' })).toEqual({
      case: [
        {
          disease_type: 'Synthetic, "quoted"',
          demographics: [{ gender: 'female', year_of_birth: 1970 }],
          experiments: [{ projects: [project] }],
        },
      ],
    });
    await expect(query('{ case { nonsense } }')).rejects.toThrow('Gen3SubmissionQueryError');
  });

  test('exports a record and a node, and can submit the export again', async () => {
    expect(await sdk.call('export_record', ...PROJECT, experimentId, 'json')).toMatchObject([
      {
        type: 'experiment',
        id: experimentId,
        submitter_id: 'trial',
        projects: [{ code: 'BLGSP' }],
      },
    ]);
    const table = await sdk.call('export_record', ...PROJECT, experimentId, 'tsv');
    expect(table.trimEnd().split('\n')).toEqual([
      expect.stringContaining('\tprojects.code'),
      expect.stringContaining(experimentId),
    ]);

    const before = await sdk.call('export_node', ...PROJECT, 'case', 'json');
    expect(before.data.map(({ submitter_id }) => submitter_id).sort()).toEqual(
      names('case', 60).sort(),
    );
    const exported = join(home, 'exported.tsv');
    await sdk.call('export_node', ...PROJECT, 'case', 'tsv', exported);
    const { succeeded, invalid } = await sdk.call('submit_file', PROJECT_ID, exported);
    expect([succeeded.length, invalid]).toEqual([60, {}]);
    expect(await sdk.call('export_node', ...PROJECT, 'case', 'json')).toEqual(before);
  });

  test('deletes records, children first', async () => {
    await expect(sdk.call('delete_project', ...PROJECT)).rejects.toThrow('HTTPError: 400');
    await expect(sdk.call('delete_record', ...PROJECT, experimentId)).rejects.toThrow(
      'HTTPError: 400',
    );
    for (const type of ['demographic', 'case']) {
      await sdk.call('delete_node', ...PROJECT, type);
      expect(await count(type)).toBe(0);
    }
    expect(await sdk.call('delete_record', ...PROJECT, experimentId)).toMatchObject({
      status: 200,
      body: { deleted_entity_count: 1 },
    });
  });

  test('deletes the project and the program', async () => {
    await expect(sdk.call('delete_program', 'CGCI')).rejects.toThrow('HTTPError: 400');
    expect(await sdk.call('delete_project', ...PROJECT)).toMatchObject({ status: 204 });
    expect(await sdk.call('delete_program', 'CGCI')).toMatchObject({ status: 204 });
    expect(await sdk.call('get_programs')).toEqual({ links: [] });
  });
});

test.each(['gen3-dictionary', 'gdc-dictionary', 'gdc-dictionary-older'])(
  'the example program and project of %s are accepted under it',
  async (folder) => {
    const { name } = await registerFolder(admin, join(root, 'gdc', folder, 'schemas'));
    const example = (type) => read(`${folder}/examples/valid/${type}.json`);
    await ok(admin.post('/v0/submission', { ...example('program'), name }));
    const reply = await ok(
      admin.post(`/v0/submission/${name}?dictionary=${name}`, example('project')),
    );
    expect(reply).toMatchObject({ created_entity_count: 1 });
    // Its link names another program, and its state is the server's to set.
    expect(reply.entities[0].warnings.flatMap(({ keys }) => keys)).toEqual(['programs', 'state']);
  },
);
