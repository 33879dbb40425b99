import { DOWNLOAD_ROUTES, GDC_SEARCH_ROUTES, ROUTES } from '#apps/gateway';
import { ok, sharedAdmin, unique } from '../support/client.js';
import { registerFile } from '../support/data-files.js';
import { GdcTenant } from '../support/gdc.js';
import { sample, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';
import { sampleTable, upload } from '../support/uploads.js';

const PUBLIC = [
  ...GDC_SEARCH_ROUTES,
  ...DOWNLOAD_ROUTES,
  'POST /graphql',
  'POST /v0/graphql',
  'GET /token',
  'POST /api/v1/oauth/token',
  'POST /user/oauth2/token',
  'POST /user/credentials/api/access_token',
  'POST /user/credentials/cdis/access_token',
  'GET /_version',
  'GET /api/_version',
  'GET /v0/submission/_dictionary',
  'GET /v0/submission/_dictionary/:name',
  'GET /v0/submission/template',
  'GET /v0/submission/template/:type',
  'GET /v0/submission/getschema',
  'POST /v0/submission/validation/upload_manifest',
  'GET /.well-known/jwks.json',
  'GET /api/:list',
  'GET /api/StorageTemperature/:id/preservationtype',
  'GET /api/MaterialType/:id/extractionprocedure',
  'GET /api/v1/collections',
  'GET /api/v1/collections/:collection',
];

/** These name no tenant: they answer with the caller's own data, or the instance's dictionaries. */
const FOR_ANY_CLIENT = [
  'GET /api/v1/me',
  'GET /api/v1/projects',
  'GET /api/v1/commit-feed',
  'GET /api/v1/codings',
  'GET /api/v1/capture-kits',
  'GET /api/v1/capture-kits/:kit/bed',
  'GET /api/v1/dictionaries',
  'GET /api/v1/dictionaries/:dictionary/template',
  'GET /api/v1/dictionaries/:dictionary',
  'GET /api/v1/dictionaries/:dictionary/code-lists/:list',
  'GET /v0/submission',
  'GET /v0/submission/:program',
  'POST /v0/submission/graphql',
  ...['api', 'cdis'].flatMap((kind) => [
    `GET /user/credentials/${kind}`,
    `POST /user/credentials/${kind}`,
  ]),
];

const EXPORT = '/v0/submission/:program/:code/export';
const SEARCH = /^\w+ \/api\/v1\/search/;
/** These belong to a client, and to no project. */
const OWNED = / (\/api\/v1|\/v0)?\/(sets|cohorts)/;
const BODIES = {
  'POST /v0/submission/graphql': { query: '{ project(first: 0) { project_id } }' },
  [`POST ${EXPORT}`]: { node_label: 'case' },
};

const routes = Object.values(ROUTES).flat();
let admin, owner, graph, stranger, reader, parameters;

beforeAll(async () => {
  admin = await sharedAdmin();
  owner = await Tenant.create(admin);
  stranger = await Tenant.create(admin, { role: 'steward' });
  graph = await GdcTenant.create(admin);
  reader = await Tenant.join(admin, owner, 'reader');
  await ok(
    admin.send('PUT', `/api/v1/clients/${reader.credentials.client_id}/grants/${graph.projectId}`, {
      role: 'reader',
    }),
  );
  await owner.stage(submit(sample('A')));
  const { changeset } = await owner.commit();
  const { id: submissionId, errorUri } = await owner.stage(
    submit(sample('B'), sample('C', { sex: '?' })),
  );
  parameters = {
    project: owner.projectId,
    biobankId: owner.id,
    client: owner.credentials.client_id,
    submissionId,
    submission: 2,
    upload: (await upload(owner, sampleTable(['D']), 'type=sample')).id,
    coding: 'icd9cm:2015',
    commit: 1,
    changeset,
    errorId: (await ok(owner.get(errorUri))).errors[0].id,
    record: (await owner.all(`${owner.path}/records`))[0].id,
    dictionary: 'biobank',
    list: 'sex',
    letter: 1,
    kind: 'clinical',
    check: 'MISSING_AGE',
    kit: (await ok(admin.post(`/api/v1/capture-kits?name=${unique()}&genome_build=hg19`, '1 0 9')))
      .id,
    program: graph.program,
    code: graph.code,
    ids: (await graph.write(graph.aCase('C1')))[0],
    transaction: (await ok(graph.put(graph.aCase('C2'), `${graph.gdc}/_dry_run`))).transaction_id,
    file: await registerFile(graph, 'bytes'),
    name: 'case',
    type: 'case',
    key: (await ok(owner.post('/user/credentials/api'))).key_id,
    set: (await ok(graph.post('/api/v1/sets', { type: 'case', dialect: 'gdc', values: [] }))).id,
    cohort: (await ok(graph.post('/cohorts', { name: 'All' }))).id,
  };
});

function call(client, route) {
  const [method, pattern] = route.split(' ');
  return client.send(
    method,
    pattern.replace(/:(\w+)/g, (_, name) => parameters[name]) +
      (route === `GET ${EXPORT}` ? '?node_label=case' : '') +
      (route.endsWith(':code/manifest') ? `?ids=${parameters.file}` : '') +
      (SEARCH.test(route) ? `?project=${owner.id}&q=A` : ''),
    method === 'GET' ? undefined : (BODIES[route] ?? {}),
  );
}

test("the gateway's table and the services' own routes are the same", async () => {
  const { paths } = await ok(admin.get('/api/v1/openapi.json'));
  const served = Object.entries<any>(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map(
      (method) => `${method.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ':$1')}`,
    ),
  );
  expect(served.sort()).toEqual(routes.toSorted());
});

test.each(routes.filter((route) => !PUBLIC.includes(route) && !OWNED.test(route)))(
  "%s refuses a missing token and another tenant's",
  async (route) => {
    const anonymous = await call(owner.anonymous, route);
    expect([anonymous.status, anonymous.headers.get('www-authenticate')]).toEqual([401, 'Bearer']);

    const { status, body } = await call(stranger, route);
    // Another client's key is one that does not exist.
    const refusal = route.endsWith('/:key') ? 404 : 403;
    expect(status).toBe(FOR_ANY_CLIENT.includes(route) ? 200 : refusal);
    for (const secret of [owner.projectId, graph.code])
      expect(JSON.stringify(body)).not.toContain(secret);
    // Shows that the path was a real one, and that a reader can write nothing.
    const onlyReads = route.startsWith('GET') || route in BODIES || SEARCH.test(route);
    if (route === 'GET /api/v1/projects/:project/dataset')
      expect((await call(admin, route)).body.code).toBe('no_dataset');
    else if (onlyReads) expect((await call(admin, route)).status).toBe(200);
    else if (!FOR_ANY_CLIENT.includes(route))
      expect((await call(reader, route)).status).toBe(refusal);
  },
);

test.each(routes.filter((route) => OWNED.test(route)))(
  "%s refuses a missing token, and knows nothing of another client's",
  async (route) => {
    expect((await call(owner.anonymous, route)).status).toBe(route.includes('/api/') ? 401 : 403);
    const { status, body } = await call(reader, route);
    if (route.includes(':')) expect(status).toBe(404);
    else if (route.startsWith('GET')) expect(body.items ?? body).toEqual([]);
    if (route.startsWith('GET')) expect((await call(graph, route)).status).toBe(200);
  },
);

test.each([
  '/internal/projects',
  '/internal/heads',
  '/openapi.json',
  '/api/%2e%2e%2finternal%2fheads',
])('%s is not reachable', async (path) => {
  expect([400, 404]).toContain((await admin.get(path)).status);
});
