import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { eventually, ok, sharedAdmin } from '../support/client.js';
import { GdcTenant } from '../support/gdc.js';
import { Tenant } from '../support/tenant.js';
import { ended, errorsOf, findingsOf, sampleTable, upload, zipOf } from '../support/uploads.js';

let admin, bank;
beforeAll(async () => (admin = await sharedAdmin()));

describe('a table for a biobank', () => {
  beforeEach(async () => (bank = await Tenant.create(admin)));

  test('a workbook and a CSV give the same records', async () => {
    expect(
      await upload(bank, readFileSync('examples/biobank.xlsx'), 'name=biobank.xlsx'),
    ).toMatchObject({
      status: 'done',
      share_read: 1,
      tables: [{ type: 'sample' }, { type: 'diagnosis' }, { type: 'treatment' }],
      submission: { number: 1, state: 'open', errors: 0 },
    });
    await bank.commit();
    expect(await bank.barcodes()).toContain('007');
    await upload(bank, gzipSync(readFileSync('examples/samples.csv')), 'type=sample');
    expect(await bank.commit()).toMatchObject({ created: 0, updated: 0, unchanged: 20 });
  });

  test('findings name their cells, and a corrected file takes the place of the first', async () => {
    const first = await upload(
      bank,
      readFileSync('examples/samples-with-errors.csv'),
      'name=samples.csv',
    );
    expect(first).toMatchObject({ status: 'done', submission: { operations: 10, passed: 2 } });
    expect((await findingsOf(bank, first, 'severity=error'))[0]).toMatchObject({
      file: 'samples.csv',
      row: 3,
      column: 4,
      heading: 'material_type',
      value: 'Plasm',
      suggestion: 'Plasma',
    });

    const unreadable = await upload(bank, 'barcode,colour\n1,red', 'type=sample&replaces=1');
    expect(unreadable).toMatchObject({ status: 'failed', submission: { state: 'rejected' } });
    expect((await ended(bank, first)).submission.state).toBe('open');

    // The commit is asked for at once, and must still leave the first file out.
    await ok(bank.post(`${bank.path}/uploads?type=sample&replaces=1`, sampleTable(['102'])));
    await bank.commit();
    expect(await bank.barcodes()).toEqual(['102']);
    expect((await ended(bank, first)).submission.state).toBe('rejected');
    expect(await bank.post(`${bank.path}/uploads?replaces=3`, sampleTable(['9']))).toMatchObject({
      status: 409,
      body: { code: 'not_staged' },
    });
  });

  test('progress shows while a file of several parts and chunks arrives', async () => {
    const barcodes = Array.from({ length: 5001 }, (_, row) => `${row}`);
    const file = Buffer.from(sampleTable(barcodes).replaceAll('Plasma', 'Plasma'.padEnd(400)));
    const sending = request(`${bank.url}${bank.path}/uploads?name=samples.csv`, {
      method: 'POST',
      headers: { authorization: bank.authorization },
    });
    sending.write(file.subarray(0, 1000));
    await eventually(async () =>
      expect(await bank.all(`${bank.path}/uploads`)).toMatchObject([
        { status: 'receiving', bytes: 1000, submission: null },
      ]),
    );
    const [reply] = await once(sending.end(file.subarray(1000)), 'response');
    expect(await ended(bank, (await json(reply)) as any)).toMatchObject({
      status: 'done',
      bytes: file.length,
      submission: { operations: 5001, passed: 5001 },
    });
  });

  test('a file that is cut off, on the way or in itself, stages nothing', async () => {
    const sending = request(`${bank.url}${bank.path}/uploads?type=sample`, {
      method: 'POST',
      headers: { authorization: bank.authorization },
    });
    sending.on('error', () => undefined).write(sampleTable(['A']));
    const uploads = () => bank.all(`${bank.path}/uploads`);
    await eventually(async () => expect(await uploads()).toHaveLength(1));
    sending.destroy();
    await eventually(async () =>
      expect(await uploads()).toMatchObject([
        { status: 'failed', failure: { code: 'incomplete_body' } },
      ]),
    );

    const unclosed = await upload(bank, `${sampleTable(['A', 'B'])}D,"C\n`, 'name=samples.csv');
    expect(unclosed).toMatchObject({ status: 'failed', submission: { state: 'rejected' } });
    expect(await findingsOf(bank, unclosed)).toMatchObject([{ file: 'samples.csv', row: 4 }]);
    expect(await bank.commit()).toMatchObject({ created: 0 });
  });

  test('a repeat is one upload, a dry run stages nothing, and one submission can be withdrawn', async () => {
    const send = (file) =>
      bank.post(`${bank.path}/uploads?type=sample`, file, { 'idempotency-key': 'k' });
    const [first, again] = await Promise.all([1, 2].map(() => ok(send(sampleTable(['A'])))));
    expect(again.id).toBe(first.id);
    expect((await send(sampleTable(['other']))).status).toBe(422);
    await upload(bank, sampleTable(['B']), 'type=sample&dry_run=true');
    await upload(bank, sampleTable(['C']), 'type=sample');
    expect(await ok(bank.send('DELETE', `${bank.path}/submissions/3?wait=60`))).toMatchObject({
      action: 'withdraw',
      status: 'discarded',
    });
    await bank.commit();
    expect(await bank.barcodes()).toEqual(['A']);
    expect((await bank.send('DELETE', `${bank.path}/submissions/1`)).status).toBe(409);
  });

  test('a request that cannot succeed is refused, with the reason', async () => {
    const refusal = async (query, body = 'a', headers = {}) => {
      const reply = await bank.post(`${bank.path}/uploads?${query}`, body, headers);
      return `${reply.status} ${reply.body.detail}`;
    };
    expect(await refusal('type=sampel')).toMatch(/^400 type: .*"sample"/);
    expect(await refusal('column=Code')).toMatch(/^400 .*Heading=property/);
    expect(await refusal('encoding=klingon')).toMatch(/^400 encoding/);
    expect(await refusal('', '')).toMatch(/^400 The body is empty/);
    expect(await refusal('', 'a', { 'content-type': 'multipart/form-data' })).toMatch(
      /--data-binary/,
    );
    expect(await refusal('replaces=7')).toMatch(/^404/);
  });
});

