import { Client, eventually, ok, sharedAdmin } from '../support/client.js';
import {
  ASTHMA,
  diagnosis,
  remove,
  sample,
  samples,
  submit,
  treatment,
} from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

let admin, bank;
beforeAll(async () => (admin = await sharedAdmin()));
beforeEach(async () => (bank = await Tenant.create(admin)));

const statusOf = async (id) => (await ok(bank.get(`/status/${id}`))).status;

test('a Directory client gets a token, submits, reads its errors and commits, and is then found', async () => {
  const job = await Client.signIn(bank.credentials);
  const good = samples('S', 6, { sampleContent: ASTHMA, sex: 'Female' });
  const accepted = await job.post(
    `/submit/${bank.id}`,
    submit(good, sample('bad', { materialType: 'Plasm' }), diagnosis('d'), treatment('d')),
  );
  const { id } = accepted.body;
  expect(accepted.status).toBe(202);
  expect(accepted.body).toEqual({
    id: expect.any(Number),
    biobankId: bank.id,
    status: 'Open',
    totalRecords: 9,
    recordsProcessed: 0,
    recordsPassed: 0,
    recordsFailed: 0,
    errorCount: 0,
    errorUri: `/status/${id}/error/`,
    submissionTimestamp: expect.any(String),
    statusChangeTimestamp: expect.any(String),
  });

  await eventually(async () =>
    expect(await ok(job.get(`/status/${id}`))).toMatchObject({
      recordsProcessed: 9,
      recordsPassed: 8,
      recordsFailed: 1,
      errorCount: 1,
    }),
  );
  const { errors } = await ok(job.get(accepted.body.errorUri));
  expect(errors).toEqual([
    {
      id: expect.any(Number),
      code: 'unknown_code',
      field: 'materialType',
      position: 6,
      path: 'Samples[6]',
      value: 'Plasm',
      suggestion: 'Plasma',
      recordIdentifiers: {
        OrganisationId: bank.id,
        IndividualReferenceId: 'donor-bad',
        Barcode: 'bad',
      },
      message: expect.stringMatching(
        /^Submit Sample .*barcode: bad; individualReferenceId: donor-bad.*"Plasm".*Did you mean "Plasma"\?$/,
      ),
    },
  ]);
  expect(await bank.records()).toEqual([]);
  expect((await bank.collections()).total).toBe(0);

  const commit = await job.post(`/${bank.id}/commit?type=update`);
  expect([commit.status, commit.body]).toEqual([202, '']);
  await eventually(async () => expect(await statusOf(id)).toBe('Committed'));
  expect(await ok(job.get(commit.headers.get('location')))).toMatchObject({
    status: 'committed',
    commit: 1,
  });
  expect(await ok(job.get(`${bank.path}/commits/1`))).toMatchObject({
    totals: { sample: 6, diagnosis: 1, treatment: 1 },
  });
  await eventually(async () =>
    expect((await bank.collections()).items).toMatchObject([{ title: 'Asthma', donors: '5 - 10' }]),
  );
});

test('an update wholly replaces the named records and leaves the rest', async () => {
  await bank.load(submit(sample('A', { sex: 'Male' }), sample('B'), sample('C')));
  await bank.stage(submit(sample('A', { materialType: 'RNA' }), sample('B'), sample('D')));
  await bank.stage(
    remove(
      { individualReferenceId: 'DONOR-c', barcode: ' c ' },
      { individualReferenceId: 'x', barcode: 'never-sent' },
    ),
  );

  expect(await bank.commit()).toMatchObject({
    number: 2,
    created: 1,
    updated: 1,
    deleted: 1,
    unchanged: 1,
  });
  expect(await bank.barcodes()).toEqual(['A', 'B', 'D']);
  expect((await bank.records()).find((each) => each.barcode === 'A')).toEqual({
    individual_reference_id: 'donor-A',
    barcode: 'A',
    date_created: '2020-03-01',
    material_type: 'RNA',
    storage_temperature: 'Other',
    age_at_donation: 'P50Y',
  });
});

test('a replace deletes what is not staged, of every type, and writes only what changed', async () => {
  await bank.load(submit(samples('S', 4), diagnosis('d'), treatment('d')));
  const commit = await bank.load(submit(samples('S', 2), sample('S2', { sex: 'Male' })), 'replace');

  expect(commit).toMatchObject({ created: 0, updated: 1, deleted: 3, unchanged: 2 });
  const written = (await bank.all(`${bank.path}/records`)).map((record) => [
    record.properties.barcode,
    record.commit,
  ]);
  expect(written.sort()).toEqual([
    ['S0', 1],
    ['S1', 1],
    ['S2', 2],
  ]);
});

