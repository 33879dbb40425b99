import { eventually, ok, sharedAdmin } from '../support/client.js';
import { Tenant } from '../support/tenant.js';

// Imports belong to the whole site, so no other spec may use this coding.
const CODING = 'icd10pcs:2024';
const RELEASE = Buffer.from(
  '0016070 Synthetic bypass, café\r\n0016071 Synthetic graft\r\n',
  'latin1',
);

let admin;
beforeAll(async () => (admin = await sharedAdmin()));

const emptyProject = () => Tenant.create(admin, { dictionary: undefined, role: 'steward' });
const importCoding = (client, name, body) => client.send('PUT', `/api/v1/codings/${name}`, body);

test('only an admin imports a release, and only the right one', async () => {
  const owner = await emptyProject();
  expect((await importCoding(owner, CODING, RELEASE)).status).toBe(403);
  expect(await importCoding(admin, 'icd11', RELEASE)).toMatchObject({
    status: 404,
    body: { code: 'unknown_coding' },
  });
  expect(await importCoding(admin, CODING, 'A000 Synthetic fever\n')).toMatchObject({
    status: 400,
    body: { code: 'invalid_release', detail: expect.stringContaining('holds icd10cm:2024') },
  });

  const imported = await ok(importCoding(admin, CODING, RELEASE));
  expect(imported).toMatchObject({ name: CODING, codes: 2, categories: 1 });
  const listed = await owner.all('/api/v1/codings');
  expect(listed).toHaveLength(4);
  expect(listed).toContainEqual(imported);
  await eventually(async () =>
    expect(await admin.all('/api/v1/audit?action=coding.imported')).toContainEqual(
      expect.objectContaining({ details: { name: CODING, codes: 2, categories: 1 } }),
    ),
  );
});

test('a project with no dataset says why', async () => {
  const [empty, bank] = [await emptyProject(), await Tenant.create(admin)];
  expect((await empty.get(`${empty.path}/dataset`)).body).toMatchObject({
    code: 'no_dataset',
    detail: expect.stringContaining('accession dataset load'),
  });
  expect((await bank.get(`${bank.path}/dataset`)).body.detail).toContain(
    'uses the dictionary biobank',
  );
  const gdcPath = `/v0/submission/${empty.projectId.replace('-', '/')}`;
  for (const path of [
    `${empty.path}/dictionary`,
    `${empty.path}/dictionary/content`,
    `${gdcPath}/_dictionary`,
  ])
    expect((await empty.get(path)).status).toBe(404);
  expect((await ok(bank.get(`${bank.path}/dictionary/content`))).types).toHaveProperty('sample');
});
