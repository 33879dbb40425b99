import { text } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { extract } from 'tar-stream';
import { tarGz } from '#gdc';
import { ok, sharedAdmin, unique } from '../support/client.js';
import { membersOf, registerFiles, smallDictionary, zip } from '../support/gdc-dictionaries.js';
import { Tenant } from '../support/tenant.js';

let admin;
beforeAll(async () => (admin = await sharedAdmin()));

const upload = (body, query = `name=${unique('graph')}&version=1.0.0`) =>
  admin.post(`/api/v1/dictionaries?${query}`, body);
const colours = (...values) => smallDictionary({ properties: { colour: { enum: values } } });

describe('registration', () => {
  test('every way to send the same files gives the same dictionary', async () => {
    const files = colours('red');
    const members = membersOf({ ...files, 'README.md': 'Hello' }, 'repo-1.0/src/schemas/');
    const archive = await tarGz(members);
    const replies = [
      await registerFiles(admin, files),
      await registerFiles(admin, { 'dictionary.json': JSON.stringify(files) }),
      await ok(upload(files)),
      await ok(upload(archive)),
      await ok(upload(gunzipSync(archive))),
      await ok(upload(zip(members))),
    ];
    const hashes = new Set();
    for (const reply of replies) {
      expect(reply).toMatchObject({ version: '1.0.0', dialect: 'gdc', warnings: [] });
      hashes.add((await ok(admin.get(`/api/v1/dictionaries/${reply.name}`))).graph.schemas_hash);
    }
    expect(hashes.size).toBe(1);
  });

  test('a bound that is written as 1.0 stays a number, and the reply says what is not enforced', async () => {
    const files = smallDictionary({ properties: { dose: { maximum: 777, multipleOf: 2 } } });
    const body = JSON.stringify({
      name: unique('graph'),
      version: '1.0.0',
      dialect: 'gen3',
      files,
    });
    expect(await ok(admin.post('/api/v1/dictionaries', body.replace('777', '1.0')))).toMatchObject({
      dialect: 'gen3',
      warnings: [{ at: 'subject.yaml, properties.dose.multipleOf' }],
    });
  });

  test('a broken dictionary is refused with the file and place of each fault', async () => {
    const files = smallDictionary({ required: ['colour'] }, { 'visit.yaml': 'id: visit\n  x: [' });
    expect(await upload(await tarGz(membersOf(files)))).toMatchObject({
      status: 400,
      body: {
        code: 'invalid_dictionary',
        errors: [{ at: 'visit.yaml, line 2, column 4' }, { at: 'subject.yaml, required.0' }],
      },
    });
  });

  test('an archive must be whole, named, and of modest expansion', async () => {
    const archive = await tarGz(membersOf(colours('red')));
    const huge = [{ name: 'a.yaml', content: Buffer.alloc(5_000_000, ' ') }];
    const codeOf = async (...request: [any, string?]) => (await upload(...request)).body.code;
    expect(await codeOf(archive.subarray(0, 100))).toBe('malformed_archive');
    expect(await codeOf(archive, 'version=1.0.0')).toBe('invalid_dictionary');
    expect(await codeOf(await tarGz(huge))).toBe('archive_too_large');
    expect(await codeOf(zip(huge))).toBe('archive_too_large');
  });

  test('a project moves to a version that adds a value, and not to one that removes it', async () => {
    const { name } = await registerFiles(admin, colours('red'));
    const project = await Tenant.create(admin, { dictionary: name });
    const next = (version, files) => registerFiles(admin, files, { name, version });
    expect(await next('1.1.0', colours('blue', 'red'))).toMatchObject({ projects_moved: 1 });
    expect(await next('2.0.0', colours('blue'))).toMatchObject({ projects_kept: 1 });
    expect(await ok(project.get(`${project.path}/dictionary`))).toMatchObject({ version: '1.1.0' });
  });

  test('the two formats do not mix', async () => {
    const imported = await admin.post(
      '/api/v1/dictionaries/genomics/code-lists/gender',
      'value\nx',
    );
    expect(imported).toMatchObject({ status: 400, body: { code: 'no_code_lists' } });
    const files = { 'dictionary.json': await ok(admin.get('/api/v1/dictionaries/genomics')) };
    expect(await upload({ files })).toMatchObject({
      status: 400,
      body: { code: 'invalid_dictionary' },
    });
  });
});

