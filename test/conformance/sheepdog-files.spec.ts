import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, ok, unique } from '../support/client.js';
import { readFolder, registerFiles } from '../support/gdc-dictionaries.js';
import { GdcTenant, errorsIn } from '../support/gdc.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';

// Sheepdog's own test files, sent as they are, with the verdicts of their VALIDITY.md.

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');
const read = (path) => readFileSync(join(root, 'gdc', path), 'utf8');

const SUITES = ['datadict', 'datadictwithobjid'];
const FOLDERS = { gen3: 'gen3-dictionary', gdc3: 'gdc-dictionary', gdc1: 'gdc-dictionary-older' };
const IN_ORDER = [
  'experiment.1',
  'experiment.2',
  'case',
  'sample',
  'aliquot',
  'demographic',
  'diagnosis',
  'exposure',
  'treatment',
  'experimental_metadata',
  'read_group',
  'submitted_unaligned_reads',
].map((name) => `${name}.json`);
const BAD_TABLES = [
  'samples1.tsv',
  'samples1.csv',
  'samples2.tsv',
  'samples_invalid.csv',
  'whitespace.tsv',
  'files.tsv',
  'file_empty_link.tsv',
];

let settings, site, admin;
const dictionaries = {};

beforeAll(async () => {
  settings = await isolatedSettings();
  site = await launch('embedded', settings);
  admin = await Client.signIn(site.admin);
  for (const suite of SUITES)
    dictionaries[suite] = await registerFiles(
      admin,
      JSON.parse(read(`sheepdog-tests/${suite}/dictionary.json`)),
    );
  for (const [name, folder] of Object.entries(FOLDERS))
    dictionaries[name] = await registerFiles(
      admin,
      readFolder(join(root, 'gdc', folder, 'schemas')),
    );
});

afterAll(async () => {
  await site.stop();
  removeData(settings);
});

async function project(dictionary, program = unique('CGCI')) {
  const suite = SUITES.includes(dictionary) ? dictionary : 'datadict';
  const tenant = await GdcTenant.create(admin, {
    program,
    code: 'BLGSP',
    role: 'steward',
    dictionary: dictionaries[dictionary].name,
  });
  const send = (file, path = '') =>
    tenant.send('PUT', tenant.gdc + path, read(`sheepdog-tests/${suite}/data/${file}`), {
      'content-type': file.endsWith('json') ? 'application/json' : `text/${file.slice(-3)}`,
    });
  /** The errors of the file by itself: all but those of parents that it does not bring. */
  const ownErrors = async (file) => {
    const { body } = await send(file, '/_dry_run');
    return body.entities.flatMap(({ errors }) =>
      errors.filter(({ message }) => !/No \w+ with .* is in this project/.test(message)),
    );
  };
  return { tenant, send, ownErrors };
}

describe.each([...SUITES, 'gen3'])('under %s', (dictionary) => {
  let tenant, send, ownErrors;
  beforeAll(async () => ({ tenant, send, ownErrors } = await project(dictionary)));

  test('the valid files load in order, and change nothing when sent again', async () => {
    for (const file of IN_ORDER)
      expect([file, errorsIn(await send(file)).flat()]).toEqual([file, []]);
    const records = await tenant.all(`${tenant.path}/records`);
    expect(records.length).toBeGreaterThanOrEqual(IN_ORDER.length);
    for (const file of IN_ORDER) await ok(send(file));
    expect(await tenant.all(`${tenant.path}/records`)).toEqual(records);
    expect(await ownErrors('databundle1.json')).toEqual([]);
  });

  test('the files that are invalid on purpose fail for their reason', async () => {
    expect(errorsIn(await send('submitted_unaligned_reads_invalid.json'))).toEqual([
      ['MISSING_PROPERTY md5sum'],
    ]);
    expect(errorsIn(await send('read_group_invalid.json'))).toEqual([['INVALID_LINK aliquots']]);
  });

  test("the GDC's leftovers have types that it lacks", async () => {
    for (const file of ['analyte.json', 'portion.json', 'annotation.json'])
      expect(errorsIn(await send(file))).toEqual([['INVALID_TYPE type']]);
  });
});

test.each(SUITES)(
  'under %s, the table with a repeated header, two parents in a cell and a short row passes',
  async (suite) => {
    const { tenant, send } = await project(suite);
    for (const file of IN_ORDER.slice(0, 2)) await ok(send(file));
    const { entities } = await ok(send('experimental_metadata.tsv'));
    expect(
      entities.map(
        ({ warnings }) => warnings.filter(({ message }) => message.includes('header')).length,
      ),
    ).toEqual([0, 1]);
    expect((await tenant.stored('BLGSP-71-experimental-01-a')).experiments).toHaveLength(2);
    if (suite === 'datadictwithobjid')
      expect(errorsIn(await send('experimental_metadata_bad_link.tsv'))).toEqual([
        ['INVALID_PROPERTY unknown_link.submitter_id'],
      ]);
  },
);

test('of the valid files, only the aliquot also passes GDC 3.0.3', async () => {
  const { ownErrors } = await project('gdc3');
  const passing: string[] = [];
  for (const file of IN_ORDER) if ((await ownErrors(file)).length === 0) passing.push(file);
  expect(passing).toEqual(['aliquot.json']);
});

test.each(['gdc1', 'gdc3'])(
  'the analyte, portion and annotation are valid under %s',
  async (dictionary) => {
    const { ownErrors } = await project(dictionary);
    for (const file of ['analyte.json', 'portion.json', 'annotation.json'])
      expect([file, await ownErrors(file)]).toEqual([file, []]);
  },
);

test.each([...SUITES, ...Object.keys(FOLDERS)])(
  'under %s, the invalid files are read, and fail entity by entity',
  async (dictionary) => {
    const { ownErrors } = await project(dictionary);
    for (const file of [
      'biospec1.json',
      'biospec2.json',
      'file.json',
      ...(dictionary === 'gdc1' ? [] : BAD_TABLES),
    ]) {
      const errors = (await ownErrors(file)).filter(({ keys }) => keys[0] !== 'project_id');
      expect([file, errors.length > 0]).toEqual([file, true]);
    }
    // Under Gen3's rule for the word null its values pass, but it is another project's.
    expect(await ownErrors('diagnosis.tsv')).toContainEqual(
      expect.objectContaining({ keys: ['project_id'] }),
    );
  },
);

test('bare CRs and padded cells give the same records as clean ones, where a dictionary takes them', async () => {
  const { tenant, send } = await project('gdc1', 'CGCI');
  await tenant.write(tenant.aCase('BLGSP-71-06-00019'));
  expect(await ok(send('samples1.tsv'))).toMatchObject({ created_entity_count: 2 });
  await ok(send('whitespace.tsv'));
  expect(await tenant.newestCommit()).toMatchObject({ unchanged: 2 });
  await ok(send('samples1.csv'));
  expect(await tenant.stored('BLGSP-71-06-00008-S1')).toMatchObject({
    is_ffpe: false,
    sample_type_id: '01',
    longest_dimension: '0.5',
  });
  expect(errorsIn(await send('samples_invalid.csv'))[0]).toEqual(['INVALID_TYPE type']);
});

test('the bulk file is read document by document', async () => {
  const { send } = await project('gdc1');
  const { body } = await send('bulk1.json', '/bulk');
  const documents = JSON.parse(read('sheepdog-tests/datadict/data/bulk1.json'));
  expect(
    body.subtransactions.map(({ name, response_json }) => [name, response_json.entities.length]),
  ).toEqual(documents.map(({ name }) => [name, 1]));
});
