import { ok, sharedAdmin, unique } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { samples, submit } from '../support/payloads.js';
import { hasThePublicToItself } from '../support/public-turn.js';
import { Tenant } from '../support/tenant.js';

let admin, study, stranger, anyone;
const released: any[] = [];
afterAll(async () => {
  for (const { path } of released) await ok(admin.send('PATCH', path, { suspended: true }));
});
hasThePublicToItself();

const search = (client, request = {}) => ok(client.post('/api/v1/search', request));
const cases = async (client, query = '') =>
  (await ok(client.get(`/cases?fields=submitter_id&sort=submitter_id${query}`))).data.hits.map(
    ({ submitter_id }) => submitter_id,
  );

async function release(tenant, life = {}) {
  await ok(admin.send('PATCH', `${tenant.path}/life`, { releasable: true, ...life }));
  const { number, commit } = await ok(tenant.post(`${tenant.path}/releases`, {}));
  released.push(tenant);
  await ok(tenant.get(`${tenant.path}/index?commit=${commit}&release=${number}&wait=30`));
  return commit;
}

async function addPatient(name, ...more) {
  await study.write(
    study.aCase(name),
    entity('demographic', `${name}-who`, { cases: name }, { gender: 'female' }),
    entity(
      'diagnosis',
      `${name}-what`,
      { cases: name },
      { primary_diagnosis: 'Synthetic tumour', age_at_diagnosis: 20_000 },
    ),
    ...more,
  );
  await ok(study.get(`${study.path}/index?commit=${(await study.newestCommit()).number}&wait=30`));
}

beforeAll(async () => {
  admin = await sharedAdmin();
  study = await GdcTenant.create(admin, { role: 'steward' });
  stranger = await GdcTenant.create(admin);
  anyone = study.anonymous;
});

test('the public sees a release, and nothing before it or after it, while members see all', async () => {
  await addPatient('A');
  const named = { project: study.projectId };
  expect(await cases(anyone)).toEqual([]);
  expect((await anyone.post('/api/v1/search', named)).status).toBe(401);
  expect((await study.post('/api/v1/search', { ...named, released: true })).body.code).toBe(
    'not_released',
  );

  const commit = await release(study);
  const facets = { facets: ['submitter_id', 'demographic.gender'] };
  const before = await search(anyone, facets);
  await addPatient('B');
  for (const client of [anyone, stranger]) {
    expect(await cases(client)).toEqual(['A']);
    expect(await search(client, named)).toMatchObject({ commits: { [study.projectId]: commit } });
  }
  expect(await search(anyone, facets)).toEqual(before);
  expect(await search(study, { ...facets, released: true })).toEqual(before);
  expect(await cases(study)).toEqual(['A', 'B']);
  const exported = await anyone.get('/api/v1/search/export?format=csv&fields=submitter_id');
  expect(exported.body.trim().split(/\r?\n/).slice(1)).toEqual([expect.stringMatching(/A$/)]);

  await release(study);
  expect(await cases(anyone)).toEqual(['A', 'B']);
  expect((await ok(anyone.get('/projects'))).data.hits).toMatchObject([
    { project_id: study.projectId, released: true },
  ]);
  expect((await ok(anyone.get('/status'))).data_release).toMatch(
    /^Data Release [1-9]\d*\.0 - \w+ \d/,
  );
});

test('mutations are public only in a release that is marked open', async () => {
  const variant = {
    ssm_id: 'synthetic',
    chromosome: 'chr1',
    start_position: 5,
    end_position: 5,
    mutation_subtype: 'Single base substitution',
    genomic_dna_change: 'chr1:g.5A>T',
    reference_allele: 'A',
    tumor_allele: 'T',
    symbol: 'SYN1',
    ncbi_build: 'GRCh38',
    tumor_sample_barcode: 'C',
  };
  await addPatient('C', entity('mutation', 'M', { cases: 'C' }, variant));
  const mutations = async (client) => (await search(client, { type: 'mutation' })).total;
  await release(study);
  expect([await mutations(anyone), await mutations(study)]).toEqual([0, 1]);
  expect((await ok(anyone.get('/genes'))).data.pagination.total).toBe(0);
  await release(study, { open_mutations: true });
  expect(await mutations(anyone)).toBe(1);
  await release(study, { open_mutations: false });
  expect(await mutations(anyone)).toBe(0);
});

test("anyone's cohort can hold released cases, but only a member shares with the project", async () => {
  const cohort = { name: unique('Public'), projects: [study.projectId] };
  expect(await ok(stranger.post('/api/v1/cohorts', cohort))).toMatchObject({ size: 3 });
  const shared = { ...cohort, name: unique('Shared'), shared_with: study.projectId };
  expect((await stranger.post('/api/v1/cohorts', shared)).status).toBe(403);
});

test("a released biobank is counted once in collections, and muddles no member's search", async () => {
  const bank = await Tenant.create(admin, { role: 'steward' });
  await bank.load(submit(samples('S', 6)));
  await release(bank);
  expect((await search(anyone, { project: bank.projectId, type: 'sample' })).total).toBe(6);
  expect((await ok(bank.get(`${bank.path}/collections`))).items).toMatchObject([{ donors: 6 }]);
  expect(await search(bank)).toMatchObject({ total: 6 });
  expect((await anyone.post('/api/v1/search', {})).body.code).toBe('mixed_projects');
});
