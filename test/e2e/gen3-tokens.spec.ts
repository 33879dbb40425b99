import { decodeJwt } from 'jose';
import { Client, eventually, ok, sharedAdmin } from '../support/client.js';
import { Tenant } from '../support/tenant.js';

const KEYS = '/user/credentials/api';
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const DAY = 86_400;

let admin, bank, clientPath;
beforeAll(async () => (admin = await sharedAdmin()));
beforeEach(async () => {
  bank = await Tenant.create(admin);
  clientPath = `/api/v1/clients/${bank.credentials.client_id}`;
});

// Failed exchanges count against the address, so the tests before the last make fewer than ten.
const exchange = (file, query = '') =>
  bank.anonymous.post(`/user/credentials/cdis/access_token${query}`, file);
const holderOf = (token) => new Client(bank.url, `bearer ${token}`);
const signIn = async (file) => holderOf((await ok(exchange(file))).access_token);
const lifeOf = (token) => decodeJwt(token).exp! - decodeJwt(token).iat!;

/** One route of each service that takes tokens. */
async function expectEverywhere(status, client, headers = {}) {
  const replies = await Promise.all(
    ['', '/submissions', '/records', '/index'].map((path) => client.get(bank.path + path, headers)),
  );
  expect(replies.map((reply) => reply.status)).toEqual([status, status, status, status]);
}

test.each(['api', 'cdis'])('a key from /%s names the site, and buys tokens', async (name) => {
  const path = `/user/credentials/${name}`;
  await expectEverywhere(200, bank);
  const claimed = {
    'x-forwarded-host': 'other.example',
    'x-accession-origin': 'http://other.example',
  };
  const { status, headers, body: file } = await bank.post(`${path}/`, { scope: ['data'] }, claimed);
  expect([status, headers.get('cache-control')]).toEqual([200, 'no-store']);
  expect(Object.keys(file)).toEqual(['api_key', 'key_id']);
  const { iss, jti, exp } = decodeJwt(file.api_key);
  expect([iss, jti, lifeOf(file.api_key)]).toEqual([`${bank.url}/user`, file.key_id, 30 * DAY]);
  expect(await ok(bank.get(path))).toEqual({ jtis: [{ jti, exp }] });

  for (const [body, type] of [
    [file],
    [JSON.stringify(file), FORM],
    [`api_key=${file.api_key}`, FORM],
  ]) {
    const { access_token } = await ok(bank.anonymous.post(`${path}/access_token`, body, type));
    expect([decodeJwt(access_token).iss, lifeOf(access_token)]).toEqual([iss, DAY]);
    await expectEverywhere(200, holderOf(access_token));
  }
});

test('client credentials work as the Gen3 SDK sends them, and other tokens keep their issuer', async () => {
  const path = '/user/oauth2/token?grant_type=client_credentials&scope=user%20data%20openid';
  const { access_token } = await ok(Client.basic(bank.credentials).post(path));
  expect(decodeJwt(access_token).iss).toBe(`${bank.url}/user`);
  await expectEverywhere(200, holderOf(access_token));
  expect(decodeJwt(bank.authorization.slice(7)).iss).toBe('accession');

  const wrong = Client.basic({ ...bank.credentials, client_secret: 'wrong' });
  expect((await wrong.post('/user/oauth2/token')).body.error).toBe('invalid_request');
  for (let attempt = 0; attempt < 5; attempt++) {
    expect((await wrong.post(path)).status).toBe(401);
    const inForm = await wrong.post('/user/oauth2/token', 'grant_type=client_credentials', FORM);
    expect(inForm.status).toBe(401);
  }
  expect((await wrong.post(path)).status).toBe(429);
});

test('a key is no token, and a token is no key', async () => {
  const { api_key } = await ok(bank.post(KEYS));
  await expectEverywhere(401, holderOf(api_key));
  expect((await holderOf(api_key).get(bank.path)).body.detail).toContain('This is an API key');
  expect((await exchange({ api_key: bank.authorization.slice(7) })).status).toBe(401);
  expect((await exchange({ api_key: `${api_key}A` })).status).toBe(401);
  for (const body of [{}, { api_key: 1 }, '{', '[]', ''])
    expect((await exchange(body)).status).toBe(400);
});

