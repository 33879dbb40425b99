import { randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import tar from 'tar-stream';
import { programUuid, projectUuid } from '#gdc';
import { ok, sharedAdmin, unique } from '../support/client.js';
import { link, registerFiles, smallDictionary } from '../support/gdc-dictionaries.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { Tenant } from '../support/tenant.js';

let admin;
beforeAll(async () => (admin = await sharedAdmin()));

const request = (tenant, path) =>
  fetch(tenant.url + path, { headers: { authorization: tenant.authorization } });

/** The export's files by name: itself, or the members of its archive. */
async function download(tenant, path): Promise<Record<string, string>> {
  const response = await request(tenant, path);
  const bytes = Buffer.from(await response.arrayBuffer());
  if (!response.ok) throw new Error(`${response.status} ${bytes}`);
  const [, name] = /^attachment; filename=(.+)$/.exec(
    response.headers.get('content-disposition')!,
  )!;
  if (!/^gdc_export_\w+\.tar\.gz$/.test(name!)) return { [name!]: bytes.toString() };
  const members = tar.extract();
  members.end(gunzipSync(bytes));
  const files = {};
  for await (const member of members) files[member.header.name] = await text(member);
  return files;
}

function rowsOf(table, delimiter = '\t') {
  const [headings, ...rows] = table
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line.split(delimiter));
  return rows.map((cells) => Object.fromEntries(headings.map((name, at) => [name, cells[at]])));
}

const namesIn = (byType) =>
  Object.values<any>(byType)
    .flat()
    .map((each) => each.submitter_id ?? each.type)
    .sort();

