import { gzipSync } from 'node:zlib';
import ExcelJS from 'exceljs';
import { ok, sharedAdmin, unique } from '../support/client.js';
import { ASTHMA, sample, samples, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

let admin;
beforeAll(async () => (admin = await sharedAdmin()));

const register = (name, content, version = '1.0.0') =>
  admin.post('/api/v1/dictionaries', { name, version, files: { 'dictionary.json': content } });
const importList = (name, list, csv, query = '') =>
  admin.post(`/api/v1/dictionaries/${name}/code-lists/${list}${query}`, csv, {
    'content-type': 'text/csv',
  });

/** A copy of the bundled dictionary, which a test may change freely. */
async function ownBiobank() {
  const name = unique('bank');
  await ok(register(name, await ok(admin.get('/api/v1/dictionaries/biobank@1.0.0'))));
  return { name, bank: await Tenant.create(admin, { dictionary: name }) };
}

test('an imported term works in the next submission, and is public reference data', async () => {
  const bank = await Tenant.create(admin);
  const code = unique('C');
  const payload = submit(sample('A', { sampleContent: code }));
  expect(await bank.errorsOf(payload)).toMatchObject([{ code: 'unknown_code' }]);

  const imported = await ok(
    importList('biobank', 'disease', `code,description\n${code},"Fever, ${code}"\n`),
  );
  expect(imported).toMatchObject({
    added: 1,
    changed: 0,
    projects_kept: 0,
    version: expect.stringMatching(/^1\./),
  });
  expect(await bank.errorsOf(payload)).toEqual([]);
  expect(await ok(bank.anonymous.get('/api/DiseaseStatus'))).toContainEqual(
    expect.objectContaining({ OntologyTermId: code, Description: `Fever, ${code}` }),
  );
});

test('importing the same file again makes no version', async () => {
  const { name } = await ownBiobank();
  const csv = 'value;Material Types\r\nP1;tissue specimen|Bone\r\n';
  expect(await ok(importList(name, 'extraction_procedure', csv))).toMatchObject({
    version: '1.1.0',
    added: 1,
    projects_moved: 1,
  });
  expect(await ok(importList(name, 'extraction_procedure', csv))).toMatchObject({
    version: '1.1.0',
    added: 0,
    changed: 0,
  });
  expect(
    (await admin.all(`/api/v1/dictionaries/${name}/code-lists/extraction_procedure`)).at(-1),
  ).toEqual({
    id: 3,
    value: 'P1',
    attributes: { material_types: ['Tissue specimen', 'Bone'] },
  });
});

test('a project stays behind a version that removes a code, until the code is back', async () => {
  const { name, bank } = await ownBiobank();
  expect(
    await ok(importList(name, 'sex', 'value\nMale\nFemale\nUnknown', '?mode=replace')),
  ).toMatchObject({ version: '2.0.0', removed: 1, projects_kept: 1 });
  expect(await bank.errorsOf(submit(sample('A', { sex: 'Undifferentiated' })))).toEqual([]);
  const newer = await Tenant.create(admin, { dictionary: name });
  expect(await newer.errorsOf(submit(sample('A', { sex: 'Undifferentiated' })))).toHaveLength(1);

  await ok(importList(name, 'sex', 'value\nUndifferentiated'));
  expect(await ok(bank.get(`${bank.path}/dictionary`))).toMatchObject({ version: '2.1.0' });
});

test('a real term takes over the text of a demo term', async () => {
  const { name, bank } = await ownBiobank();
  expect(await ok(importList(name, 'disease', 'value,label\nJ45,Asthma'))).toMatchObject({
    projects_moved: 1,
  });
  await bank.load(
    submit(sample('A', { sampleContent: 'Asthma', sampleContentOntologyField: 'Description' })),
  );
  expect(await bank.records()).toMatchObject([{ sample_content: 'J45' }]);
});

test('a new label reaches unchanged collections with the next commit', async () => {
  const { name, bank } = await ownBiobank();
  await bank.load(submit(samples('S', 5, { sampleContent: ASTHMA })));
  await ok(
    importList(name, 'disease', `value,label,synonyms\n${ASTHMA},Bronchial asthma,Wheezing`),
  );
  await bank.commit();
  expect((await bank.collections('disease=wheezing')).items).toMatchObject([
    { title: 'Bronchial asthma' },
  ]);
});

test('a faulty list is refused whole, with each line', async () => {
  const { name } = await ownBiobank();
  const { status, body } = await importList(
    name,
    'material_type',
    'value,groups\nNew,Tisue Sample\n,Fluid Sample\nnew,\n',
  );
  expect(status).toBe(400);
  expect(body.errors).toMatchObject([
    {
      at: 'line 2, column groups',
      message: expect.stringContaining('Did you mean "Tissue Sample"?'),
    },
    { at: 'line 3, column value' },
    { at: 'line 4' },
  ]);
  expect(
    (await importList(name, 'extraction_procedure', 'value\nX', '?mode=replace')).body.detail,
  ).toContain('The alias "Core biopsy" needs');
  expect((await importList(name, 'diseases', 'value\nX')).body.detail).toContain(
    'Did you mean "disease"?',
  );
  expect(await ok(admin.get(`/api/v1/dictionaries/${name}`))).toMatchObject({ version: '1.0.0' });
});

test('a list is imported from a workbook, a Windows code page or gzip', async () => {
  const name = unique('bank');
  await ok(register(name, await ok(admin.get('/api/v1/dictionaries/biobank@1.0.0'))));
  const book = new ExcelJS.Workbook();
  book.addWorksheet('Other codes').addRows([['code'], ['X']]);
  const sheet = book.addWorksheet('Disease');
  sheet.addRows([['Our terms'], ['Code', 'Label'], [new Date('2021-03-01'), 'Typhoid']]);
  const send = async () => importList(name, 'disease', Buffer.from(await book.xlsx.writeBuffer()));
  expect((await send()).body.detail).toMatch(/^line 3, column 1: 2021-03-01 is a date/);
  Object.assign(sheet.getCell('A3'), { value: 20, numFmt: '0000' });
  expect(await ok(send())).toMatchObject({ warnings: ['Only the table "Disease" was read.'] });

  const western = Buffer.from('value,label\r\nH81,Ménière', 'latin1');
  expect((await ok(importList(name, 'disease', western))).warnings).toEqual([
    expect.stringMatching(/Windows-1252.*"Ménière".*charset in the Content-Type/),
  ]);
  await ok(importList(name, 'disease', gzipSync('value\tlabel\nJ45\tAsthma')));
  const { items } = await ok(admin.get(`/api/v1/dictionaries/${name}/code-lists/disease`));
  expect(items.slice(-3)).toMatchObject([
    { value: '0020', label: 'Typhoid' },
    { value: 'H81', label: 'Ménière' },
    { value: 'J45', label: 'Asthma' },
  ]);
});

test('the pipeline takes a dictionary that has nothing to do with biobanks', async () => {
  const name = unique('freezers');
  const freezer = {
    key: ['serial'],
    properties: {
      serial: { type: 'string', required: true },
      celsius: { type: 'number', maximum: 0 },
      alarm: { type: 'boolean' },
      phone: { type: 'string' },
    },
    rules: [
      { rule: 'required', property: 'phone', when: { present: 'alarm' }, because: 'with an alarm' },
    ],
  };
  expect((await register(name, JSON.stringify({ types: { freezer } }))).status).toBe(201);
  expect((await register(name, { types: { freezer } })).status).toBe(409);

  const lab = await Tenant.create(admin, { dictionary: `${name}@1.0.0` });
  const records = [
    { serial: 'a', celsius: '-80.5' },
    { serial: 'A' },
    { serial: 'b', celsius: 4, alarm: true },
  ];
  await ok(
    lab.post(`${lab.path}/submissions`, {
      operations: records.map((properties) => ({ type: 'freezer', properties })),
    }),
  );
  expect(await lab.commit()).toMatchObject({ totals: { freezer: 2 } });
  expect(await lab.records()).toContainEqual({ serial: 'a', celsius: -80.5 });
  expect((await lab.all(`${lab.path}/submissions/1/findings`)).map(({ code }) => code)).toEqual([
    'out_of_range',
    'required',
  ]);
  expect((await lab.post(`/submit/${lab.id}`, submit(sample('A')))).status).toBe(400);
});

test.each([
  [{ types: { a: { key: ['missing'], properties: {} } } }, 'no property missing'],
  [
    {
      types: {
        a: {
          key: ['x'],
          properties: { x: { type: 'string' } },
          rules: [{ rule: 'named', name: 'nope' }],
        },
      },
    },
    'named rules are',
  ],
  [{ types: {}, model: 'biobank' }, 'must keep the key'],
])('the broken dictionary %# is refused', async (content, reason) => {
  expect(await register(unique('broken'), content)).toMatchObject({
    status: 400,
    body: { detail: expect.stringContaining(reason) },
  });
});
