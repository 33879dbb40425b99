import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv } from 'ajv';
import { ok, sharedAdmin } from '../support/client.js';
import { remove, sample, samples, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

const FEED = '/api/v1/commit-feed';
let admin, bank, other;
beforeAll(async () => (admin = await sharedAdmin()));
beforeEach(async () => ([bank, other] = [await Tenant.create(admin), await Tenant.create(admin)]));

const places = ({ items }) => items.map(({ project, number }) => [project, number]);
const grant = (client, { projectId }) =>
  ok(
    admin.send('PUT', `/api/v1/clients/${client.credentials.client_id}/grants/${projectId}`, {
      role: 'reader',
    }),
  );

test("the feed gives the commits of the caller's projects in order, through a cursor", async () => {
  const stranger = await Tenant.create(admin);
  await grant(bank, other);
  await bank.load(submit(sample('A'), sample('B')));
  await stranger.load(submit(sample('A')));
  await other.load(submit(sample('A')));
  const last = await bank.load(submit(sample('A', { sex: 'Male' })), 'replace');

  const first = await ok(bank.get(`${FEED}?limit=2`));
  expect(places(first)).toEqual([
    [bank.id, 1],
    [other.id, 1],
  ]);
  const second = await ok(bank.get(`${FEED}?cursor=${first.next}`));
  const { committed_at } = last;
  expect(second.items).toEqual([
    { project: bank.id, number: 2, created: 0, updated: 1, deleted: 1, committed_at },
  ]);
  expect(places(await ok(bank.get(`${FEED}?cursor=${second.next}`)))).toEqual([]);
  expect(places(await ok(bank.get(`${FEED}?project=${other.projectId}`)))).toEqual([[other.id, 1]]);
  expect((await bank.get(`${FEED}?project=${stranger.id}`)).status).toBe(403);
});

test('a waiting consumer gets the next commit, also of a project granted while it waits', async () => {
  await bank.load(submit(sample('A')));
  const { items, next } = await ok(bank.get(`${FEED}?start=now`));
  expect(items).toEqual([]);
  const waiting = ok(bank.get(`${FEED}?cursor=${next}&wait=60`));
  await grant(bank, other);
  await other.load(submit(sample('A')));
  expect(places(await waiting)).toEqual([[other.id, 1]]);
});

test('a suspended project leaves the feed of its members', async () => {
  await bank.load(submit(sample('A')));
  await ok(admin.send('PATCH', bank.path, { suspended: true }));
  expect(places(await ok(bank.get(FEED)))).toEqual([]);
});

test.each([
  ['nonsense', 400, 'invalid_cursor'],
  [btoa('999999999999 0a0a0a0a'), 409, 'stale_cursor'],
  [btoa('1 0a0a0a0a'), 409, 'stale_cursor'],
])('the cursor %s is refused', async (cursor, status, code) => {
  expect(await bank.get(`${FEED}?cursor=${cursor}`)).toMatchObject({ status, body: { code } });
});

test('a client can keep only so many requests waiting', async () => {
  const replies = await Promise.all(Array.from({ length: 40 }, () => bank.get(`${FEED}?wait=5`)));
  expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200, 429]));
  expect((await bank.get(FEED)).status).toBe(200);
});

// The page size decides which way the ledger is read.
test.each([1, 1000])("a commit's changes stay as they were, in pages of %i", async (limit) => {
  await bank.load(submit(samples('S', 6)));
  await bank.stage(remove(sample('S0'), sample('S1')));
  await bank.load(submit(sample('S2', { sex: 'Male' }), sample('S3'), samples('N', 2)));
  await bank.load(submit(sample('S2', { sex: 'Female' }), sample('S0')));

  const path = `${bank.path}/commits/2/changes?limit=${limit}`;
  const changes = (await bank.all(path)).map(({ change, properties: { barcode, sex = '' } }) =>
    `${change} ${barcode} ${sex}`.trim(),
  );
  expect(changes.sort()).toEqual([
    'created N0',
    'created N1',
    'deleted S0',
    'deleted S1',
    'updated S2 Male',
  ]);
  expect((await ok(bank.get(path))).total).toBe(5);
  expect((await bank.get(`${bank.path}/commits/4/changes`)).status).toBe(404);
});

test('the AsyncAPI description is valid, is the one in the docs, and fits the entries', async () => {
  const document = await ok(bank.anonymous.get('/api/v1/asyncapi.json'));
  expect(document).toEqual(JSON.parse(readFileSync('docs/asyncapi.json', 'utf8')));

  const ajv = new Ajv({ strict: false, validateFormats: false });
  const standard = createRequire(import.meta.url)('@asyncapi/specs/schemas/3.0.0-without-$id.json');
  const isAsyncApi = ajv.compile(standard);
  expect([isAsyncApi(document), isAsyncApi({ ...document, channel: {} })]).toEqual([true, false]);

  await bank.load(submit(sample('A')));
  const [entry] = (await ok(bank.get(FEED))).items;
  const fits = ajv.compile(document.components.messages.commit.payload);
  expect([fits(entry), fits({ ...entry, number: 0 })]).toEqual([true, false]);
});
