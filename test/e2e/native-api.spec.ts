import { ok, sharedAdmin, unique } from '../support/client.js';
import { remove, sample, samples, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

let admin, bank;
beforeAll(async () => (admin = await sharedAdmin()));
beforeEach(async () => (bank = await Tenant.create(admin)));

const put = (barcode, more = {}) => ({
  type: 'sample',
  properties: {
    individual_reference_id: 'd',
    barcode,
    date_created: '2020-03-01',
    material_type: 'DNA',
    storage_temperature: 'Other',
    year_of_birth: 1970,
    ...more,
  },
});

test('a submission reports its findings and reads back what it staged', async () => {
  const operations = [
    put('A', { sex: 'female' }),
    put('B', { sexx: 'Male' }),
    { ...put('C'), type: 'sampel' },
    { ...put('D'), op: 'delete' },
  ];
  expect(await bank.post(`${bank.path}/submissions`, { operations })).toMatchObject({
    status: 202,
    body: { number: 1, state: 'open' },
  });

  expect(await ok(bank.get(`${bank.path}/submissions/1?wait=60`))).toMatchObject({
    processing: 'done',
    passed: 2,
    failed: 2,
    errors: 2,
  });
  expect(await bank.all(`${bank.path}/submissions/1/findings?limit=1`)).toMatchObject([
    { code: 'unknown_property', position: 1, suggestion: 'sex', identifiers: { barcode: 'B' } },
    { code: 'unknown_type', position: 2, suggestion: 'sample' },
  ]);
  const staged = await bank.all(`${bank.path}/submissions/1/operations?limit=1`);
  expect(staged).toMatchObject([
    { op: 'put', properties: { sex: 'Female' } },
    { op: 'delete', position: 3 },
  ]);

  await bank.commit();
  expect(await ok(bank.get(`${bank.path}/records/${staged[0].id}`))).toMatchObject({
    type: 'sample',
    properties: staged[0].properties,
  });
  expect((await bank.get(`${bank.path}/submissions/1/operations`)).status).toBe(409);
});

test('staged operations page across chunks', async () => {
  await bank.stage(submit(samples('S', 5100)));
  const staged = await bank.all(`${bank.path}/submissions/1/operations?limit=999`);
  expect(staged.map(({ position }) => position)).toEqual([...Array(5100).keys()]);
});

test('a faulty request gets an RFC 9457 problem with every fault', async () => {
  const { status, headers, body } = await bank.post(`${bank.path}/submissions`, {
    operations: [{ op: 'upsert', type: 1 }],
    dry_run: true,
  });
  expect([status, headers.get('content-type')]).toEqual([
    400,
    expect.stringContaining('application/problem+json'),
  ]);
  expect(body).toMatchObject({
    title: 'Bad Request',
    status: 400,
    code: 'invalid_request',
    request_id: headers.get('x-request-id'),
  });
  expect(body.errors.map(({ at }) => at)).toEqual([
    'dry_run',
    'operations.0.op',
    'operations.0.type',
    'operations.0.properties',
  ]);
  expect(
    (await bank.post(`${bank.path}/submissions`, { operations: [put('a'), put('A')] })).body.code,
  ).toBe('duplicate_records');
});

test.each([
  ['records?limit=0', 400],
  ['records?cursor=nonsense', 400],
  ['records?type=constructor', 400],
  ['records?typo=1', 400],
  ['records?type=%00', 400],
  ['records?as_of=9', 404],
  ['records/1', 404],
  ['commits/99999999999', 404],
  ['submissions/x', 404],
  ['changesets/x', 404],
  ['submissions/1?wait=61', 400],
])('%s answers %i', async (path, status) => {
  expect((await bank.get(`${bank.path}/${path}`)).status).toBe(status);
});

test.each([
  { mode: { constructor: 1 } },
  { mode: null },
  [],
  { mode: 'update', allow_empty: 'maybe' },
])('the commit body %j is a 400', async (body) => {
  expect((await bank.post(`${bank.path}/commits`, body)).status).toBe(400);
});

test('a replace fails if every staged record was deleted again', async () => {
  await bank.load(submit(sample('A')));
  await bank.stage(submit(sample('B')));
  await bank.stage(remove(sample('B')));
  expect(await ok(bank.post(`${bank.path}/commits?wait=60`, { mode: 'replace' }))).toMatchObject({
    status: 'failed',
    failure: { code: 'empty_replace' },
  });
  expect(await bank.barcodes()).toEqual(['A']);
});

test('every commit can be read as it was, and paging is not disturbed by a later one', async () => {
  await bank.load(submit(samples('S', 3)));
  const page = await ok(bank.get(`${bank.path}/records?limit=2`));
  await bank.load(submit(sample('S0', { sex: 'Male' })), 'replace');

  expect(await ok(bank.get(`${bank.path}/records?limit=2&cursor=${page.next}`))).toMatchObject({
    total: 3,
    items: [{ commit: 1 }],
    next: null,
  });
  expect([
    await bank.barcodes('as_of=0'),
    await bank.barcodes('as_of=1'),
    await bank.barcodes(),
  ]).toEqual([[], ['S0', 'S1', 'S2'], ['S0']]);
  const [live] = await bank.all(`${bank.path}/records`);
  expect(
    (await ok(bank.get(`${bank.path}/records/${live.id}?as_of=1`))).properties.sex,
  ).toBeUndefined();
  expect(await bank.all(`${bank.path}/commits?limit=1`)).toMatchObject([
    {
      number: 2,
      mode: 'replace',
      created: 0,
      updated: 1,
      deleted: 2,
      submissions: [2],
      committed_by: bank.credentials.client_id,
    },
    { number: 1, mode: 'update', created: 3 },
  ]);
});

test('a reject discards the staging area', async () => {
  await ok(bank.post(`${bank.path}/submissions`, { operations: [put('A')] }));
  expect(await ok(bank.post(`${bank.path}/reject?wait=60`))).toMatchObject({
    action: 'reject',
    status: 'discarded',
  });
  expect(await bank.all(`${bank.path}/submissions?state=rejected`)).toHaveLength(1);
  expect(await bank.post(`${bank.path}/commits`, { mode: 'replace' })).toMatchObject({
    status: 409,
    body: { code: 'empty_replace' },
  });
  expect(await bank.all(`${bank.path}/changesets`)).toHaveLength(1);
});

test('an Idempotency-Key makes a write happen once, also when the copies race', async () => {
  const thrice = (client, path, body) => {
    const headers = { 'idempotency-key': unique() };
    return Promise.all([1, 2, 3].map(() => ok(client.post(path, body, headers))));
  };
  const distinct = (replies, field) => new Set(replies.map((reply) => reply[field])).size;
  expect(distinct(await thrice(bank, `/submit/${bank.id}`, submit(sample('A'))), 'id')).toBe(1);
  expect(
    distinct(await thrice(bank, `${bank.path}/commits?wait=60`, { mode: 'replace' }), 'id'),
  ).toBe(1);
  expect(distinct(await thrice(admin, '/api/v1/clients', { name: 'once' }), 'client_secret')).toBe(
    1,
  );
  expect(await bank.barcodes()).toEqual(['A']);

  await ok(bank.post(`/submit/${bank.id}`, submit(sample('B')), { 'idempotency-key': 'k' }));
  expect(
    (await bank.post(`/submit/${bank.id}`, submit(sample('C')), { 'idempotency-key': 'k' })).status,
  ).toBe(422);
});

describe('projects', () => {
  const create = (more) =>
    admin.post('/api/v1/projects', {
      program: 'TEST',
      code: unique(),
      dictionary: 'biobank',
      ...more,
    });

  test('are unique within a program, whatever the letter case', async () => {
    const code = unique('c');
    expect(await create({ code })).toMatchObject({
      status: 201,
      body: { project_id: `TEST-${code}` },
    });
    expect((await create({ program: 'test', code: code.toUpperCase() })).status).toBe(409);
    expect((await create({ program: 'OTHER', code })).status).toBe(201);
  });

  test('can keep an organisation id', async () => {
    const id = bank.id + 5000;
    expect(await ok(create({ id }))).toMatchObject({ id });
    expect((await create({ id })).status).toBe(409);
  });

  test('are not made with a dictionary that does not exist', async () => {
    const code = unique();
    expect(await create({ code, dictionary: 'biobnak' })).toMatchObject({
      status: 400,
      body: { detail: expect.stringContaining('Did you mean "biobank"?') },
    });
    expect((await admin.get(`/api/v1/projects/TEST-${code}`)).status).toBe(404);
  });

  test('without a dictionary take no records', async () => {
    const empty = await Tenant.create(admin, { dictionary: undefined });
    expect(
      (await empty.post(`${empty.path}/submissions`, { operations: [put('A')] })).body.code,
    ).toBe('no_dictionary');
    expect(await empty.records()).toEqual([]);
  });
});

test('the gateway describes the API and serves its page', async () => {
  const document = await ok(bank.anonymous.get('/api/v1/openapi.json'));
  const references = [...JSON.stringify(document).matchAll(/#\/components\/schemas\/(\w+)/g)].map(
    ([, name]) => name,
  );
  expect(Object.keys(document.components.schemas)).toEqual(expect.arrayContaining(references));
  for (const [path, methods] of Object.entries<any>(document.paths)) {
    for (const { parameters } of Object.values<any>(methods)) {
      const declared = parameters
        .filter((each) => each.in === 'path')
        .map(({ name }) => `{${name}}`);
      expect([path, declared.sort()]).toEqual([path, (path.match(/\{\w+\}/g) ?? []).sort()]);
    }
  }
  expect(await ok(bank.anonymous.get('/docs'))).toContain('swagger-ui');
  expect(await ok(bank.anonymous.get('/readyz'))).toMatchObject({ status: 'ready' });
});
