import { Client, eventually, ok, sharedAdmin } from '../support/client.js';
import { sample, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

let admin, bank, clientPath;
beforeAll(async () => (admin = await sharedAdmin()));
beforeEach(async () => {
  bank = await Tenant.create(admin);
  clientPath = `/api/v1/clients/${bank.credentials.client_id}`;
});

/** One route of each service that takes tokens. */
const statuses = (client = bank) =>
  Promise.all(
    ['', '/submissions', '/records', '/index'].map(
      async (path) => (await client.get(bank.path + path)).status,
    ),
  );
const everywhere = (status) =>
  eventually(async () => expect(await statuses()).toEqual([status, status, status, status]));
const login = async (credentials = bank.credentials) =>
  (await Client.basic(credentials).get('/token')).status;

test('OAuth 2 client credentials work in the header and in the form', async () => {
  const { client_id, client_secret } = bank.credentials;
  const ask = (client, form) =>
    client.post('/api/v1/oauth/token', new URLSearchParams(form).toString(), {
      'content-type': 'application/x-www-form-urlencoded',
    });
  const grant_type = 'client_credentials';
  for (const reply of [
    await ask(Client.basic(bank.credentials), { grant_type }),
    await ask(bank.anonymous, { grant_type, client_id, client_secret }),
  ]) {
    expect(reply.body).toMatchObject({ token_type: 'Bearer', expires_in: 86_400 });
    expect(
      await ok(new Client(bank.url, `Bearer ${reply.body.access_token}`).get('/api/v1/me')),
    ).toMatchObject({ client_id, grants: [{ project: bank.projectId, role: 'submitter' }] });
  }
  expect(await ask(bank.anonymous, { grant_type, client_id, client_secret: 'x' })).toMatchObject({
    status: 401,
    body: { error: 'invalid_client' },
  });
  expect(await ask(bank.anonymous, { grant_type: 'password' })).toMatchObject({
    status: 400,
    body: { error: 'unsupported_grant_type' },
  });
});

test('rotating a secret ends the old one and its tokens', async () => {
  await everywhere(200);
  const { client_secret } = await ok(admin.post(`${clientPath}/secret`));
  expect(await statuses(await Client.signIn({ ...bank.credentials, client_secret }))).toEqual([
    200, 200, 200, 200,
  ]);
  expect(await login()).toBe(401);
  await everywhere(401);
  expect(JSON.stringify(await admin.all('/api/v1/clients?limit=20'))).not.toMatch(/secret/);
});

test('a revoked client is out for good', async () => {
  await everywhere(200);
  expect((await admin.send('DELETE', clientPath)).status).toBe(204);
  await everywhere(401);
  expect(await login()).toBe(401);
  expect((await admin.send('PATCH', clientPath, { suspended: false })).status).toBe(409);
});

test('a suspended client can be resumed, but its old tokens stay dead', async () => {
  await everywhere(200);
  await ok(admin.send('PATCH', clientPath, { suspended: true }));
  await everywhere(401);
  expect(await login()).toBe(401);
  await ok(admin.send('PATCH', clientPath, { suspended: false }));
  expect([await login(), await statuses()]).toEqual([200, [401, 401, 401, 401]]);
});

test('a suspended project shuts out its members', async () => {
  await everywhere(200);
  await ok(admin.send('PATCH', bank.path, { suspended: true }));
  await everywhere(403);
  expect((await bank.post(`/submit/${bank.id}`, submit(sample('A')))).body.code).toBe(
    'project_suspended',
  );
  expect(await statuses(admin)).toEqual([200, 200, 200, 200]);
});

test('a changed grant applies to existing tokens', async () => {
  const reader = await Tenant.join(admin, bank, 'reader');
  const grant = `/api/v1/clients/${reader.credentials.client_id}/grants/${bank.projectId}`;
  expect((await reader.post(`/submit/${bank.id}`, submit(sample('A')))).status).toBe(403);
  await ok(admin.send('PUT', grant, { role: 'steward' }));
  expect((await reader.post(`/submit/${bank.id}`, submit(sample('A')))).status).toBe(202);
  await ok(admin.send('DELETE', grant));
  await eventually(async () => expect(await statuses(reader)).toEqual([403, 403, 403, 403]));
});

test('a client with no grant can do nothing, and sees no project', async () => {
  const nobody = await Client.signIn({
    url: admin.url,
    ...(await ok(admin.post('/api/v1/clients', { name: 'nobody', grants: [] }))),
  });
  expect(await statuses(nobody)).toEqual([403, 403, 403, 403]);
  expect(await nobody.all('/api/v1/projects')).toEqual([]);
  expect(await bank.all('/api/v1/projects')).toMatchObject([{ id: bank.id }]);
});

test('tokens of the old and the new signing key both work', async () => {
  const { kid } = await ok(admin.post('/api/v1/signing-keys'));
  const { keys } = await ok(bank.anonymous.get('/.well-known/jwks.json'));
  expect(keys).toContainEqual(expect.objectContaining({ kid, alg: 'ES256' }));
  expect(keys.filter((key) => 'd' in key)).toEqual([]);
  expect([
    ...(await statuses()),
    ...(await statuses(await Client.signIn(bank.credentials))),
  ]).toEqual(Array(8).fill(200));
});

test('an altered or unsigned token is refused', async () => {
  const [header, , signature] = bank.authorization.slice(7).split('.');
  const adminClaims = admin.authorization.split('.')[1];
  const unsigned = Buffer.from(
    JSON.stringify({ ...JSON.parse(Buffer.from(header, 'base64url').toString()), alg: 'none' }),
  ).toString('base64url');
  for (const token of [
    `${header}.${adminClaims}.${signature}`,
    `${unsigned}.${adminClaims}.`,
    'nonsense',
  ]) {
    expect(await statuses(new Client(bank.url, `Bearer ${token}`))).toEqual([401, 401, 401, 401]);
  }
});

test('the last admin cannot be locked out', async () => {
  const { client_id } = await ok(admin.get('/api/v1/me'));
  expect((await admin.send('DELETE', `/api/v1/clients/${client_id}`)).body.code).toBe('last_admin');
});

test('failed logins are limited', async () => {
  const wrong = { ...bank.credentials, client_secret: 'wrong' };
  for (let attempt = 0; attempt < 10; attempt++) expect(await login(wrong)).toBe(401);
  const { status, headers } = await Client.basic(wrong).get('/token');
  expect([status, Number(headers.get('retry-after')) > 0]).toEqual([429, true]);
});
