import { randomBytes, randomUUID } from 'node:crypto';
import { parse } from 'yaml';
import { eventually, ok, sharedAdmin, unique } from '../support/client.js';
import { addFile, fileEntity, md5Of, putFile, registerFile } from '../support/data-files.js';
import { GdcUpload, etagOf } from '../support/gdc-client.js';
import { GdcTenant, entity } from '../support/gdc.js';

let admin, tenant;

beforeAll(async () => {
  admin = await sharedAdmin();
  tenant = await GdcTenant.create(admin, { code: unique('p') });
});

async function stateOf(id, owner = tenant) {
  const { file_state, error_type } = await ok(owner.get(`${owner.gdc}/files/${id}`));
  return [file_state, error_type].join(' ').trim();
}

async function newUpload(bytes, more = {}) {
  const id = await registerFile(tenant, bytes, more);
  return { id, client: new GdcUpload(tenant, id) };
}

test('gdc-client finds a file, is told what is wrong with its bytes, and sends the right ones', async () => {
  const { id, client } = await newUpload('ACGT', { submitter_id: 'simple' });
  const ask = async (query) =>
    (await ok(tenant.anonymous.post('/v0/submission/graphql', { query }, client.headers))).data;
  const [{ type }] = (await ask(`query Files { node (id: "${id}") { type }}`)).node;
  expect(await ask(`query Files { ${type} (id: "${id}") { project_id, file_name }}`)).toEqual({
    [type]: [{ project_id: tenant.projectId, file_name: 'simple.fastq' }],
  });
  expect((await client.send('PUT', '/_dry_run')).status).toBe(200);
  expect(await stateOf(id)).toBe('registered');

  expect(await client.send('PUT', '', 'ACGTA')).toEqual({
    status: 400,
    text: expect.stringContaining('4 bytes, but the upload has 5'),
  });
  expect(await stateOf(id)).toBe('error file_size');
  expect((await client.send('PUT', '', 'ACGA')).text).toContain(md5Of('ACGA'));
  expect(await tenant.stored('simple')).toMatchObject({
    file_state: 'error',
    error_type: 'md5sum',
  });
  expect((await client.send('PUT', '', 'ACGT')).status).toBe(200);
  expect(await stateOf(id)).toBe('validated');
  expect((await client.send('PUT', '/_dry_run')).text).toContain('already uploaded');

  await tenant.write(fileEntity('simple', ''));
  const once = () => tenant.send('PUT', `${tenant.gdc}/files/${id}`, '', { 'idempotency-key': id });
  expect([(await once()).status, (await once()).status]).toEqual([200, 200]);
  expect((await client.send('DELETE')).status).toBe(204);
  expect(await stateOf(id)).toBe('registered');
  await ok(tenant.remove([id]));
  expect((await client.send('PUT', '/_dry_run')).status).toBe(404);
});

