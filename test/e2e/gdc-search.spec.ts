import { ok, sharedAdmin } from '../support/client.js';
import { KRAS_G12D, equals, person, untilSearchable } from '../support/gdc-search.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { hasThePublicToItself } from '../support/public-turn.js';

hasThePublicToItself();

let admin, tenant;

async function load(into, name, gender, days_to_death) {
  await into.write(
    ...person(
      into,
      name,
      { primary_site: 'Kidney' },
      { gender, vital_status: 'Dead', days_to_death },
    ),
    entity(
      'clinical_supplement',
      `${name}-xml`,
      { cases: name },
      {
        file_name: `${name}.xml`,
        file_size: 5,
        md5sum: 'a'.repeat(32),
        data_category: 'Clinical',
        data_type: 'Clinical Supplement',
        data_format: 'BCR XML',
      },
    ),
  );
  await untilSearchable(into);
}

beforeAll(async () => {
  admin = await sharedAdmin();
  tenant = await GdcTenant.create(admin);
  await load(tenant, 'C1', 'female', 10);
  await load(tenant, 'C2', 'male', 20);
});

test('a query string, a form and JSON ask the same, bare and under /v0', async () => {
  const filters = equals('cases.demographic.gender', ['FEMALE']);
  const given = {
    filters: JSON.stringify(filters),
    fields: 'submitter_id,nothing',
    size: '5',
    facets: '',
  };
  const text = new URLSearchParams(given).toString();
  const token = { 'x-auth-token': tenant.authorization.split(' ')[1] };
  const reply = await ok(tenant.anonymous.get(`/cases/?${text}`, token));
  expect(reply).toEqual({
    data: {
      hits: [{ id: expect.any(String), submitter_id: 'C1' }],
      pagination: { count: 1, total: 1, size: 5, from: 0, sort: '', page: 1, pages: 1 },
    },
    warnings: { fields: 'unrecognized values: [nothing]' },
  });
  const form = { 'content-type': 'application/x-www-form-urlencoded' };
  expect(await ok(tenant.post('/v0/cases', text, form))).toEqual(reply);
  expect(await ok(tenant.post('/cases', { ...given, filters }))).toEqual(reply);
  const one = await ok(tenant.get(`/v0/cases/${reply.data.hits[0].id}?fields=project.project_id`));
  expect(one).toEqual({ data: { project: { project_id: tenant.projectId } }, warnings: {} });
});

test('a parameter that is nearly right is named in a warning', async () => {
  const { warnings } = await ok(tenant.post('/cases', { filter: {}, hash: 1, size: 0 }));
  expect(warnings).toEqual({ filter: 'ignored: did you mean filters?' });
});

test('tables and manifests are streamed', async () => {
  const table = await ok(
    tenant.get('/files?fields=cases.submitter_id&sort=file_name:desc&format=tsv&size=100000'),
  );
  expect(table).toMatch(/^cases\.0\.submitter_id\tid\nC2\t\S+\nC1\t\S+\n$/);
  const manifest = await ok(tenant.get('/files?return_type=manifest&size=1'));
  expect(manifest).toMatch(/^id\tfilename\tmd5\tsize\tstate\n(\S+\tC\d\.xml\ta{32}\t5\t\w*\n){2}$/);
});

test.each([
  ['/cases?filters={', 400, 'filters'],
  [`/cases?filters=${JSON.stringify(equals('nothing', 1))}`, 400, 'nothing'],
  ['/cases?sort=nothing:asc&size=0', 400, 'nothing'],
  [`/cases?filters=${JSON.stringify(equals('case_id', 'set_id:none'))}`, 404, 'none'],
  ['/cases/*', 404, 'case'],
  ['/cases/a/b', 404, 'Cannot GET'],
  ['/v0/legacy/files', 404, 'Cannot GET'],
  ['/files/%ff', 400, 'not a valid'],
])('%s is refused with a message', async (path, status, word) => {
  const reply = await tenant.get(path);
  expect([reply.status, reply.body]).toEqual([status, { message: expect.stringContaining(word) }]);
});

test('a caller with no token sees nothing, and one with a bad token is refused', async () => {
  const { anonymous } = tenant;
  expect(await ok(anonymous.get('/status'))).toMatchObject({ status: 'OK', version: 1 });
  expect((await ok(anonymous.get('/cases'))).data).toMatchObject({
    hits: [],
    pagination: { total: 0 },
  });
  expect((await anonymous.get('/cases', { 'x-auth-token': 'wrong' })).status).toBe(403);
});

test("no reply changes when another tenant's data does", async () => {
  const paths = [
    '/cases?facets=primary_site,demographic.gender&expand=summary',
    '/files?facets=cases.project.project_id',
    '/projects?expand=summary',
    '/genes',
    '/ssms',
    '/gql/_mapping',
    '/all?query=c1',
    '/analysis/survival',
  ];
  const replies = () => Promise.all(paths.map((path) => ok(tenant.get(path))));
  const before = await replies();
  const other = await GdcTenant.create(admin);
  await other.write(other.aCase('C0'), entity('mutation', 'M', { cases: 'C0' }, KRAS_G12D));
  await load(other, 'C1', 'male', 5);
  expect(await replies()).toEqual(before);
  const { hits } = (await ok(other.get('/ssms'))).data;
  expect((await tenant.get(`/ssms/${hits[0].id}`)).status).toBe(404);
});
