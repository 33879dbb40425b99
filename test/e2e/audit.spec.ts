import { Client, eventually, ok, sharedAdmin } from '../support/client.js';
import { sample, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

let admin, bank;
beforeAll(async () => (admin = await sharedAdmin()));
beforeEach(async () => (bank = await Tenant.create(admin, { role: 'steward' })));

/** Oldest first, once `count` of them have arrived. */
const events = (client, path, count) =>
  eventually(async () => {
    const all = await client.all(path);
    expect(all.length).toBeGreaterThanOrEqual(count);
    return all.reverse();
  });

test("a project's log says who did what, once, and holds no record value", async () => {
  const stranger = await Tenant.create(admin);
  const headers = { 'idempotency-key': 'one', 'x-accession-address': '192.0.2.1' };
  const send = () => bank.post(`/submit/${bank.id}`, submit(sample('marker')), headers);
  const first = await send();
  await send();
  const { changeset } = await bank.commit();
  await bank.records();
  await ok(bank.get(`/status/${first.body.id}/error`));
  await stranger.get(`${bank.path}/records`);
  await bank.post(`/submit/${bank.id}`, 'not JSON');
  await ok(bank.post(`/${bank.id}/reject`));

  const actor = bank.credentials.client_id;
  const log = await events(bank, `${bank.path}/audit?limit=3`, 8);
  expect(log).toMatchObject([
    { action: 'project.created', actor_name: 'Admin', details: { project_id: bank.projectId } },
    { action: 'grant.set', details: { client: actor, role: 'steward' } },
    {
      action: 'submission.received',
      actor,
      actor_name: bank.credentials.name,
      address: '127.0.0.1',
      request_id: first.headers.get('x-request-id'),
      project: bank.id,
      details: { submission: 1, operations: 1 },
    },
    { action: 'commit.requested', actor, details: { changeset, mode: 'update' } },
    { action: 'records.read', actor, details: { route: 'GET /api/v1/projects/:project/records' } },
    { action: 'records.read', actor, details: { route: 'GET /status/:submissionId/error' } },
    { action: 'access.refused', actor: stranger.credentials.client_id },
    { action: 'staging.rejected', actor },
  ]);
  expect(JSON.stringify(log)).not.toContain('marker');

  const between = `since=${log[2].at}&until=${log[4].at}`;
  expect(await events(bank, `${bank.path}/audit?${between}`, 2)).toEqual(log.slice(2, 4));
});

test('an admin sees sign-ins and what was done to a client, without its secret', async () => {
  const { client_id: client } = bank.credentials;
  await Client.basic({ ...bank.credentials, client_secret: 'wrong' }).get('/token');
  await bank.get('/api/v1/clients');
  expect(await events(admin, `/api/v1/audit?actor=${client}`, 3)).toMatchObject([
    { action: 'token.issued' },
    { action: 'token.refused' },
    { action: 'access.refused', project: null },
  ]);

  const { client_secret } = await ok(admin.post(`/api/v1/clients/${client}/secret`));
  await eventually(async () => {
    const rotations = await admin.all('/api/v1/audit?action=client.secret_rotated');
    expect(rotations).toContainEqual(expect.objectContaining({ details: { client } }));
    expect(JSON.stringify(rotations)).not.toContain(client_secret);
  });
});

test('a name with odd characters does not hold the log up', async () => {
  const name = 'half \ud83d of "it" \\u0000';
  await ok(admin.send('PATCH', bank.path, { name }));
  const [event] = await events(bank, `${bank.path}/audit?action=project.updated`, 1);
  expect(event.details).toEqual({ name });
});

test("a project's log is for its stewards", async () => {
  const submitter = await Tenant.join(admin, bank, 'submitter');
  expect((await submitter.get(`${bank.path}/audit`)).status).toBe(403);
});

test.each(['since=yesterday', 'until=2026-02-30', 'since=2026-01-01T25:00Z', 'action=x'])(
  '%s is refused by name',
  async (query) => {
    expect(await admin.get(`/api/v1/audit?${query}`)).toMatchObject({
      status: 400,
      body: { errors: [{ at: query.split('=')[0] }] },
    });
  },
);
