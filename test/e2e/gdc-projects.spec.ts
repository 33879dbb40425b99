import { eventually, ok, sharedAdmin, unique } from '../support/client.js';
import { registerFiles, smallDictionary } from '../support/gdc-dictionaries.js';
import { Tenant } from '../support/tenant.js';

const ROOT = '/v0/submission';
const STUDY = { code: 'STUDY', dbgap_accession_number: 'phs000001' };

let admin, program, path, projectId;
beforeAll(async () => (admin = await sharedAdmin()));
beforeEach(async () => {
  program = unique('G');
  path = `${ROOT}/${program}`;
  projectId = `${program}-STUDY`;
  await ok(admin.post(ROOT, { type: 'program', name: program }));
});

const put = (body, query = '', client = admin) => client.send('PUT', path + query, body);
const remove = async (target, client = admin) => (await client.send('DELETE', target)).status;
const native = (more = '') => ok(admin.get(`/api/v1/projects/${projectId}${more}`));
const member = (role) => Tenant.join(admin, { id: undefined, projectId }, role);
const faults = (list) => list.map(({ type, keys }) => `${type} ${keys}`);
const aCase = (submitter_id) => ({ type: 'case', submitter_id, projects: { code: 'STUDY' } });

describe('programs', () => {
  test.each(['POST', 'PUT', 'PATCH'])('%s finds one again in any case', async (method) => {
    const first = await ok(admin.post(ROOT, { type: 'program', name: program }));
    const again = [
      { type: 'program', name: program.toLowerCase(), dbgap_accession_number: 'phs1' },
    ];
    const { status, body } = await admin.send(method, `${ROOT}/`, again);
    expect([status, body]).toEqual([
      200,
      { id: first.id, name: program, message: 'Program registered.' },
    ]);
  });

  test('a table is read, and an unknown property is kept with a warning', async () => {
    const table = `*type,*name,motto\nprogram,${program},Onward`;
    const { warnings } = await ok(admin.post(ROOT, table, { 'content-type': 'text/csv' }));
    expect(warnings).toEqual([expect.stringContaining('"motto"')]);
  });

  test.each([
    [{ name: 'NOTYPE' }, 'type must be "program"'],
    [{ type: 'program' }, 'name is required'],
    [{ type: 'program', name: 'A-B' }, 'only letters, digits and _'],
    [{ type: 'program', name: '_dictionary' }, 'start with a letter or digit'],
    [{ type: 'program', name: 'GraphQL' }, 'taken by a route'],
    [{ type: 'program', name: 'NUMBERED', dbgap_accession_number: 1 }, 'dbgap_accession_number'],
    [[], 'Send one entity'],
    [
      [
        { type: 'program', name: 'A' },
        { type: 'program', name: 'B' },
      ],
      'holds 2',
    ],
    ['7', 'Send one entity'],
    ['{"name": ', 'not valid JSON'],
  ])('%j is refused', async (given, words) => {
    const { status, body } = await admin.post(ROOT, given);
    expect([status, body]).toEqual([400, { message: expect.stringContaining(words) }]);
  });
});

