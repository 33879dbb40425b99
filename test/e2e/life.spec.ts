import { randomUUID } from 'node:crypto';
import { projectUuid } from '#gdc';
import { ok, sharedAdmin } from '../support/client.js';
import { addFile, fileEntity, putFile } from '../support/data-files.js';
import { GdcTenant, entity, errorsIn } from '../support/gdc.js';
import { maf } from '../support/maf.js';
import { sample, submit } from '../support/payloads.js';
import { hasThePublicToItself } from '../support/public-turn.js';
import { registerSmallGraph } from '../support/small-graph.js';
import { Tenant } from '../support/tenant.js';
import { cohortWith, loadFileSet, upload } from '../support/uploads.js';

hasThePublicToItself();

let admin, dictionary;
const released = new Set<Tenant>();

beforeAll(async () => {
  admin = await sharedAdmin();
  dictionary = await registerSmallGraph(admin, 'gdc');
});
afterAll(async () => {
  for (const { path } of released) await ok(admin.send('PATCH', path, { suspended: true }));
});

const steward = () => GdcTenant.create(admin, { dictionary, role: 'steward' });
const query = async (tenant, text) =>
  (await ok(tenant.post('/v0/submission/graphql', { query: text }))).data;
const codeOf = async (reply) => (await reply).body.code;

async function allow(tenant, more = {}) {
  released.add(tenant);
  await ok(admin.send('PATCH', `${tenant.path}/life`, { releasable: true, ...more }));
}

test('review locks a project, submit keeps its records, and open lets work go on', async () => {
  const tenant = await steward();
  const { gdc, gen3 } = tenant;
  const [id] = await tenant.write(tenant.aCase('C1'), entity('sample', 'S1', { cases: 'C1' }));
  const dryRun = (await ok(tenant.put(tenant.aCase('C2'), `${gdc}/_dry_run`))).transaction_id;
  const submitter = await Tenant.join(admin, tenant, 'submitter');
  expect((await submitter.post(`${gdc}/review`)).status).toBe(403);
  expect(await tenant.post(`${gdc}/submit`)).toMatchObject({
    status: 400,
    body: { message: 'The project is open, and can be submitted only when it is in review.' },
  });

  await ok(tenant.post(`${gdc}/review/_dry_run`));
  expect(await ok(tenant.put(undefined, `${gen3}/review`))).toMatchObject({
    code: 200,
    success: true,
    transaction_id: expect.any(Number),
    entities: [{ type: 'project', action: 'update', valid: true }],
  });
  for (const { status, body } of [
    await tenant.put(tenant.aCase('C3')),
    await tenant.put(tenant.aCase('C3'), `${gdc}?async=true`),
    await tenant.post(`${gdc}/transactions/${dryRun}/commit`),
    await tenant.remove([id]),
  ])
    expect([status, body]).toEqual([400, { message: expect.stringContaining('in review') }]);

  expect(await ok(tenant.post(`${gdc}/submit/_dry_run`))).toMatchObject({
    submitted_entity_count: 2,
  });
  expect(await tenant.stored('C1')).toMatchObject({ state: 'validated' });
  expect(await ok(tenant.post(`${gdc.slice(3)}/submit`))).toMatchObject({
    submitted_entity_count: 2,
  });
  expect(
    await query(
      tenant,
      `{ project { state } sample { state } transaction_log(last: 1) {
         role canonical_json documents { name } snapshots { action } } }`,
    ),
  ).toEqual({
    project: [{ state: 'submitted' }],
    sample: [{ state: 'submitted' }],
    transaction_log: [
      {
        role: 'submit',
        canonical_json: '[]',
        documents: [],
        snapshots: [{ action: 'update' }, { action: 'update' }],
      },
    ],
  });

  await ok(tenant.post(`${tenant.path}/life/open`));
  await ok(tenant.post(`${gdc}/transactions/${dryRun}/commit`));
  await tenant.write(tenant.aCase('C1', { visits: 2 }));
  expect(await tenant.stored('C1')).toMatchObject({ state: 'validated' });
  expect(errorsIn(await tenant.remove([id]))[0]).toContain('INVALID_PERMISSIONS id');
  await ok(tenant.post(`${tenant.path}/life/review`));
  expect(await ok(tenant.post(`${tenant.path}/life/submit`))).toMatchObject({
    state: 'submitted',
    submitted_records: 2,
  });
});