describe('a project of synthetic biospecimens', () => {
  let tenant: GdcTenant;
  let ids: Record<string, string>;
  const exported = (query, base = tenant.gdc) =>
    ok(tenant.get(`${base}/export?format=json&${query}`));

  beforeAll(async () => {
    tenant = await GdcTenant.create(admin);
    const blood = { sample_type: 'Blood Derived Normal' };
    const entities = [
      tenant.aCase('case-1'),
      tenant.aCase('case-2'),
      entity('demographic', 'demographic-1', { cases: 'case-1' }, { gender: 'female' }),
      entity('sample', 'sample-1', { cases: 'case-1' }, blood),
      entity('sample', 'sample-2', { cases: 'case-1' }, blood),
      entity('aliquot', 'pooled', { samples: ['sample-1', 'sample-2'] }, { amount: 10 }),
    ];
    const written = await tenant.write(...entities);
    ids = Object.fromEntries(entities.map(({ submitter_id }, at) => [submitter_id, written[at]]));
  });

  test("entities come in the guide's shape, in the order asked", async () => {
    const asked = [ids.pooled, ids['case-1']!.toUpperCase(), projectUuid(tenant.code), ids.pooled];
    const { entities } = await ok(tenant.get(`${tenant.gdc}/entities/${asked.join()}`));
    expect(entities.map(({ properties }) => properties.type)).toEqual([
      'aliquot',
      'case',
      'project',
    ]);
    expect(entities[0].properties.samples).toEqual(
      ['sample-1', 'sample-2'].map((name) => ({ id: ids[name], submitter_id: name })),
    );
    expect(entities[1]).toEqual({
      program: 'TEST',
      project: tenant.code,
      properties: {
        created_datetime: expect.any(String),
        id: ids['case-1'],
        project_id: tenant.projectId,
        projects: [{ id: projectUuid(tenant.code), submitter_id: null }],
        state: 'validated',
        submitter_id: 'case-1',
        type: 'case',
        updated_datetime: expect.any(String),
      },
    });
  });

  test('an unknown id is named', async () => {
    const unknown = randomUUID();
    for (const path of [`entities/${ids.pooled},${unknown},x`, `export?ids=${unknown},x`]) {
      expect(await tenant.get(`${tenant.gdc}/${path}`)).toMatchObject({
        status: 404,
        body: { message: `This project has no record with id "${unknown}", "x".` },
      });
    }
    const partly = await tenant.get(`${tenant.gdc}/export?ids=${ids.pooled},${unknown},%C3%A9%0Ax`);
    expect(rowsOf(partly.body)).toMatchObject([{ submitter_id: 'pooled' }]);
    expect(partly.headers.get('x-unknown-ids')).toBe(`${unknown},??x`);
  });

  test("the guide's export with children is keyed by type", async () => {
    const byType = await exported(`ids=${ids['case-1']}&with_children=with_children`);
    expect(namesIn(byType)).toEqual(['case-1', 'demographic-1', 'pooled', 'sample-1', 'sample-2']);
    expect(byType.case).toEqual([
      {
        type: 'case',
        id: ids['case-1'],
        project_id: tenant.projectId,
        submitter_id: 'case-1',
        projects: [{ id: projectUuid(tenant.code), code: tenant.code }],
        tissue_source_sites: [],
      },
    ]);
  });

  test('Gen3 gets a flat array, or data by node_label, with node_id in links', async () => {
    const pooled = {
      type: 'aliquot',
      id: ids.pooled,
      project_id: tenant.projectId,
      submitter_id: 'pooled',
      amount: 10,
      samples: ['sample-1', 'sample-2'].map((name) => ({ node_id: ids[name], submitter_id: name })),
    };
    expect(await exported(`ids=${ids.pooled},${ids['case-2']}`, tenant.gen3)).toEqual([
      pooled,
      expect.objectContaining({ submitter_id: 'case-2' }),
    ]);
    const bySdk = await ok(tenant.get(`${tenant.gen3}/export/?node_label=aliquot&format=json`));
    expect(bySdk).toEqual({ data: [pooled] });
    expect(await exported('node_label=slide', tenant.gen3)).toEqual({ data: [] });
  });

  test('with_children can be false, and category narrows the children', async () => {
    const from = `ids=${ids['case-1']}`;
    expect(namesIn(await exported(`${from}&with_children=false`))).toEqual(['case-1']);
    expect(namesIn(await exported(`${from}&with_children=True&category=clinical`))).toEqual([
      'case-1',
      'demographic-1',
    ]);
    const body = { ids: [ids['sample-1'], ids.pooled], with_children: true };
    const posted = await ok(tenant.post(`${tenant.gdc}/export?format=json`, body));
    expect(namesIn(posted)).toEqual(['pooled', 'sample-1']);
  });

  test('the project and its program are records too', async () => {
    const everything = Object.keys(ids);
    expect(namesIn(await exported(`ids=${programUuid('TEST')}&with_children=true`))).toEqual(
      [...everything, 'program', 'project'].sort(),
    );
    const clinical = `ids=${projectUuid(tenant.code)}&with_children=true&category=clinical`;
    expect(namesIn(await exported(clinical))).toEqual(['demographic-1', 'project']);
    expect((await exported('node_label=project')).data).toMatchObject([
      { code: tenant.code, programs: [{ id: programUuid('TEST'), name: 'TEST' }] },
    ]);
  });

  test('one type is a table with its links last, and several are an archive', async () => {
    const { 'aliquot.tsv': table } = await download(
      tenant,
      `${tenant.gdc}/export?node_label=aliquot`,
    );
    expect(table).toMatch(/^type\tid\tproject_id\tsubmitter_id\t[\w\t]+(\t\w+\.[\w#]+)+\n/);
    expect(rowsOf(table)).toMatchObject([
      {
        amount: '10',
        concentration: '',
        'samples.id#1': ids['sample-1'],
        'samples.submitter_id#2': 'sample-2',
      },
    ]);
    const query = `export?ids=${ids['sample-1']}&with_children=true&format=csv&without_id=true`;
    const files = await download(tenant, `${tenant.gen3}/${query}`);
    expect(Object.keys(files)).toEqual(['sample.csv', 'aliquot.csv']);
    expect(rowsOf(files['aliquot.csv'], ',')).toMatchObject([
      { 'samples.submitter_id': 'sample-1#sample-2' },
    ]);
    expect(files['aliquot.csv']).not.toMatch(/\bid\b/);
  });

  test.each([
    ['', 'ids: Give the ids'],
    ['ids=a&node_label=case', 'not both'],
    ['node_label=csae', 'no record type "csae"'],
    ['node_label=constructor', 'no record type "constructor"'],
    ['node_label=case&with_children=true', 'with_children: It goes with ids'],
    ['node_label=case&format=xml', 'format must be one of'],
    ['ids=a&with_children=maybe', 'with_children must be a boolean'],
    ['ids=a&category=clinicl', 'Did you mean "clinical"?'],
    [[], 'It must be a JSON object'],
    [{ ids: [1] }, 'each value in ids must be a string'],
    [{ ids: null, node_label: {} }, 'node_label'],
  ])('%j is refused', async (given, words) => {
    const path = `${tenant.gdc}/export`;
    const reply =
      typeof given === 'string' ? tenant.get(`${path}?${given}`) : tenant.post(path, given);
    expect(await reply).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining(words) },
    });
  });

  test("a reader sees their own project's records and no other's", async () => {
    const reader = await Tenant.join(admin, tenant, 'reader');
    const other = await GdcTenant.create(admin, { program: unique('P'), code: tenant.code });
    await other.write(other.aCase('theirs', { id: ids['case-1'] }));
    for (const path of [`entities/${ids.pooled}`, `export?ids=${ids.pooled}`]) {
      expect((await reader.get(`${tenant.gdc}/${path}`)).status).toBe(200);
      expect((await reader.anonymous.get(`${tenant.gdc}/${path}`)).status).toBe(401);
      expect((await other.get(`${tenant.gdc}/${path}`)).status).toBe(403);
      expect((await other.get(`${other.gdc}/${path}`)).status).toBe(404);
    }
    const all = `export?ids=${projectUuid(tenant.code)}&with_children=true&format=json`;
    expect(namesIn(await ok(other.get(`${other.gdc}/${all}`)))).toEqual(['project', 'theirs']);
  });
});