describe('projects', () => {
  test('one is created with the default dictionary, and an update merges', async () => {
    const { status, body } = await admin.post(path, { ...STUDY, code: 'BLGSP', name: 'A study' });
    projectId = `${program}-BLGSP`;
    expect([status, body]).toMatchObject([
      200,
      {
        code: 200,
        success: true,
        transaction_id: null,
        created_entity_count: 1,
        entities: [
          {
            action: 'create',
            id: 'daa208a7-f57a-562c-a04a-7a7c77542c98',
            type: 'project',
            unique_keys: [{ code: 'BLGSP' }],
            valid: true,
            warnings: [],
          },
        ],
      },
    ]);
    expect(await native('/dictionary')).toMatchObject({ name: 'genomics' });

    const table = 'type\tcode\tawg_review\nproject\tblgsp\ttrue';
    expect(
      await ok(admin.send('PATCH', path, table, { 'content-type': 'text/tsv' })),
    ).toMatchObject({
      updated_entity_count: 1,
      entities: [{ action: 'update', id: body.entities[0].id }],
    });
    expect(await native()).toEqual({
      id: expect.any(Number),
      project_id: projectId,
      program,
      code: 'BLGSP',
      name: 'A study',
      suspended: false,
      created_at: expect.any(String),
    });
  });

  test("what is the server's is dropped, and what the dictionary lacks is kept", async () => {
    const given = {
      ...STUDY,
      state: 'nonsense',
      released: true,
      colour: 'red',
      programs: { name: 'X' },
    };
    const [{ warnings }] = (await ok(put(given))).entities;
    expect(faults(warnings)).toEqual([
      'WARNING programs',
      'WARNING state',
      'WARNING released',
      'INVALID_PROPERTY colour',
    ]);
    expect(
      (await ok(put({ ...STUDY, programs: [{ name: program }] }))).entities[0].warnings,
    ).toEqual([]);
  });

  test('other services see what was submitted, merged', async () => {
    await ok(admin.post(ROOT, { type: 'program', name: program, dbgap_accession_number: 'phs9' }));
    await ok(admin.post(ROOT, { type: 'program', name: program }));
    await ok(put({ ...STUDY, disease_type: 'First', primary_site: 'Skin', released: true }));
    await ok(put({ code: 'STUDY', disease_type: 'Second' }));
    const query = `{ project(project_id: "${projectId}") {
      disease_type primary_site released programs { dbgap_accession_number } } }`;
    for (const client of [await member('reader'), admin]) {
      const { data } = await ok(client.post(`${ROOT}/graphql`, { query }));
      expect(data.project).toMatchObject([
        {
          disease_type: 'Second',
          primary_site: 'Skin',
          programs: [{ dbgap_accession_number: 'phs9' }],
        },
      ]);
      expect(data.project[0].released).not.toBe(true);
    }
  });

  test('all faults come at once, and nothing is made', async () => {
    const given = {
      type: 'case',
      code: 'A/B',
      name: 7,
      availability_type: 'Opne',
      note: ['\0'],
      'a b': 1,
    };
    const { status, body } = await put(given);
    expect([status, body]).toMatchObject([
      400,
      { code: 400, success: false, created_entity_count: 0 },
    ]);
    expect(faults(body.entities[0].errors)).toEqual([
      'INVALID_TYPE type',
      'ERROR code',
      'INVALID_VALUE name',
      'MISSING_PROPERTY dbgap_accession_number',
      'INVALID_VALUE note',
      'INVALID_PROPERTY a b',
      'ERROR availability_type',
    ]);
    const table = 'type,code,dbgap_accession_number,awg_review\nproject,STUDY,phs1,perhaps';
    const { body: reply } = await admin.post(path, table, { 'content-type': 'text/csv' });
    expect(reply.entities[0].errors).toMatchObject([{ keys: ['awg_review'], row: 2, column: 4 }]);
    expect((await put({ ...STUDY, note: 'x'.repeat(40_000) })).body.message).toContain(
      '32768 bytes',
    );
    expect(await ok(admin.get(path))).toEqual({ links: [] });
    expect((await admin.post(`${ROOT}/${unique('G')}`, STUDY)).status).toBe(404);
  });

  test('a dictionary can be chosen, but not changed', async () => {
    const { name } = await registerFiles(admin, smallDictionary());
    for (const [wanted, words] of [
      ['biobank', 'not in the GDC or Gen3 format'],
      ['genomic', 'There is no dictionary'],
      ['../heads', 'name@version'],
    ]) {
      const { status, body } = await put(STUDY, `?dictionary=${wanted}`);
      expect([status, body.message]).toEqual([400, expect.stringContaining(words)]);
    }
    for (const query of [`?dictionary=${name}@1.0.0`, `?dictionary=${name}`, ''])
      await ok(put(STUDY, query));
    const { status, body } = await put(STUDY, '?dictionary=genomics');
    expect([status, body.message]).toEqual([400, expect.stringContaining(`uses ${name}@1.0.0`)]);
    expect(await native('/dictionary')).toMatchObject({ name });
  });

  test('simultaneous requests make one project, and another program can have its code', async () => {
    const replies = await Promise.all([1, 2, 3].map(() => ok(put(STUDY))));
    expect(replies.map(({ entities }) => entities[0].action).sort()).toEqual([
      'create',
      'update',
      'update',
    ]);
    const { name } = await ok(admin.post(ROOT, { type: 'program', name: unique('G') }));
    expect(await ok(admin.post(`${ROOT}/${name}`, STUDY))).toMatchObject({
      created_entity_count: 1,
    });
  });
});

