import { eventually, ok, sharedAdmin, unique } from '../support/client.js';
import { zip } from '../support/gdc-dictionaries.js';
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

describe('a dataset', () => {
  const FIELDS = `entity,name,type,primary_key_type,coding_name,referenced_entity_field,relationship
person,id,string,global
visit,person,string,,,person:id,many_to_one
visit,done,string,,${CODING}
`;
  const FILES = {
    data_dictionary: FIELDS,
    entity_dictionary: 'entity,entity_title,entity_label_plural\nperson,People,Persons\n',
    person: 'id\nA\n',
    visit: 'person,done\nA,0016070\nA,0016071\n',
  };
  let owner, twin;

  async function load(tenant, files, query = 'mode=create') {
    const body = zip(
      Object.entries<string>(files).map(([name, content]) => ({ name: `${name}.csv`, content })),
    );
    const { id } = await ok(tenant.post(`${tenant.path}/dataset?name=study.zip&${query}`, body));
    expect(await ok(tenant.get(`${tenant.path}/uploads/${id}?wait=60`))).toMatchObject({
      status: 'done',
    });
    return ok(tenant.get(`${tenant.path}/dataset`));
  }

  beforeAll(async () => {
    await ok(importCoding(admin, CODING, RELEASE));
    [owner, twin] = await Promise.all([emptyProject(), emptyProject()]);
    await Promise.all([load(owner, FILES), load(twin, FILES)]);
  });

  test('is described to its readers', async () => {
    const link = {
      field: 'person',
      referenced_entity: 'person',
      referenced_field: 'id',
      relationship: 'many_to_one',
    };
    expect(await ok(owner.get(`${owner.path}/dataset`))).toEqual({
      main_entity: 'person',
      commit: 1,
      dictionary: await ok(owner.get(`${owner.path}/dictionary`)),
      entities: [
        {
          name: 'person',
          title: 'People',
          label_plural: 'Persons',
          key: 'id',
          links: [],
          fields: 1,
          records: 1,
        },
        { name: 'visit', key: null, links: [link], fields: 2, records: 2 },
      ],
    });
    const { code_lists } = await ok(owner.get(`${owner.path}/dictionary/content`));
    expect(code_lists[CODING].codes[1].label).toBe('Synthetic bypass, café');
    const gdc = await owner.get(`/v0/submission/${owner.projectId.replace('-', '/')}/_dictionary`);
    expect([gdc.status, gdc.body.message]).toEqual([
      400,
      expect.stringContaining('dictionary/content'),
    ]);
  });

  test('has a dictionary that no name finds, even for an admin', async () => {
    const { name, version, hash } = await ok(owner.get(`${owner.path}/dictionary`));
    expect((await ok(twin.get(`${twin.path}/dictionary`))).hash).not.toBe(hash);
    expect(JSON.stringify(await admin.all('/api/v1/dictionaries'))).not.toContain('dataset:');
    expect((await twin.get(`${owner.path}/dictionary/content`)).status).toBe(403);

    for (const dictionary of [name, `${name}@${version}`, hash]) {
      const named = encodeURIComponent(dictionary);
      const path = `/api/v1/dictionaries/${named}`;
      const replies = await Promise.all([
        admin.get(path),
        admin.get(`${path}/template`),
        admin.get(`${path}/code-lists/${CODING}`),
        admin.post(`${path}/code-lists/${CODING}`, 'value\nX\n'),
        admin.post('/api/v1/projects', { program: 'TEST', code: unique(), dictionary }),
        admin.send('PUT', `/v0/submission/TEST?dictionary=${named}`, {
          type: 'project',
          code: unique(),
        }),
      ]);
      expect(replies.map(({ status }) => status)).toEqual([404, 404, 404, 404, 400, 400]);
      for (const { body } of replies) expect(JSON.stringify(body)).not.toContain('Did you mean');
    }
  });

  test('serves the dictionary that its newest commit brought', async () => {
    const content = () => ok(twin.get(`${twin.path}/dictionary/content`));
    const before = await content();
    const codings = `coding_name,code,meaning\n${CODING},0016072,Local\n`;
    await load(twin, { codings, visit: 'person,done\nA,0016072\n' }, 'mode=append');
    expect((await content()).code_lists[CODING].codes).toHaveLength(
      before.code_lists[CODING].codes.length + 1,
    );

    const smaller = {
      data_dictionary: 'entity,name,type,primary_key_type\nsite,id,integer,global\n',
      site: 'id\n1\n',
    };
    const overwrite = (query) => load(twin, smaller, `mode=overwrite${query}`);
    expect(await overwrite('&dry_run=true')).toMatchObject({ main_entity: 'person' });
    expect(await overwrite('')).toMatchObject({ main_entity: 'site', entities: [{ records: 1 }] });
    expect(Object.keys((await content()).types)).toEqual(['site']);
  });
});