test('a release needs an admin, something new and a name of its own', async () => {
  const tenant = await steward();
  const release = (body?, search = '') => tenant.post(`${tenant.path}/releases${search}`, body);
  expect(await codeOf(release())).toBe('not_releasable');
  expect((await tenant.send('PATCH', `${tenant.path}/life`, { releasable: true })).status).toBe(
    403,
  );
  await allow(tenant);
  expect(await codeOf(release())).toBe('nothing_to_release');

  await tenant.write(tenant.aCase('C1'));
  expect((await release({}, '?dry_run=true')).status).toBe(200);
  expect(await release({ name: '2.0' })).toMatchObject({
    status: 201,
    body: { name: '2.0', number: 1, commit: 2 },
  });
  await ok(tenant.remove(await tenant.write(tenant.aCase('C2'))));
  expect((await release()).body.detail).toBe('Nothing has changed since release 2.0.');

  await tenant.write(tenant.aCase('C3'));
  expect(await codeOf(release({ name: '2.0' }))).toBe('release_exists');
  expect((await release({ name: 'a/b' })).status).toBe(400);
  await ok(tenant.post(`${tenant.gdc}/review`));
  expect(await ok(tenant.post(`${tenant.gdc}/release`))).toMatchObject({
    release: '3.0',
    submitted_entity_count: 1,
  });
  expect(await ok(tenant.get(`${tenant.path}/life`))).toMatchObject({
    state: 'open',
    release: { name: '3.0', number: 2 },
  });
  const releases = await tenant.all(`${tenant.path}/releases?limit=1`);
  expect(releases.map(({ name }) => name)).toEqual(['3.0', '2.0']);
  expect((await admin.send('DELETE', tenant.gdc)).body.message).toMatch(/released as 3.0/);
});

test('of two projects that release the same ids at once, one is refused by their names', async () => {
  const ids = [randomUUID(), randomUUID()];
  const tenants = [await steward(), await steward()];
  for (const tenant of tenants) {
    await tenant.write(...ids.reverse().map((id) => tenant.aCase(`C-${id}`, { id })));
    await allow(tenant);
  }
  const replies = await Promise.all(tenants.map((each) => each.post(`${each.path}/releases`)));
  expect(replies.map(({ status }) => status).sort()).toEqual([201, 409]);
  const loser = tenants[replies.findIndex(({ status }) => status === 409)];
  const { body } = await loser.post(`${loser.gdc}/release/_dry_run`);
  expect(body).toMatchObject({
    code: 400,
    success: false,
    transactional_errors: ids.sort().map((id) => ({ message: expect.stringContaining(`C-${id}`) })),
  });
  expect(await ok(loser.get(`${loser.path}/life`))).toMatchObject({ release: null });
  // Once submitted, they could never be deleted.
  await ok(loser.post(`${loser.path}/life/review`));
  expect(await codeOf(loser.post(`${loser.path}/life/submit`))).toBe('id_already_public');
  await ok(loser.post(`${loser.path}/life/open`));
  await ok(loser.remove(ids));
});