describe('access', () => {
  beforeEach(async () => {
    await ok(put(STUDY));
    await ok(put({ ...STUDY, code: 'OTHER' }));
  });

  test("lists hold the caller's own, under the prefix that was used", async () => {
    const reader = await member('reader');
    const { name: empty } = await ok(admin.post(ROOT, { type: 'program', name: unique('G') }));
    for (const prefix of [ROOT, '/submission', '/api/v0/submission']) {
      expect(await ok(reader.get(`${prefix}/`))).toEqual({ links: [`${prefix}/${program}`] });
      expect(await ok(reader.get(`${prefix}/${program}`))).toEqual({
        links: [`${prefix}/${program}/STUDY`],
      });
    }
    expect((await ok(admin.get(ROOT))).links).toEqual(
      expect.arrayContaining([path, `${ROOT}/${empty}`]),
    );
    expect(await ok(admin.get(path))).toEqual({ links: [`${path}/OTHER`, `${path}/STUDY`] });
    expect((await reader.get(`${ROOT}/${empty}`)).status).toBe(404);
    expect((await admin.get(`${ROOT}/${unique('G')}`)).status).toBe(404);
  });

  test('a steward updates their own project, and the rest is for admins', async () => {
    const [steward, submitter] = [await member('steward'), await member('submitter')];
    await ok(put({ code: 'STUDY', name: 'Renamed' }, '', steward));
    expect(await native()).toMatchObject({ name: 'Renamed' });
    expect([
      (await put(STUDY, '', submitter)).status,
      (await put({ ...STUDY, code: 'OTHER' }, '', steward)).status,
      (await put({ ...STUDY, code: 'NEW' }, '', steward)).status,
      (await steward.post(ROOT, { type: 'program', name: program })).status,
      await remove(`${path}/STUDY`, steward),
      await remove(path, steward),
    ]).toEqual(Array(6).fill(403));
  });
});

describe('deleting', () => {
  beforeEach(() => ok(put(STUDY)));

  test('only what is empty can go, and each change is audited', async () => {
    const [{ id }] = (await ok(admin.post(`${path}/STUDY`, aCase('A')))).entities;
    expect([await remove(`${path}/STUDY`), await remove(path)]).toEqual([400, 400]);
    await ok(admin.send('DELETE', `${path}/STUDY/entities/${id}`));
    expect([await remove(`${path}/STUDY`), await remove(`${path}/STUDY`)]).toEqual([204, 404]);
    expect([await remove(path), await remove(path)]).toEqual([204, 404]);
    expect((await ok(admin.get(ROOT))).links).not.toContain(path);

    for (const action of [
      'program.created',
      'project.created',
      'project.deleted',
      'program.deleted',
    ]) {
      await eventually(async () => {
        const log = await admin.all(`/api/v1/audit?action=${action}&limit=1000`);
        expect(log.filter(({ details }) => JSON.stringify(details).includes(program))).toHaveLength(
          1,
        );
      });
    }
  });

  test('a deleted project leaves every list, with its grants, and keeps its id', async () => {
    const { id } = await native();
    const reader = await member('reader');
    await ok(reader.get(reader.path));
    expect(await remove(`${path}/STUDY`)).toBe(204);
    expect([403, 404]).toContain((await reader.get(reader.path)).status);
    expect(await ok(reader.get('/api/v1/me'))).toMatchObject({ grants: [] });
    expect(await ok(reader.get(ROOT))).toEqual({ links: [] });
    expect((await admin.all('/api/v1/projects?limit=1000')).map((each) => each.id)).not.toContain(
      id,
    );
    expect((await admin.post('/api/v1/projects', { program, code: 'NEW', id })).body.code).toBe(
      'project_id_used',
    );
    expect((await ok(admin.post('/api/v1/projects', { program, code: 'NEW' }))).id).toBeGreaterThan(
      id,
    );
  });

  test('its name can be used at once, and records land in the new project', async () => {
    const old = await native();
    const submitter = await member('submitter');
    // These leave the old project in the services' caches.
    for (const client of [submitter, admin])
      await ok(client.post(`${path}/STUDY/_dry_run`, aCase('A')));
    expect(await remove(`${path}/STUDY`)).toBe(204);
    expect(await ok(put(STUDY))).toMatchObject({ created_entity_count: 1 });

    await ok(admin.post(`${path}/STUDY`, aCase('B')));
    expect((await submitter.post(`${path}/STUDY`, aCase('C'))).status).toBe(403);
    const { id } = await native();
    expect(id).toBeGreaterThan(old.id);
    expect(await admin.all(`/api/v1/projects/${id}/records`)).toMatchObject([
      { properties: { submitter_id: 'B' } },
    ]);
  });
});
