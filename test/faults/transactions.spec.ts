import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { eventually, ok } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { startInProcess } from '../support/in-process-site.js';
import { registerSmallGraph } from '../support/small-graph.js';
import { UnrulyTransport } from '../support/unruly-transport.js';
import { GraphModel, steps } from './graph-model.js';

const transport = new UnrulyTransport();
let site, dictionary;
const project = () => GdcTenant.create(site.admin, { dictionary });
const asProject = (tenant, sql) =>
  site.sql('staging', `SET accession.project = ${tenant.id}; ${sql}`);
const states = async (tenant) =>
  (await asProject(tenant, 'SELECT state FROM transactions ORDER BY id')).map(({ state }) => state);

beforeAll(async () => {
  const settings = {
    ACCESSION_CHUNK_OPERATIONS: '2',
    ACCESSION_MAX_IMMEDIATE_ENTITIES: '3',
    ACCESSION_MAX_TRANSACTION_ENTITIES: '20',
    ACCESSION_MESSAGE_ATTEMPTS: '2',
    ACCESSION_RESEND_AFTER_SECONDS: '2',
    ACCESSION_LOG_LEVEL: 'fatal',
  };
  site = await startInProcess(settings, transport);
  dictionary = await registerSmallGraph(site.admin, 'gen3');
});
afterAll(() => site.stop());
afterEach(() => void (transport.plan = [[0]]));

function damage(tenant, name) {
  const folder = site.folder.pathOf(`objects/submissions/${tenant.id}`);
  writeFileSync(join(folder, readdirSync(folder)[0], name), 'damaged');
}

test('any transactions leave the graph that a plain model has, with messages doubled and late', async () => {
  transport.plan = [[0], [15, 0], [0, 30], [5]];
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(steps, async (all) => {
      const tenant = await project();
      const model = new GraphModel();
      for (const step of all) {
        if (step.method === 'SUBMIT') {
          const take = (action) => ok(site.admin.post(`${tenant.gdc}/${action}`));
          await take('review');
          expect((await take('submit')).submitted_entity_count).toBe(model.submit());
          await take('open');
          continue;
        }
        const request = model.request(step, tenant);
        if (!request) continue;
        const { body } = await tenant.send(request.method, request.path, request.body);
        expect([step, body.success]).toEqual([step, model.apply(step)]);
        if (body.success) model.learnIds(body.entities);
        verdicts.add(`${request.method} ${body.success}`);
      }
      const records = await tenant.all(`${tenant.path}/records`);
      expect(model.describe(records)).toEqual(model.expected());
      expect(
        Object.fromEntries(records.map(({ properties: each }) => [each.submitter_id, each.state])),
      ).toEqual(model.states());
      const indexed = await asProject(
        tenant,
        `SELECT child_id || ' ' || link || ' ' || parent_id AS entry FROM record_links WHERE link <> 'projects'
         UNION ALL SELECT record_id::text FROM record_keys`,
      );
      expect(indexed.map(({ entry }) => entry).sort()).toEqual(model.indexEntries());
    }),
    { numRuns: 12, endOnFailure: true },
  );
  expect([...verdicts]).toEqual(
    expect.arrayContaining(['PUT true', 'PUT false', 'DELETE true', 'DELETE false']),
  );
  await transport.settled();
});

test.each([
  ['chunks.v1', '0.operations'],
  ['changesets.v1', '0.drafts'],
])(
  'a transaction that we cannot process at %s ends as ERRORED, and the next goes on',
  async (channel, object) => {
    const tenant = await project();
    const release = transport.hold(channel);
    const cases = ['A', 'B', 'C', 'D'].map((name) => tenant.aCase(name));
    const reply = tenant.put(cases);
    await eventually(() =>
      expect(transport.seen.at(-1)).toMatchObject({
        channel: expect.stringContaining(channel),
        payload: { project: tenant.id },
      }),
    );
    damage(tenant, object);
    release();
    expect((await reply).body).toMatchObject({
      code: 500,
      success: false,
      transactional_error_count: 1,
    });
    expect(await ok(tenant.put(cases))).toMatchObject({ created_entity_count: 4 });
    expect(await states(tenant)).toEqual(['ERRORED', 'SUCCEEDED']);
    expect((await ok(tenant.get(`${tenant.path}/submissions`))).items).toMatchObject([
      { state: 'committed' },
      { state: 'rejected' },
    ]);
  },
);

test('a lost message is sent again, and later transactions keep their order', async () => {
  const tenant = await project();
  const release = transport.hold('changesets.v1');
  await ok(tenant.post(`${tenant.gdc}?async=true`, tenant.aCase('C1')));
  await eventually(() => expect(transport.seen.at(-1).payload).toHaveProperty('transaction'));
  release(false);
  await tenant.write(entity('sample', 'S1', { cases: 'C1' }));
  expect(await states(tenant)).toEqual(['SUCCEEDED', 'SUCCEEDED']);
});

test('a dry run whose commit is in the queue when review begins fails, and can be committed later', async () => {
  const tenant = await project();
  const cases = ['A', 'B', 'C', 'D'].map((name) => tenant.aCase(name));
  const { transaction_id } = await ok(tenant.put(cases, `${tenant.gdc}/_dry_run`));
  const commit = () => tenant.post(`${tenant.gdc}/transactions/${transaction_id}/commit`);
  const release = transport.hold('changesets.v1');
  const reply = commit();
  await eventually(async () => expect(await states(tenant)).toContain('PENDING'));
  await ok(site.admin.post(`${tenant.gdc}/review`));
  release();
  expect((await reply).body).toMatchObject({
    code: 400,
    transactional_errors: [{ message: expect.stringContaining('in review') }],
  });
  await ok(site.admin.post(`${tenant.gdc}/open`));
  expect(await ok(commit())).toMatchObject({ created_entity_count: 4 });
});

test('one that was logged and never queued ends when the next has its turn', async () => {
  const tenant = await project();
  await asProject(
    tenant,
    `INSERT INTO transactions (project_id, intent, dry_run, state, submitted_by, request, documents)
     VALUES (${tenant.id}, 'create', false, 'PENDING', 'nobody', '{}', '')`,
  );
  await tenant.write(tenant.aCase('C1'));
  expect(await states(tenant)).toEqual(['ERRORED', 'SUCCEEDED']);
});

test('too many entities are refused by name of the limit, in words that make the Gen3 SDK send fewer', async () => {
  const tenant = await project();
  const cases = Array.from({ length: 21 }, (_, index) => tenant.aCase(`C${index}`));
  expect(await tenant.put(cases, tenant.gen3)).toMatchObject({
    status: 413,
    body: { message: expect.stringMatching(/limit is 20.*413 Request Entity Too Large/) },
  });
});
