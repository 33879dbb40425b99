import { buffer } from 'node:stream/consumers';
import { zipStream } from '#sheets';
import { ok, sharedAdmin } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { diagnosis, sample, submit } from '../support/payloads.js';
import { registerSmallGraph } from '../support/small-graph.js';
import { unzipped } from '../support/exported-files.js';
import { Tenant } from '../support/tenant.js';

let admin;
beforeAll(async () => {
  admin = await sharedAdmin();
});

async function download({ url, authorization, path }: any, route) {
  const response = await fetch(`${url}${path}/${route}`, { headers: { authorization } });
  expect(response.status).toBe(200);
  const name = response.headers.get('content-disposition')!.split('filename=')[1];
  return { name, bytes: Buffer.from(await response.arrayBuffer()), headers: response.headers };
}

async function upload(tenant, { name, bytes }, route = 'uploads?') {
  const headers = { 'content-type': 'application/octet-stream' };
  const { id } = await ok(tenant.post(`${tenant.path}/${route}name=${name}`, bytes, headers));
  expect(await ok(tenant.get(`${tenant.path}/uploads/${id}?wait=60`))).toMatchObject({
    status: 'done',
  });
}

async function fileSet(files) {
  const entries = Object.entries<string>(files).map(([name, text]) => ({
    path: `${name}.csv`,
    content: [text],
  }));
  return { name: 'set.zip', bytes: await buffer(zipStream(entries)) };
}

test('a biobank exports in the order of loading, as of any commit, to its readers alone', async () => {
  const [bank, other] = await Promise.all([Tenant.create(admin), Tenant.create(admin)]);
  await bank.load(submit(sample('C'), sample('=A'), sample('007'), diagnosis('donor-C')));
  await bank.load(submit(sample('B')));
  const barcodes = async (query) => {
    const { name, bytes, headers } = await download(bank, `export?type=sample&${query}`);
    const [header, ...rows] = String(bytes)
      .trim()
      .split('\r\n')
      .map((line) => line.split(','));
    return [
      name,
      headers.get('accession-commit'),
      ...rows.map((row) => row[header.indexOf('barcode')]),
    ];
  };
  expect(await barcodes('')).toEqual(['sample.csv', '2', 'C', "'=A", '007', 'B']);
  expect(await barcodes('as_of=1')).toEqual(['sample.csv', '1', 'C', "'=A", '007']);

  const refused = ['as_of=9', 'type=smaple', 'format=loader', 'format=pdf'].map((query) =>
    bank.get(`${bank.path}/export?${query}`),
  );
  refused.push(other.get(`${bank.path}/export`), other.get(`${bank.path}/template`));
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([
    404, 400, 400, 400, 403, 403,
  ]);
  const template = await other.get('/api/v1/dictionaries/biobank/template?format=csv&type=sample');
  expect(template.body).toContain(',barcode,');

  await upload(other, await download(bank, 'export?format=xlsx'));
  await other.commit();
  expect((await download(other, 'export?format=jsonl')).bytes).toEqual(
    (await download(bank, 'export?format=jsonl')).bytes,
  );
});

test.each(['csv', 'jsonl', 'xlsx'])(
  'a graph that is exported as %s uploads again unchanged, links included',
  async (format) => {
    const graph = await GdcTenant.create(admin, {
      dictionary: await registerSmallGraph(admin, 'gen3'),
    });
    await graph.write(
      graph.aCase('c', { label: '=1', risks: ['Diabetes, Type II', 'None'], doses: [-1, 2] }),
      entity('demographic', 'd', { cases: 'c' }, { age: null }),
      ...['a', 'b', 'x,y'].map((name) => entity('sample', name, { cases: 'c' })),
      entity('aliquot', 'both', { samples: ['a', 'b'] }),
      entity('aliquot', 'one', { samples: 'x,y' }),
      { type: 'visit', id: crypto.randomUUID() },
    );
    await upload(graph, await download(graph, `export?format=${format}`));
    expect(await graph.commit()).toMatchObject({ created: 0, updated: 0, unchanged: 8 });
  },
);

test('a dataset exports as the file set that it was at any commit, and keeps its dictionary private', async () => {
  const study = await Tenant.create(admin, { dictionary: undefined, role: 'steward' });
  expect((await study.get(`${study.path}/export`)).status).toBe(404);
  const fields = 'entity,name,type,primary_key_type\nperson,id,string,global\n';
  const first = { person: 'id\r\nb\r\n=a\r\n', reading: 'value\r\n-2\r\n1.5\r\n-2\r\n' };
  await upload(
    study,
    await fileSet({ ...first, data_dictionary: `${fields}reading,value,float,` }),
    'dataset?',
  );
  const before = await download(study, 'export?format=loader');
  expect(await unzipped({ content: [before.bytes] })).toMatchObject({
    'person.csv': first.person,
    'reading.csv': first.reading,
  });

  const overwrite = 'dataset?mode=overwrite&';
  await upload(study, await fileSet({ data_dictionary: fields, person: 'id\nz' }), overwrite);
  expect((await download(study, 'export?format=loader&as_of=1')).bytes).toEqual(before.bytes);
  await upload(study, before, overwrite);
  expect((await download(study, 'export?format=loader')).bytes).toEqual(before.bytes);

  expect((await download(study, 'template')).name).toBe(`${study.projectId}-template.xlsx`);
  const { name, version } = await ok(study.get(`${study.path}/dictionary`));
  for (const reference of [name, `${name}@${version}`])
    expect((await study.get(`/api/v1/dictionaries/${reference}/template`)).status).toBe(404);
});