test('revoking a key ends it and its tokens, which cannot make another', async () => {
  const [file, spared] = [await ok(bank.post(KEYS)), await ok(bank.post(KEYS))];
  const holder = await signIn(file);
  await expectEverywhere(200, holder);
  expect((await holder.post(KEYS)).status).toBe(403);

  const revoke = async (client) => (await client.send('DELETE', `${KEYS}/${file.key_id}`)).status;
  expect([await revoke(admin), await revoke(bank), await revoke(bank)]).toEqual([404, 204, 404]);
  expect((await exchange(file)).status).toBe(401);
  await eventually(() => expectEverywhere(401, holder));
  await expectEverywhere(200, await signIn(spared));
  expect((await ok(bank.get(KEYS))).jtis).toMatchObject([{ jti: spared.key_id }]);

  await eventually(async () => {
    const log = await admin.all(`/api/v1/audit?actor=${bank.credentials.client_id}`);
    const actions = log
      .filter(({ details }) => details.key === file.key_id)
      .map(({ action }) => action);
    expect(actions).toEqual(['api_key.revoked', 'token.issued', 'api_key.created']);
    expect(JSON.stringify(log)).not.toContain(file.api_key);
  });
});

test('a key expires when asked, within the limit, and no token outlives it', async () => {
  const brief = await ok(bank.post(`${KEYS}?expires_in=1`));
  const file = await ok(bank.post(`${KEYS}?expires_in=600`));
  const { access_token } = await ok(exchange(file));
  expect(decodeJwt(access_token).exp).toBe(decodeJwt(file.api_key).exp);
  expect(lifeOf((await ok(exchange(file, '?expires_in=60'))).access_token)).toBe(60);
  expect(await bank.post(`${KEYS}?expires_in=${365 * DAY + 1}`)).toMatchObject({
    status: 400,
    body: { detail: expect.stringContaining('365 days') },
  });
  expect((await bank.post(`${KEYS}?expires_in=soon`)).status).toBe(400);
  await eventually(async () => expect((await ok(bank.get(KEYS))).jtis).toHaveLength(1));
  expect((await exchange(brief)).status).toBe(401);
});

test('a key outlives the key that signed it', async () => {
  const file = await ok(bank.post(KEYS));
  await ok(admin.post('/api/v1/signing-keys'));
  await expectEverywhere(200, await signIn(file));
});

test('a new secret ends every key, even one made while the old token was still cached', async () => {
  const before = await ok(bank.post(KEYS));
  await ok(admin.post(`${clientPath}/secret`));
  const late = await bank.post(KEYS);
  expect((await exchange(before)).status).toBe(401);
  expect((late.status === 200 ? await exchange(late.body) : late).status).toBe(401);
});

test('a key stays dead after its client is resumed', async () => {
  const file = await ok(bank.post(KEYS));
  await ok(admin.send('PATCH', clientPath, { suspended: true }));
  await ok(admin.send('PATCH', clientPath, { suspended: false }));
  expect((await exchange(file)).status).toBe(401);
});

test('a client has at most 100 keys', async () => {
  const replies = await Promise.all(Array.from({ length: 102 }, () => bank.post(KEYS)));
  const refused = replies.filter(({ status }) => status !== 200);
  expect(refused.map(({ body }) => body.code)).toEqual(['too_many_keys', 'too_many_keys']);
});

test('X-Auth-Token carries a token too, and a refusal speaks of it', async () => {
  await expectEverywhere(200, bank.anonymous, { 'x-auth-token': bank.authorization.slice(7) });
  const refusal = async (headers) => {
    const reply = await bank.anonymous.get('/v0/submission', headers);
    return [reply.status, reply.headers.get('www-authenticate'), reply.body.message];
  };
  expect(await refusal({})).toEqual([
    401,
    'Bearer',
    expect.stringContaining('X-Auth-Token: <token>'),
  ]);
  expect(await refusal({ 'x-auth-token': 'nonsense' })).toEqual([
    401,
    'Bearer error="invalid_token"',
    expect.stringContaining('The token in X-Auth-Token is not valid'),
  ]);
});

test.each(['', '/api'])('%s/_status and _version need no token', async (prefix) => {
  expect(await ok(bank.anonymous.get(`${prefix}/_status`))).toBe('Healthy');
  const listed = await admin.all('/api/v1/dictionaries');
  const { name, version, hash } = listed.find((each) => each.name === 'genomics');
  expect(await ok(bank.anonymous.get(`${prefix}/_version`))).toMatchObject({
    version: expect.stringMatching(/^\d+\.\d+\.\d+/),
    dictionary: { name, version, commit: hash },
  });
});

test('failed exchanges are limited, whatever client a header names', async () => {
  const statuses: number[] = [];
  // The minute of the earlier failures may end on the way.
  while (statuses.length < 21 && !statuses.includes(429)) {
    const named = Client.basic({ url: bank.url, client_id: statuses.length, client_secret: 'x' });
    statuses.push((await named.post(`${KEYS}/access_token`, { api_key: 'wrong' })).status);
  }
  expect([...new Set(statuses)]).toEqual([401, 429]);
});
