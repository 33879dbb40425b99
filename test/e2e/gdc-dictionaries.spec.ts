import { gunzipSync } from 'node:zlib';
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