test('a multipart upload takes parts in any order, resumes, and is checked as a whole', async () => {
  const parts = [randomBytes(5_246_976), randomBytes(1000), randomBytes(7)];
  const { id, client } = await newUpload(Buffer.concat(parts));
  expect((await client.start()).text).toMatch(/<\w+ xmlns="/);
  expect(await client.listed()).toEqual([]);
  await Promise.all([client.part(3, parts[2]), client.part(1, parts[0])]);
  expect((await client.complete()).text).toContain('Part 2 is missing');
  expect((await client.part(2, randomBytes(1001))).text).toContain('the other parts leave 1000');
  expect((await ok(tenant.get(`${tenant.path}/files?id=${id}`))).items).toMatchObject([
    { id, file_state: 'uploading', upload_id: client.uploadId, file_size: 5_247_983 },
  ]);

  await client.part(2, randomBytes(1000));
  await client.part(2, parts[1]);
  expect(await client.listed()).toEqual(parts.map((part, index) => [index + 1, etagOf(part)]));
  for (const reply of [await client.complete(), await client.complete()])
    expect(reply).toEqual({
      status: 200,
      text: expect.stringContaining('>validated<'),
    });
  expect((await client.part(2, parts[1])).status).toBe(400);
  expect((await client.send('DELETE', `?uploadId=${client.uploadId}`)).status).toBe(404);
  expect(await stateOf(id)).toBe('validated');
});

test('parts that make the wrong file are an error, and an abort starts afresh', async () => {
  const { id, client } = await newUpload('ACGT');
  await client.start();
  await Promise.all([client.part(1, 'GT'), client.part(2, 'AC')]);
  expect(await client.complete()).toEqual({
    status: 400,
    text: expect.stringContaining(md5Of('GTAC')),
  });
  expect(await stateOf(id)).toBe('error md5sum');

  await client.start();
  expect((await client.send('DELETE', `?uploadId=${client.uploadId}`)).status).toBe(204);
  expect(await stateOf(id)).toBe('registered');
  for (const query of [
    `uploadId=${client.uploadId}&partNumber=1`,
    'uploadId=x&partNumber=1',
    'partNumber=1',
    'uploadId=x',
  ])
    expect((await client.send('PUT', `?${query}`, 'ACGT')).status).toBe(400);
});

test('an upload that is cut off, runs over or loses a race never counts', async () => {
  const { id, client } = await newUpload('ACGT');
  const begin = async (length?) => {
    const upload = client.open(length);
    upload.body.write('AC');
    await eventually(async () => expect(await stateOf(id)).toBe('uploading'));
    return upload;
  };
  (await begin(4)).body.destroy();
  await eventually(async () => expect(await stateOf(id)).toBe('registered'));

  const endless = await begin();
  endless.body.write('GTA');
  expect(await endless.status).toBe(400);
  expect(await stateOf(id)).toBe('error file_size');

  const slow = await begin(4);
  await ok(putFile(tenant, id, 'ACGT'));
  slow.body.end('NN');
  expect(await slow.status).toBe(400);
  expect(await stateOf(id)).toBe('validated');
});

test('manifests and the list name the files', async () => {
  const owner = await GdcTenant.create(admin);
  const sent = await addFile(owner, 'A');
  const waiting = await registerFile(owner, 'CC', { file_name: 'no: #1.fastq' });
  const { body: yaml } = await owner.get(`${owner.gdc}/upload_manifest`);
  expect(parse(yaml).files).toMatchObject([
    { id: waiting, project_id: owner.projectId, local_file_path: 'no: #1.fastq', file_size: 2 },
  ]);
  const validate = (text) => ok(owner.post('/v0/submission/validation/upload_manifest', text));
  expect(await validate(yaml)).toEqual({ valid: true });
  expect(await validate({ files: [7] })).toMatchObject({ valid: false });
  const manifest = (ids) => owner.get(`${owner.gdc}/manifest?ids=${ids}`);
  expect(parse((await manifest([sent, waiting])).body).files).toMatchObject([
    { id: sent, md5sum: md5Of('A') },
    { id: waiting },
  ]);
  const [aCase] = await owner.all(`${owner.path}/records?type=case`);
  for (const [ids, status] of [
    ['', 400],
    [aCase.id, 400],
    [randomUUID(), 404],
  ])
    expect((await manifest(ids)).status).toBe(status);

  const listed = async (query) =>
    (await owner.all(`${owner.path}/files?${query}`)).map(({ id }) => id);
  expect(await listed('limit=1')).toEqual([sent, waiting].sort());
  expect(await listed('state=validated')).toEqual([sent]);
  expect((await putFile(tenant, waiting, 'CC')).status).toBe(404);
});

test('a project in review takes no bytes, and a submitted file keeps its own', async () => {
  const owner = await GdcTenant.create(admin, { role: 'steward' });
  const id = await addFile(owner, 'A', { submitter_id: 'kept' });
  await owner.write(
    entity('demographic', 'who', { cases: 'kept-case' }, { gender: 'female' }),
    entity(
      'diagnosis',
      'what',
      { cases: 'kept-case' },
      { primary_diagnosis: 'Glioma', age_at_diagnosis: 20_000 },
    ),
  );
  const client = new GdcUpload(owner, id);
  const refusals = async () =>
    (
      await Promise.all([
        client.send('PUT', '', 'A'),
        client.send('POST', '?uploads'),
        client.send('DELETE'),
      ])
    ).map(({ status, text }) => `${status} ${text}`);
  await ok(owner.post(`${owner.path}/life/review`));
  expect(await refusals()).toEqual(Array(3).fill(expect.stringMatching(/^400 .*in review/)));
  for (const step of ['submit', 'open']) await ok(owner.post(`${owner.path}/life/${step}`));
  expect(await refusals()).toEqual(Array(3).fill(expect.stringMatching(/^400 .*been submitted/)));
  expect(await stateOf(id, owner)).toBe('submitted');
});
