import { ok, sharedAdmin } from '../support/client.js';
import { fileEntity, fileParents, md5Of, putFile } from '../support/data-files.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { hasThePublicToItself } from '../support/public-turn.js';

const READS = { open: '@r1\nACGT\n+\nIIII\n', kept: '@r2\nTTGA\n+\nIIII\n' };

let admin, study: GdcTenant;
afterAll(async () => {
  await ok(admin.send('PATCH', study.path, { suspended: true }));
});
hasThePublicToItself();

const publicFiles = async () =>
  (
    await ok(
      study.anonymous.get(
        '/files?sort=file_name&fields=file_name,access,md5sum,cases.submitter_id',
      ),
    )
  ).data.hits;
const download = async (id) => {
  const reply = await fetch(`${admin.url}/data/${id}`);
  return [reply.status, await reply.text()];
};
const errors = async () =>
  (await ok(study.get(`${study.path}/readiness`))).checks
    .filter(({ severity }) => severity === 'error')
    .flatMap(({ records }) => records.map(({ submitter_id }) => submitter_id));
const clinical = (name) => [
  entity('demographic', `${name}-who`, { cases: `${name}-case` }, { gender: 'male' }),
  entity(
    'diagnosis',
    `${name}-what`,
    { cases: `${name}-case` },
    { primary_diagnosis: 'Synthetic tumour', age_at_diagnosis: 20_000 },
  ),
];

test('a study goes from metadata through upload, check and release to the public', async () => {
  admin = await sharedAdmin();
  study = await GdcTenant.create(admin, { role: 'steward' });
  const step = (name) => study.post(`${study.gdc}/${name}`, undefined);
  await study.write(...fileParents(study, 'open'), ...fileParents(study, 'kept'));
  const [open, kept] = await study.write(
    fileEntity('open', READS.open, { access: 'open' }),
    fileEntity('kept', READS.kept),
  );
  await ok(admin.send('PATCH', `${study.path}/life`, { releasable: true }));

  expect(new Set(await errors())).toEqual(new Set(['open', 'kept', 'open-case', 'kept-case']));
  expect((await study.post(`${study.path}/releases`, {})).body.code).toBe('not_ready');

  await study.write(...clinical('open'), ...clinical('kept'));
  await ok(putFile(study, open, READS.open));
  expect((await putFile(study, kept, READS.open)).status).toBe(400);
  expect(await errors()).toEqual(['kept']);
  await ok(putFile(study, kept, READS.kept));
  expect(await errors()).toEqual([]);

  await ok(step('review'));
  await ok(step('submit'));
  expect([await publicFiles(), (await download(open))[0]]).toEqual([[], 404]);
  await ok(step('release'));
  await ok(study.get(`${study.path}/index?release=1&wait=30`));

  const found = await publicFiles();
  expect(found).toMatchObject([
    { id: kept, access: 'controlled', cases: [{ submitter_id: 'kept-case' }] },
    { id: open, access: 'open', md5sum: md5Of(READS.open) },
  ]);
  expect(await download(open)).toEqual([200, READS.open]);
  expect((await download(kept))[0]).toBeGreaterThanOrEqual(401);
  expect((await study.get(`/data/${kept}`)).status).toBe(200);

  // Members go on with the next release, and the public keeps this one.
  const better = `${READS.open}@r3\nGGGG\n+\nIIII\n`;
  const [successor] = await study.write(fileEntity('open', better, { access: 'open' }));
  await ok(putFile(study, successor, better));
  expect((await study.remove([kept])).status).toBe(400);
  expect(await publicFiles()).toEqual(found);
  expect([await download(open), (await download(successor))[0]]).toEqual([[200, READS.open], 404]);

  await ok(step('release'));
  await ok(study.get(`${study.path}/index?release=2&wait=30`));
  expect((await publicFiles()).map(({ id }) => id)).toEqual([kept, successor]);
  expect([await download(open), await download(successor)]).toEqual([
    [200, READS.open],
    [200, better],
  ]);
});