test('a project without a graph dictionary is refused', async () => {
  const bank = await GdcTenant.create(admin, { dictionary: 'biobank' });
  for (const path of [`entities/${randomUUID()}`, 'export?node_label=sample']) {
    expect(await bank.get(`${bank.gdc}/${path}`)).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining('dictionary in the GDC or Gen3 format') },
    });
  }
});

test.each(['json', 'tsv'])(
  'a program and a project go back to their own routes as %s',
  async (format) => {
    const tenant = await GdcTenant.create(admin, { program: unique('P') });
    const program = `/v0/submission/${tenant.program}`;
    const project = { type: 'project', code: tenant.code, dbgap_accession_number: 'phs1' };
    await ok(admin.send('PUT', program, project));
    for (const [type, path] of [
      ['project', program],
      ['program', '/v0/submission'],
    ]) {
      const read = () =>
        download(tenant, `${tenant.gdc}/export?node_label=${type}&format=${format}`);
      const before = await read();
      await ok(
        admin.send('PUT', path, before[`${type}.${format}`], { 'content-type': `text/${format}` }),
      );
      expect(await read()).toEqual(before);
    }
  },
);

test.each(['json', 'tsv'])(
  'an export of a whole program as %s can be sent back too',
  async (format) => {
    const tenant = await GdcTenant.create(admin, { program: unique('P') });
    await tenant.write(tenant.aCase('C1'));
    const { data } = await ok(tenant.get(`${tenant.gdc}/export?node_label=program&format=json`));
    const files = await download(
      tenant,
      `${tenant.gdc}/export?ids=${data[0].id}&with_children=true&format=${format}`,
    );
    const documents = Object.entries(files).map(([name, doc]) => ({
      name,
      doc,
      doc_format: format,
    }));
    expect(await ok(tenant.put(documents, `${tenant.gdc}/bulk`))).toMatchObject({
      updated_entity_count: 3,
    });
    expect(await tenant.newestCommit()).toMatchObject({
      created: 0,
      updated: 0,
      totals: { case: 1 },
    });
  },
);

