import { ROUTES } from '#apps/gateway';
import { ok, sharedAdmin } from '../support/client.js';
import { sample, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

const PUBLIC = [
  'GET /token',
  'POST /api/v1/oauth/token',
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
  'GET /api/v1/dictionaries',
  'GET /api/v1/dictionaries/:dictionary',
  'GET /api/v1/dictionaries/:dictionary/code-lists/:list',
];

const routes = Object.values(ROUTES).flat();
let admin, owner, stranger, reader, parameters;

beforeAll(async () => {
  admin = await sharedAdmin();
  owner = await Tenant.create(admin);
  stranger = await Tenant.create(admin, { role: 'steward' });
  reader = await Tenant.join(admin, owner, 'reader');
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
    commit: 1,
    changeset,
    errorId: (await ok(owner.get(errorUri))).errors[0].id,
    record: (await owner.all(`${owner.path}/records`))[0].id,
    dictionary: 'biobank',
    list: 'sex',
    letter: 1,
  };
});

function call(client, route) {
  const [method, pattern] = route.split(' ');
  return client.send(
    method,
    pattern.replace(/:(\w+)/g, (_, name) => parameters[name]),
    method === 'GET' ? undefined : {},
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

test.each(routes.filter((route) => !PUBLIC.includes(route)))(
  "%s refuses a missing token and another tenant's",
  async (route) => {
    const anonymous = await call(owner.anonymous, route);
    expect([anonymous.status, anonymous.headers.get('www-authenticate')]).toEqual([401, 'Bearer']);

    const { status, body } = await call(stranger, route);
    expect(status).toBe(FOR_ANY_CLIENT.includes(route) ? 200 : 403);
    expect(JSON.stringify(body)).not.toContain(owner.projectId);
    // Shows that the path was a real one, and that a reader can write nothing.
    if (route.startsWith('GET')) expect((await call(admin, route)).status).toBe(200);
    else expect((await call(reader, route)).status).toBe(403);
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