test('new bytes for a released file make a version, and mutations wait until they are open', async () => {
  const tenant = await GdcTenant.create(admin, { role: 'steward' });
  const release = () => tenant.post(`${tenant.path}/releases`);
  const states = async () =>
    Object.values(
      await query(tenant, '{ submitted_unaligned_reads { file_state } mutation { state } }'),
    );
  const first = await addFile(tenant, 'first', { submitter_id: 'F' });
  const ofCase = { cases: 'F-case' };
  await tenant.write(
    entity('demographic', 'D', ofCase, {
      gender: 'female',
      race: 'white',
      ethnicity: 'not reported',
    }),
    entity('diagnosis', 'G', ofCase, {
      primary_diagnosis: 'Adenocarcinoma, NOS',
      age_at_diagnosis: 20_000,
    }),
    entity(
      'annotation',
      'N',
      { submitted_unaligned_reads_files: 'F' },
      { category: 'General', classification: 'Observation' },
    ),
  );
  await upload(tenant, maf([{ Tumor_Sample_Barcode: 'F-sample' }]));
  await ok(tenant.post(`${tenant.path}/life/review`));
  const commit = () => tenant.post(`${tenant.path}/commits?wait=60`, { mode: 'update' });
  expect(await codeOf(commit())).toBe('project_locked');
  await ok(tenant.post(`${tenant.path}/life/open`));
  await ok(commit());
  await allow(tenant);
  await ok(release());
  expect(await states()).toEqual([[{ file_state: 'released' }], [{ state: 'submitted' }]]);
  await allow(tenant, { open_mutations: true });
  await ok(release());
  expect((await states())[1]).toEqual([{ state: 'released' }]);
  const { entities } = await ok(tenant.get(`${tenant.gdc}/entities/${projectUuid(tenant.code)}`));
  expect(entities[0].properties).toMatchObject({ state: 'open', released: true, releasable: true });

  const [{ id, action }] = (await ok(tenant.put(fileEntity('F', 'second')))).entities;
  expect([action, id === first]).toEqual(['version', false]);
  expect(await tenant.stored('N')).toMatchObject({
    state: 'validated',
    submitted_unaligned_reads_files: [{ id }],
  });
  expect(errorsIn(await tenant.remove([id]))[0]).toContain('INVALID_PERMISSIONS id');
  await ok(putFile(tenant, id, 'second'));
  await ok(release());
  expect(await ok(tenant.get(`/files/versions/${first}`))).toMatchObject([{ latest_id: id }]);
});

test('a dataset takes no file set while it is locked, nor one that lacks a submitted record', async () => {
  const study = await Tenant.create(admin, { dictionary: undefined, role: 'steward' });
  const extra = cohortWith({ 'participant.csv': (text) => `${text}P999,2022-01-01,true,1,40\n` });
  const overwrite = async () => (await loadFileSet(study, cohortWith(), 'mode=overwrite')).failure;
  await loadFileSet(study, extra);
  for (const action of ['review', 'submit']) await ok(study.post(`${study.path}/life/${action}`));
  expect(await overwrite()).toMatchObject({ code: 'project_locked' });
  await ok(study.post(`${study.path}/life/open`));
  expect(await overwrite()).toMatchObject({ code: 'submitted_records' });
});

test('a locked biobank keeps what is staged, and a replace cannot drop what is submitted', async () => {
  const tenant = await Tenant.create(admin, { role: 'steward' });
  const commit = async (mode) =>
    (await ok(tenant.post(`${tenant.path}/commits?wait=60`, { mode }))).failure?.code;
  await tenant.load(submit(sample('A')));
  await ok(tenant.post(`${tenant.path}/life/review`));
  await tenant.stage(submit(sample('B')));
  expect(await tenant.post(`/${tenant.id}/commit?type=update`)).toMatchObject({
    status: 400,
    body: expect.stringContaining('in review'),
  });
  await allow(tenant);
  expect(await ok(tenant.post(`${tenant.path}/releases`))).toMatchObject({ commit: 1 });

  expect(await commit('replace')).toBe('submitted_records');
  expect((await ok(tenant.get(`${tenant.path}/submissions/2/findings`))).items).toMatchObject([
    { code: 'submitted', message: expect.stringMatching(/barcode "A".*cannot be left out/) },
  ]);
  expect(await commit('update')).toBeUndefined();
  expect(await tenant.barcodes()).toEqual(['A', 'B']);
  await tenant.stage(submit(sample('A')));
  expect(await commit('replace')).toBeUndefined();
  expect(await tenant.barcodes()).toEqual(['A']);
});