test('an export of many pages shows one moment, whatever is written while it is read', async () => {
  const tenant = await GdcTenant.create(admin);
  const cases = Array.from({ length: 1010 }, (_, n) =>
    tenant.aCase(`case-${n}`, {
      id: `00000000-0000-0000-0000-${String(n).padStart(12, '0')}`,
      primary_site: 'x'.repeat(n < 6 ? 2 ** 20 : 1),
    }),
  );
  await tenant.write(...cases);
  const queries = ['node_label=case', `ids=${projectUuid(tenant.code)}&with_children=true`];
  const unread = await Promise.all(
    queries.map((query) => request(tenant, `${tenant.gdc}/export?format=json&${query}`)),
  );
  await tenant.write(tenant.aCase('case-1008', { primary_site: 'changed' }), tenant.aCase('new'));
  await ok(tenant.remove([cases[1009]!.id]));

  const sizes = (records) =>
    records.map(({ id, primary_site }) => [id, primary_site.length]).sort();
  const [byLabel, byIds]: any[] = await Promise.all(unread.map((response) => response.json()));
  expect(sizes(byLabel.data)).toEqual(sizes(cases));
  expect(sizes(byIds.case)).toEqual(sizes(cases));
  expect((await tenant.get(`${tenant.gdc}/entities/${cases[1009]!.id}`)).status).toBe(404);
});

describe.each(['gdc', 'gen3'])('under a dictionary in the %s dialect', (dialect) => {
  const NAMES = ['a', 'b', 'a,b', 'a#b', ' null\t"'];
  const VALUES = [
    { label: null, note: 'null', tags: [], dose: 5e-324, either: 5, sites: ['Lip, NOS', '01'] },
    { label: '', note: ' a\t"b",\r\nc ', tags: ['[', 'x|y', 'x,y', ''], dose: 1e300, either: '5' },
    { label: '01', note: '', tags: ['x', 'y'], dose: 3, sealed: false, sites: ['01'] },
  ];
  let tenant: GdcTenant;
  let subjects: string[];

  beforeAll(async () => {
    const string = { type: 'string' };
    const tube = {
      id: 'tube',
      required: ['label'],
      uniqueKeys: [['id'], ['project_id', 'submitter_id']],
      links: [link('subjects', 'subject', 'tubes', { multiplicity: 'many_to_many' })],
      properties: {
        submitter_id: string,
        label: { type: ['string', 'null'] },
        note: string,
        tags: { type: 'array', items: string },
        sites: { type: 'array', items: { enum: ['Lip, NOS', '01'] } },
        dose: { type: 'number' },
        either: { type: ['string', 'number'] },
        sealed: { type: 'boolean' },
      },
    };
    const files = smallDictionary({}, { 'tube.yaml': tube });
    const { name } = await registerFiles(admin, files, { dialect });
    tenant = await GdcTenant.create(admin, { dictionary: name });
    subjects = await tenant.write(
      ...NAMES.map((each) => ({ ...tenant.aCase(each), type: 'subject' })),
    );
    await tenant.write(
      entity('tube', 'two', { subjects: ['a', 'b'] }, VALUES[0]),
      entity('tube', 'one', { subjects: 'b' }, VALUES[1]),
      {
        ...entity('tube', undefined, { subjects: NAMES.slice(2, 3) }, VALUES[2]),
        id: randomUUID(),
      },
    );
  });

  const ways = ['json', 'tsv', 'csv'].flatMap((format) =>
    ['gdc', 'gen3'].flatMap((prefix) => [false, true].map((bare) => [format, prefix, bare])),
  );
  test.each(ways)(
    'an export in %s from the %s prefix, without_id %s, changes nothing when submitted again',
    async (format, prefix: any, bare) => {
      const from = `${tenant[prefix]}/export?format=${format}&without_id=${bare}`;
      const files = [
        ...Object.values(
          await download(tenant, `${from}&ids=${subjects.join()}&with_children=true`),
        ),
        ...Object.values(await download(tenant, `${from}&node_label=tube`)),
      ];
      const type = format === 'json' ? 'application/json' : `text/${format}`;
      let unchanged = 0;
      for (const file of files) {
        await ok(tenant.send('PUT', tenant[prefix], file, { 'content-type': type }));
        const commit = await tenant.newestCommit();
        expect(commit).toMatchObject({ created: 0, updated: 0 });
        unchanged += commit.unchanged;
      }
      expect(unchanged).toBe(NAMES.length + 2 * VALUES.length);
    },
  );
});