test('linked tables are committed whole, once their links hold', async () => {
  const study = await GdcTenant.create(admin);
  const cases = `submitter_id,projects.code\nC1,${study.code}\n`;
  const demographics = (parent) =>
    `Submitter ID;cases;gender;race;ethnicity;vital_status\nD1;${parent};FEMALE;white;unknown;alive\n`;
  const broken = await zipOf({ 'cases.csv': cases, 'demographic.csv': demographics('C9') });
  const rehearsed = await upload(study, broken, 'dry_run=true');
  expect([rehearsed.status, await errorsOf(study, rehearsed)]).toEqual([
    'done',
    ['invalid_link demographic.csv:2'],
  ]);

  const staged = await upload(study, broken);
  const commit = () => ok(study.post(`${study.path}/commits?wait=60`, { mode: 'update' }));
  for (let tries = 0; tries < 2; tries++)
    expect(await commit()).toMatchObject({
      status: 'failed',
      failure: { code: 'invalid_records' },
    });
  expect(await errorsOf(study, staged)).toEqual(['invalid_link demographic.csv:2']);
  expect(await study.records()).toEqual([]);

  // A later file's values go over an earlier one's.
  await upload(study, demographics('C1'), 'type=demographic');
  expect(await study.commit()).toMatchObject({ created: 2 });
  expect(await errorsOf(study, staged)).toEqual([]);
  const query = `{ case(project_id: "${study.projectId}") { demographics { gender } }
    transaction_log(project_id: "${study.projectId}") { state canonical_json documents { name } snapshots { action } } }`;
  expect((await ok(study.post('/v0/submission/graphql', { query }))).data).toMatchObject({
    case: [{ demographics: [{ gender: 'female' }] }],
    transaction_log: [
      { state: 'SUCCEEDED', snapshots: [{ action: 'create' }, { action: 'create' }] },
    ],
  });

  const empty = await upload(study, 'submitter_id,projects.code\n', 'type=case');
  expect([(await commit()).status, (await ended(study, empty)).submission.state]).toEqual([
    'discarded',
    'rejected',
  ]);
});