describe.each(['/v0/submission', '/submission', '/api/v0/submission'])('under %s', (prefix) => {
  test('anyone can follow the links to the default dictionary', async () => {
    const { links } = await ok(admin.anonymous.get(`${prefix}/_dictionary/`));
    const all = await ok(admin.anonymous.get(`${prefix}/_dictionary/_all`));
    expect(links).toEqual(
      ['_all', ...Object.keys(all)].map((name) => `${prefix}/_dictionary/${name}`),
    );
    expect(all._definitions.UUID).toMatchObject({ type: 'string' });
    expect(all.case.properties.submitter_id).toMatchObject({ type: 'string' });
    expect(await ok(admin.anonymous.get(`${prefix}/_dictionary/case`))).toEqual(all.case);
  });
});

describe('the default dictionary', () => {
  const get = (path, headers?) => admin.anonymous.get(`/v0/submission/${path}`, headers);

  test('_all is compressed only for a client that takes it', async () => {
    const [plain, packed] = [
      await get('_dictionary/_all', { 'accept-encoding': 'gzip;q=0, identity' }),
      await get('_dictionary/_all', { 'accept-encoding': 'gzip' }),
    ];
    expect([plain, packed].map(({ headers }) => headers.get('content-encoding'))).toEqual([
      null,
      'gzip',
    ]);
    expect(plain.body).toEqual(packed.body);
  });

  test("the guide's JSON template is a download", async () => {
    const { headers, body } = await get('template/case?format=json');
    expect(headers.get('content-disposition')).toBe(
      'attachment; filename=submission_case_template.json',
    );
    expect(body).toMatchObject({ type: 'case', submitter_id: null, projects: { code: null } });
  });

  test('the templates come as an array or an archive, narrowed by category and type', async () => {
    const query = 'categories=clinical,notation&exclude=exposure,family_history,follow_up';
    const types = ['annotation', 'demographic', 'diagnosis', 'treatment'];
    expect((await ok(get(`template?format=json&${query}`))).map(({ type }) => type)).toEqual(types);

    const response = await fetch(`${admin.url}/v0/submission/template?${query}`);
    expect(response.headers.get('content-disposition')).toContain('submission_templates.tar.gz');
    const members = extract();
    members.end(gunzipSync(await response.arrayBuffer()));
    const found = {};
    for await (const member of members) found[member.header.name] = await text(member);
    expect(Object.keys(found)).toEqual(types.map((type) => `${type}.tsv`));
    expect(found['diagnosis.tsv']).toBe(await ok(get('template/diagnosis')));
  });

  test.each([
    ['_dictionary/cas', 404, 'Did you mean "case"?'],
    ['_dictionary/constructor', 404, 'has no "constructor"'],
    ['template/_definitions', 404, 'has no "_definitions"'],
    ['template/case?format=xml', 400, 'format'],
    ['template?categories=clinic', 400, 'biospecimen, clinical'],
  ])('%s is refused', async (path, status, reason) => {
    expect(await get(path)).toMatchObject({
      status,
      body: { message: expect.stringContaining(reason) },
    });
  });
});

describe("a project's dictionary", () => {
  const pathOf = ({ projectId }) => projectId.replace('-', '/');

  test('its readers get its own schemas, and templates in the style of the prefix', async () => {
    const { name } = await registerFiles(admin, colours('red'));
    const reader = await Tenant.create(admin, { dictionary: name, role: 'reader' });
    const [gdc, gen3] = ['', '/api/v0'].map((start) => `${start}/submission/${pathOf(reader)}`);
    expect((await ok(reader.get(`${gen3}/_dictionary`))).links).toContain(
      `${gen3}/_dictionary/subject`,
    );
    expect(await ok(reader.get(`${gdc}/_dictionary/subject`))).toEqual(
      colours('red')['subject.yaml'],
    );
    expect(await ok(reader.get(`${gdc}/template/subject`))).toBe(
      'type\tproject_id\tsubmitter_id\tprojects.code\tcolour\nsubject\t\t\t\t\n',
    );
    expect(await ok(reader.get(`${gen3}/template/subject?format=CSV`))).toBe(
      'type,project_id,*submitter_id,projects.code,colour\nsubject,,,,\n',
    );
    expect(await ok(reader.get(`${gdc}/template?format=json`))).toHaveLength(3);
    expect((await reader.anonymous.get(`${gdc}/_dictionary`)).status).toBe(401);
  });

  test('one in the native format is pointed to', async () => {
    const bank = await Tenant.create(admin);
    expect(await bank.get(`/v0/submission/${pathOf(bank)}/_dictionary`)).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining('/api/v1/dictionaries/biobank@') },
    });
  });
});
