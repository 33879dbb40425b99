import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { s3Settings, startS3 } from '#cluster';
import { ObjectStoreSettings, loadSettings, openObjectStore } from '#platform';
import { Client, eventually, ok } from '../support/client.js';
import { addFile, fileEntity, md5Of, registerFile } from '../support/data-files.js';
import { GdcUpload } from '../support/gdc-client.js';
import { GdcTenant } from '../support/gdc.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';
import { backup, scratchFolder, sql, withPostgres } from './backup-support.js';

const MIB = 2 ** 20;
// Long enough to be hashed on a thread.
const BYTES = randomBytes(33 * MIB + 1);

const scratch = scratchFolder();
const cleanUps: (() => unknown)[] = [() => rmSync(scratch, { recursive: true })];
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

/** A killed site's Postgres takes a moment to stop. */
const inStaging = (settings, text) =>
  eventually(() => withPostgres(settings, ({ staging }) => sql(staging, text)));

async function stateOf(tenant, id) {
  return (await ok(tenant.get(`${tenant.gdc}/files/${id}`))).file_state;
}

async function fetched({ url, authorization }, id) {
  const reply = await fetch(`${url}/data/${id}`, { headers: { authorization } });
  return reply.ok ? md5Of(Buffer.from(await reply.arrayBuffer())) : reply.status;
}

async function blobsIn(storeSettings) {
  const store = await openObjectStore(loadSettings(ObjectStoreSettings, storeSettings));
  const objects = await Array.fromAsync<any>(store.list('files'));
  return new Set(objects.map(({ key }) => key.split('/')[2])).size;
}

test('a killed site leaves no half file, takes its work up again, and has its files backed up', async () => {
  const settings = await isolatedSettings();
  const store = { ACCESSION_OBJECTS_DIR: join(settings.ACCESSION_DATA_DIR, 'objects') };
  let site = await launch('embedded', settings);
  cleanUps.push(() => site.stop().then(() => removeData(settings)));
  const tenant = await GdcTenant.create(await Client.signIn(site.admin));
  const begin = async (bytes) => {
    const id = await registerFile(tenant, bytes);
    return Object.assign(new GdcUpload(tenant, id), { id });
  };

  const good = await addFile(tenant, BYTES);
  const changed = await addFile(tenant, 'AC', { submitter_id: 'changed' });
  await tenant.write(fileEntity('changed', 'GT'));
  const [cut, unchecked, resumed, abandoned] = [
    await begin(BYTES),
    await begin(BYTES),
    await begin('ACGT'),
    await begin('ACGT'),
  ];
  for (const each of [unchecked, resumed, abandoned]) await each.start();
  await unchecked.part(1, BYTES.subarray(0, 5 * MIB));
  await unchecked.part(2, BYTES.subarray(5 * MIB));
  for (const each of [resumed, abandoned]) await each.part(1, 'AC');
  await new Promise((sent) => cut.open(BYTES.length).body.write(BYTES.subarray(0, -1), sent));
  await eventually(async () => expect(await stateOf(tenant, cut.id)).toBe('uploading'));
  await site.stop('SIGKILL');

  // As if the one had just been completed, and time had passed for the others.
  await inStaging(
    settings,
    `UPDATE data_files SET status = 'checking' WHERE blob = '${unchecked.uploadId}';
     UPDATE data_files SET touched_at = now() - interval '8 days' WHERE blob = '${abandoned.uploadId}';
     UPDATE file_parts SET held_until = 'epoch'`,
  );
  site = await launch('embedded', settings);
  const ids = [good, unchecked.id, resumed.id, cut.id, abandoned.id, changed];
  await eventually(async () => {
    expect(await Promise.all(ids.map((id) => stateOf(tenant, id)))).toEqual([
      ...['validated', 'validated', 'uploading'],
      ...['registered', 'registered', 'registered'],
    ]);
    expect(await blobsIn(store)).toBe(3);
  });
  expect(await fetched(tenant, cut.id)).toBe(404);

  const target = join(scratch, 'backups');
  const without = await backup(['create', target, '--without-files'], settings);
  expect(without).toContain(' 0 objects');
  await backup(['create', target], settings);
  await site.stop();
  rmSync(settings.ACCESSION_DATA_DIR, { recursive: true });
  await backup(['restore', target], settings);
  site = await launch('embedded', settings);
  Object.assign(tenant, await Client.signIn(tenant.credentials));

  const again = Object.assign(new GdcUpload(tenant, resumed.id), { uploadId: resumed.uploadId });
  await again.part(2, 'GT');
  expect((await again.complete()).status).toBe(200);
  expect(await Promise.all(ids.slice(0, 3).map((id) => fetched(tenant, id)))).toEqual(
    [BYTES, BYTES, 'ACGT'].map(md5Of),
  );
});

test('files go to S3 and come back, whole and in parts', async () => {
  const s3 = await startS3(join(scratch, 's3'));
  cleanUps.push(() => s3.stop());
  const store = s3Settings(s3, 'files');
  const settings = { ...(await isolatedSettings()), ...store };
  const site = await launch('embedded', settings);
  cleanUps.push(() => site.stop().then(() => removeData(settings)));
  const tenant = await GdcTenant.create(await Client.signIn(site.admin));

  const ids = [await addFile(tenant, BYTES), await registerFile(tenant, BYTES)];
  const client = new GdcUpload(tenant, ids[1]!);
  await client.start();
  await Promise.all([client.part(2, BYTES.subarray(MIB)), client.part(1, BYTES.subarray(0, MIB))]);
  expect((await client.complete()).status).toBe(200);
  for (const id of ids) expect(await fetched(tenant, id)).toBe(md5Of(BYTES));
  expect(await blobsIn(store)).toBe(2);
});
