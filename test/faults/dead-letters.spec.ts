import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, ok } from '../support/client.js';
import { startInProcess } from '../support/in-process-site.js';
import { sample, samples, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';
import { UnrulyTransport } from '../support/unruly-transport.js';

const transport = new UnrulyTransport();
let site, bank;
beforeAll(async () => {
  const settings = {
    ACCESSION_CHUNK_OPERATIONS: '2',
    ACCESSION_MESSAGE_ATTEMPTS: '2',
    ACCESSION_ACCESS_CACHE_SECONDS: '1',
    ACCESSION_RESEND_AFTER_SECONDS: '2',
    ACCESSION_LOG_LEVEL: 'fatal',
  };
  site = await startInProcess(settings, transport);
});
afterAll(() => site.stop());
beforeEach(async () => (bank = await Tenant.create(site.admin)));

/** An object of the tenant's only submission. */
function objectPath(name) {
  const folder = site.folder.pathOf(`objects/submissions/${bank.id}`);
  return join(folder, readdirSync(folder)[0], name);
}

const summary = (id, expected) =>
  eventually(async () => expect(await ok(bank.get(`/status/${id}`))).toMatchObject(expected));

test('progress is real, and a Directory commit is refused until it is complete', async () => {
  const release = transport.hold('chunks.v1.*/1$');
  const { id } = await ok(bank.post(`/submit/${bank.id}`, submit(samples('S', 5))));
  await summary(id, { recordsProcessed: 3 });

  const refused = await bank.post(`/${bank.id}/commit?type=update`);
  expect(refused).toMatchObject({
    status: 400,
    body: [{ id, totalRecords: 5, recordsProcessed: 3, statusId: 1, status: { value: 'Open' } }],
  });
  release();
  await summary(id, { recordsProcessed: 5, status: 'Open' });
});

test('a chunk that keeps failing becomes a dead letter, fails visibly, and blocks a replace', async () => {
  const release = transport.hold('chunks.v1');
  const { id } = await ok(bank.post(`/submit/${bank.id}`, submit(samples('S', 3))));
  writeFileSync(objectPath('0.operations'), 'donor-S0 is damaged');
  release();

  await summary(id, { recordsProcessed: 3, recordsPassed: 1, recordsFailed: 2 });
  expect((await ok(bank.get(`/status/${id}/error`))).errors).toMatchObject([
    { code: 'processing_failed' },
  ]);
  expect(await ok(bank.get(`${bank.path}/submissions/1`))).toMatchObject({ processing: 'failed' });
  expect((await bank.post(`${bank.path}/commits`, { mode: 'replace' })).body.code).toBe(
    'incomplete_replace',
  );
  await transport.settled();
  const letters = await site.sql('intake', 'SELECT letter FROM dead_letters');
  expect(letters.map(({ letter }) => JSON.parse(letter))).toContainEqual(
    expect.objectContaining({ consumer: 'validation', error: 'SyntaxError' }),
  );
});

test('a commit that keeps failing changes nothing, takes later ones with it, and can be repeated', async () => {
  const first = await bank.stage(submit(sample('A'), sample('B'), sample('C')));
  const records = objectPath('1.records');
  renameSync(records, `${records}.away`);
  const release = transport.hold('changesets');
  const failing = await ok(bank.post(`${bank.path}/commits`, { mode: 'update' }));
  await bank.stage(submit(sample('A', { sex: 'Male' })));
  const later = await ok(bank.post(`${bank.path}/commits`, { mode: 'update' }));
  release();

  const outcome = async ({ id }) =>
    (await ok(bank.get(`${bank.path}/changesets/${id}?wait=60`))).failure.code;
  expect([await outcome(failing), await outcome(later)]).toEqual([
    'processing_failed',
    'earlier_commit_failed',
  ]);
  await summary(first.id, {
    status: 'Open',
    commitFailure: expect.stringContaining('changed nothing'),
  });
  expect(await bank.records()).toEqual([]);

  renameSync(`${records}.away`, records);
  expect(await bank.commit()).toMatchObject({ number: 1, created: 3 });
  expect(await bank.records()).toContainEqual(
    expect.objectContaining({ barcode: 'A', sex: 'Male' }),
  );
});

test('a waiting replace fails if every record then turns out invalid', async () => {
  await bank.load(submit(sample('A')));
  const release = transport.hold('chunks.v1');
  await ok(bank.post(`/submit/${bank.id}`, submit(sample('B', { sex: '?' }))));
  const { id } = await ok(bank.post(`${bank.path}/commits`, { mode: 'replace' }));
  release();
  expect(await ok(bank.get(`${bank.path}/changesets/${id}?wait=60`))).toMatchObject({
    status: 'failed',
    failure: { code: 'empty_replace' },
  });
  expect(await bank.barcodes()).toEqual(['A']);
});

test('a reject also takes what an earlier commit then fails to commit', async () => {
  const release = transport.hold('chunks.v1');
  const { id } = await ok(bank.post(`/submit/${bank.id}`, submit(sample('B', { sex: '?' }))));
  await ok(bank.post(`${bank.path}/commits`, { mode: 'replace' }));
  await ok(bank.post(`/${bank.id}/reject`));
  release();
  await summary(id, { status: 'Rejected' });
});

test.each(['chunks.v1', 'chunk-results', 'changesets', 'changeset-results'])(
  'work whose message on %s is lost is asked for again',
  async (channel) => {
    const release = transport.hold(channel);
    const sentBefore = transport.seen.length;
    await ok(bank.post(`/submit/${bank.id}`, submit(sample('A'))));
    const { id } = await ok(bank.post(`${bank.path}/commits`, { mode: 'update' }));
    await eventually(() =>
      expect(
        transport.seen
          .slice(sentBefore)
          .some((each) => each.channel.includes(channel) && each.payload.project === bank.id),
      ).toBe(true),
    );
    release(false);
    expect(await ok(bank.get(`${bank.path}/changesets/${id}?wait=60`))).toMatchObject({
      status: 'committed',
      commit: 1,
    });
  },
);

test('findings that cannot be read do not leave the submission hanging', async () => {
  const release = transport.hold('chunk-results');
  const { id } = await ok(bank.post(`/submit/${bank.id}`, submit(sample('A', { sex: '?' }))));
  await eventually(() => renameSync(objectPath('0.findings'), objectPath('away')));
  release();
  await summary(id, { recordsProcessed: 1, recordsFailed: 1, errorCount: 1 });
});

test('lost positions are found again, and the collections outlast them', async () => {
  await bank.load(submit(samples('S', 7)));
  await bank.load(submit(samples('S', 5, { sex: 'Male' })), 'replace');
  const before = await bank.collections();
  await site.sql('search', 'TRUNCATE search_positions');
  expect(await ok(bank.get(`${bank.path}/index?commit=2&wait=60`))).toEqual({ commit: 2 });
  expect((await bank.collections()).items).toEqual(before.items);
  expect(before.total).toBe(1);
});

test('no message holds a record value', async () => {
  await bank.load(submit(sample('marker')));
  expect(transport.seen.length).toBeGreaterThan(4);
  expect(JSON.stringify(transport.seen)).not.toMatch(/marker|donor-/);
});
