import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { s3Settings, startS3 } from '#cluster';
import {
  MissingObject,
  ObjectStoreSettings,
  Outage,
  loadSettings,
  openObjectStore,
} from '#platform';
import { unique } from '../support/client.js';

const root = mkdtempSync(join(tmpdir(), 'accession-objects-'));
let s3;
beforeAll(async () => (s3 = await startS3(join(root, 's3'))));
afterAll(async () => {
  await s3.stop();
  rmSync(root, { recursive: true });
});

const open = (env) => openObjectStore(loadSettings(ObjectStoreSettings, env));
const keysIn = async (store, folder) =>
  (await Array.fromAsync<any>(store.list(folder))).map(({ key }) => key).sort();

describe.each([
  ['a folder', () => ({ ACCESSION_OBJECTS_DIR: join(root, unique()) })],
  ['S3', () => ({ ...s3Settings(s3, 'shared'), ACCESSION_S3_PREFIX: `/${unique()}/x/` })],
])('the object store in %s', (_, settings) => {
  let store;
  beforeEach(async () => (store = await open(settings())));

  test.each([
    ['nothing', Buffer.alloc(0)],
    ['text', 'Grüße\0\r\n'],
    ['a view of a larger buffer', new Uint8Array([1, 2, 3, 4]).subarray(1, 3)],
    ['20 MiB', randomBytes(20 * 2 ** 20)],
  ])('gives back %s', async (_, content) => {
    await store.put('a/b c+%é/0.records', content);
    expect((await store.get('a/b c+%é/0.records')).equals(Buffer.from(content))).toBe(true);
    expect(await keysIn(store, 'a')).toEqual(['a/b c+%é/0.records']);
  });

  test('shows all of one version while another replaces it', async () => {
    const versions = ['a', 'b'].map((letter) => Buffer.alloc(2 ** 20, letter));
    await store.put('key', versions[0]);
    for (let round = 1; round <= 10; round++) {
      const [read] = await Promise.all([store.get('key'), store.put('key', versions[round % 2])]);
      expect(versions.some((version) => version.equals(read))).toBe(true);
      expect((await store.get('key')).equals(versions[round % 2])).toBe(true);
    }
  });

  test('removes a folder, as often as asked, and not its namesakes', async () => {
    for (const key of ['p/1/a', 'p/1/deep/b', 'p/10/a', 'q']) await store.put(key, key);
    await store.removeFolder('p/1');
    await store.removeFolder('p/1');
    expect(await keysIn(store, '')).toEqual(['p/10/a', 'q']);
    expect(await keysIn(store, 'p/1')).toEqual([]);
    await expect(store.get('p/1/a')).rejects.toThrow(MissingObject);
  });

  test('lists and removes more objects than fit in a page, with their times', async () => {
    const keys = Array.from({ length: 1050 }, (_, index) => `many/${index}`);
    for (let first = 0; first < keys.length; first += 50)
      await Promise.all(keys.slice(first, first + 50).map((key) => store.put(key, '')));
    expect(await keysIn(store, 'many')).toEqual(keys.sort());
    const [{ modified }] = await Array.fromAsync<any>(store.list('many'));
    expect(Math.abs(Date.now() - modified.getTime())).toBeLessThan(600_000);
    await store.removeFolder('many');
    expect(await keysIn(store, '')).toEqual([]);
  });

  test.each(['../outside', '/absolute', 'a//b', 'a/./b', ''])(
    'refuses the key "%s"',
    async (key) => {
      await expect(store.put(key, '')).rejects.toThrow('An object key');
      await expect(store.get(key)).rejects.toThrow('An object key');
      await expect(store.removeFolder(key)).rejects.toThrow('An object key');
    },
  );
});

test('a folder forgets the draft of a write that a crash cut short, once it is old', async () => {
  const folder = join(root, unique());
  const store = await open({ ACCESSION_OBJECTS_DIR: folder });
  await store.put('whole', '');
  const [old, young] = [`.${crypto.randomUUID()}`, `.${crypto.randomUUID()}`];
  for (const name of [old, young]) writeFileSync(join(folder, name), 'half');
  utimesSync(join(folder, old), 0, 0);
  expect(await keysIn(store, '')).toEqual(['whole']);
  expect(readdirSync(folder)).toEqual([young, 'whole']);
});

test.each([
  [{ ACCESSION_S3_SECRET_ACCESS_KEY: 'wrong' }, 'SignatureDoesNotMatch'],
  [{ ACCESSION_S3_CREATE_BUCKET: 'false' }, 'NoSuchBucket'],
  [{ ACCESSION_S3_SECRET_ACCESS_KEY: '' }, 'Set both'],
  [{ ACCESSION_OBJECTS_DIR: root }, 'Set either'],
])('S3 with %j is refused at the start', async (change, error) => {
  await expect(open({ ...s3Settings(s3, unique('bucket-')), ...change })).rejects.toThrow(error);
});

test('an S3 server that is away is an outage, not a missing object', async () => {
  const store = await open(s3Settings(s3, 'outage'));
  await store.put('key', 'kept');
  await s3.kill();
  for (const use of [() => store.get('key'), () => store.put('key', ''), () => keysIn(store, '')])
    await expect(use()).rejects.toThrow(Outage);
  s3 = await startS3(join(root, 's3'), s3);
  expect((await store.get('key')).toString()).toBe('kept');
});