test('the latest submission wins, through deletes and repeats', async () => {
  await bank.load(submit(sample('A'), sample('B')));
  for (const payload of [
    remove(sample('A')),
    remove(sample('A')),
    submit(sample('A', { sex: 'Male' }), sample('B', { sex: 'Male' })),
    remove(sample('B')),
  ]) {
    await ok(bank.post(`/submit/${bank.id}`, payload));
  }
  await bank.commit();
  expect(await bank.records()).toMatchObject([{ barcode: 'A', sex: 'Male' }]);
});

test("one tenant's commit never carries out another's deletes", async () => {
  const other = await Tenant.create(admin);
  await Promise.all([bank, other].map((tenant) => tenant.load(submit(sample('A')))));
  await other.stage(remove(sample('A')));
  await bank.load(submit(sample('B')));
  expect([await bank.barcodes(), await other.barcodes()]).toEqual([['A', 'B'], ['A']]);
});

test('a reject cancels deletes and unfinished work, and leaves committed submissions alone', async () => {
  const first = await bank.stage(submit(sample('A')));
  await bank.commit();
  const deletion = await bank.stage(remove(sample('A')));
  const unfinished = await ok(bank.post(`/submit/${bank.id}`, submit(samples('S', 3000))));

  expect((await bank.post(`/${bank.id}/reject`)).status).toBe(204);
  expect(await Promise.all([first.id, deletion.id, unfinished.id].map(statusOf))).toEqual([
    'Committed',
    'Rejected',
    'Rejected',
  ]);
  await bank.load(submit(sample('B')));
  expect(await bank.barcodes()).toEqual(['A', 'B']);
});

test('what is sent after a commit was asked for does not join it', async () => {
  await bank.stage(submit(sample('A')));
  const commit = await bank.post(`/${bank.id}/commit?type=REPLACE`);
  const later = await bank.stage(submit(sample('B')));
  await ok(bank.get(`${commit.headers.get('location')}?wait=60`));
  expect([await bank.barcodes(), await statusOf(later.id)]).toEqual([['A'], 'Open']);
});

test.each(['', '?type=', '?type=replcae'])('the commit type in "%s" is refused', async (query) => {
  expect(await bank.post(`/${bank.id}/commit${query}`)).toMatchObject({
    status: 400,
    body: expect.stringContaining('type=update or type=replace'),
  });
});

test('a replace with no staged record needs allowEmpty', async () => {
  await bank.load(submit(sample('A')));
  const refused = { status: 400, body: expect.stringContaining('allowEmpty=true') };
  expect(await bank.post(`/${bank.id}/commit?type=replace`)).toMatchObject(refused);
  await bank.stage(submit(sample('A', { sex: 'not a sex' })));
  expect(await bank.post(`/${bank.id}/commit?type=replace`)).toMatchObject(refused);
  expect(await bank.barcodes()).toEqual(['A']);

  const { headers } = await bank.post(`/${bank.id}/commit?type=replace&allowEmpty=true`);
  await ok(bank.get(`${headers.get('location')}?wait=60`));
  expect(await bank.barcodes()).toEqual([]);
});

test('a dry run is checked and stages nothing', async () => {
  const { id } = await ok(
    bank.post(`/submit/${bank.id}?dryRun=true`, submit(sample('A'), sample('B', { sex: '?' }))),
  );
  await bank.load(submit(sample('C')));
  expect(await ok(bank.get(`/status/${id}`))).toMatchObject({
    status: 'Rejected',
    recordsPassed: 1,
    errorCount: 1,
  });
  expect(await bank.barcodes()).toEqual(['C']);
});

test('exactly 10,000 operations pass, and one more is refused', async () => {
  const tooMany = await bank.post(
    `/submit/${bank.id}`,
    submit(samples('S', 10_000), diagnosis('d')),
  );
  expect(tooMany).toMatchObject({
    status: 400,
    body: expect.stringContaining('the limit is 10000'),
  });
  expect(await bank.load(submit(samples('S', 9999), diagnosis('d')))).toMatchObject({
    created: 10_000,
  });
  expect(
    await bank.load(submit(samples('S', 9998), sample('S9998', { sex: 'Male' })), 'replace'),
  ).toMatchObject({ updated: 1, deleted: 1, unchanged: 9998 });
});
