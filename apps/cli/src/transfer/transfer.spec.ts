import { createHash, randomUUID } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { Unreachable } from '#client';
import { Refusal } from '#contracts';
import { CliUser } from '../../../../test/support/cli.js';
import { fetchFile } from './fetch-file.js';
import { inParallel } from './in-parallel.js';
import { downloadIds, uploadEntries } from './manifests.js';
import { matchByName } from './match-files.js';
import { MIB, completion, partsAround, partsOf, storedParts } from './parts.js';
import { placesOf, safeName } from './safe-names.js';
import { accountFor } from './upload-account.js';

const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');
const [A, B] = [randomUUID(), randomUUID()];

let user: CliUser;
const write = (name, content) => writeFileSync(user.path(name), content);
beforeEach(() => (user = new CliUser()));
afterEach(() => user.remove());

describe('manifests', () => {
  test.each([
    ['the GDC table', `id\tfilename\tmd5\tsize\tstate\n${A}\ta\tx\t1\tlive\n${B}\tb\ty\t2\tlive\n`],
    ['a sample sheet', `File Name;File ID\r\na;"${A.toUpperCase()}"\r\n;\r\nb;${B}`],
    ['a bare list', `\ufeff${A}\n\n  ${B}  b.bam\n`],
    ['UTF-16', Buffer.from(`\ufeffid\n${A}\n${B}`, 'utf16le')],
    ['a code page', Buffer.from(`id,filename\n${A},é\n${B},ü`, 'latin1')],
  ])('download ids are read from %s', (_, text) =>
    expect(downloadIds(Buffer.from(text))).toEqual([A, B]),
  );

  test('an upload entry keeps a name that looks like a number', () => {
    const text = `files:\n- {id: ${A}, project_id: P-Q, file_name: 001}\n- {id: ${B}, file_name: b, local_file_path: x/b}`;
    expect(uploadEntries(Buffer.from(text))).toEqual([
      { id: A, project: 'P-Q', path: '001' },
      { id: B, path: 'x/b' },
    ]);
  });

  test.each([
    [downloadIds, `id\n${A}\noops`, /line 3.*"oops"/],
    [downloadIds, 'id\n', /no file/],
    [downloadIds, 'name\na', /column named id/],
    [uploadEntries, '', /line 1|list of files/],
    [uploadEntries, 'files:\n- id: [', /line \d.*YAML/],
    [uploadEntries, 'files:\n- file_name: a', /files\[0\].id.*no id/],
  ])('a fault is placed: %#', (parse, text, message) =>
    expect(() => parse(Buffer.from(text))).toThrow(message),
  );

  test('any text is read or refused', () => {
    const word = fc.constantFrom(
      A,
      'id',
      'files',
      ': ',
      '- ',
      '\n',
      '\t',
      '"',
      '[',
      '&a ',
      '*a',
      '!!',
    );
    const text = fc.array(fc.oneof(word, fc.string({ maxLength: 2 }))).map((all) => all.join(''));
    fc.assert(
      fc.property(text, fc.constantFrom<any>(downloadIds, uploadEntries), (each, parse) => {
        try {
          parse(Buffer.from(each));
        } catch (error) {
          expect(error).toBeInstanceOf(Refusal);
        }
      }),
    );
  });
});

describe('names', () => {
  test('any name becomes a plain, visible file name that fits', () => {
    const piece = fc.oneof(
      fc.constantFrom('..', '/', '\\', '-', '\0', '界'.repeat(50)),
      fc.string({ unit: 'binary' }),
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const safe = safeName(pieces.join(''));
        expect(basename(safe)).toBe(safe);
        expect(safe).toMatch(/^[^-.\\\p{Cc}][^\\\p{Cc}]*$/u);
        expect(Buffer.byteLength(`${safe}.01234567.partial`)).toBeLessThanOrEqual(255);
      }),
    );
    expect(['é 1.bam', 'NUL.txt'].map(safeName)).toEqual(['é 1.bam', '_NUL.txt']);
  });

  test('only names that clash get a folder', () => {
    const files = ['r.fq', 'R.fq', 'other', '0'].map((name, at) => ({ id: String(at), name }));
    expect(placesOf(files, false)).toEqual(['0/r.fq', '1/R.fq', 'other', '3/0']);
  });
});

describe('parts', () => {
  test('they cover any file once, within the limits of the protocol', () =>
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 2 ** 42 }),
        fc.integer({ min: 5, max: 999 }),
        (size, mib) => {
          const parts = partsOf(size, mib * MIB);
          expect(parts.length).toBeLessThanOrEqual(10_000);
          expect(parts.every(({ start }, at) => start === (parts[at - 1]?.end ?? 0))).toBe(true);
          expect(parts.at(-1)!.end).toBe(size);
        },
      ),
      { numRuns: 30 },
    ));

  test('an upload that another client began keeps its part size', () => {
    const stored = storedParts(
      '<R><Part><PartNumber>2</PartNumber><ETag>&quot;ab&quot;</ETag><Size>5246976</Size></Part></R>',
    );
    const parts = partsAround(stored, 12 * MIB, 64 * MIB)!;
    expect(parts.map(({ start }) => start)).toEqual([0, 5246976, 10493952]);
    expect(completion(parts, stored)).toContain('<PartNumber>2</PartNumber><ETag>ab</ETag>');
    expect(partsAround(stored.set(1, { etag: 'cd', size: 7 }), 12 * MIB, 64 * MIB)).toBeUndefined();
  });

  test('work in parallel starts nothing after a failure, and waits for the rest', async () => {
    const ended: number[] = [];
    const work = async (item) => {
      if (item === 2) throw new Error('two');
      ended.push(await setImmediate(item));
    };
    await expect(inParallel([1, 2, 3], 2, work)).rejects.toThrow('two');
    expect(ended).toEqual([1]);
  });
});

test('each local file and each waiting record is accounted for', () => {
  const record = (file_name, file_state = 'registered') => ({
    file_name,
    file_state,
    file_size: 1,
    md5sum: 'm',
  });
  const local = (path, size = 1) => ({ path, shown: path, size, isNamed: false });
  const records: any = [
    ...['e\u0301', 'short', 'other', 'away'].map((name) => record(name)),
    ...['done', 'changed', 'elsewhere'].map((name) => record(name, 'released')),
  ];
  const files: any = [
    local('a/é'),
    local('short', 0),
    local('other'),
    local('done'),
    local('changed', 2),
    local('notes'),
  ];
  const matching = matchByName(records, files);
  const sent: any = new Map([[matching.matches[0], { result: 'validated', path: 'a/é' }]]);
  expect(accountFor(matching, sent, new Map([[files[2], 'x']]), false)).toMatchObject([
    { result: 'validated' },
    { result: 'mismatch', message: expect.stringMatching(/0 bytes.* has 1/) },
    { result: 'mismatch', message: expect.stringMatching(/MD5 is x.* has m/) },
    { result: 'absent', file_name: 'away', exit: 'fine' },
    { result: 'skipped', path: 'done' },
    { result: 'mismatch', path: 'changed' },
    { result: 'unregistered', path: 'notes', exit: 'fine' },
  ]);
});

test('checksums walks folders once, past hidden files and a loop of links', async () => {
  mkdirSync(user.path('in/sub'), { recursive: true });
  for (const name of ['a,b', 'sub/empty', '.hidden'])
    write(`in/${name}`, name === 'a,b' ? 'abc' : '');
  symlinkSync('..', user.path('in/sub/up'));
  expect((await user.run('checksums in in/a,b')).stdout).toBe(
    `file_name\tfile_size\tmd5sum\n"a,b"\t3\t${md5('abc')}\nempty\t0\t${md5('')}\n`,
  );
  expect((await user.run('checksums in/a,b -o in/a,b')).exit).toBe(2);
});

describe('fetching a file', () => {
  const CONTENT = Buffer.from('0123456789');
  const partial = `f.${md5(CONTENT).slice(0, 8)}.partial`;

  /** Each reply is made from the start that was asked for. */
  async function fetched(...replies) {
    const ranges: unknown[] = [];
    const stream = async ({ headers }) => {
      ranges.push(headers?.range);
      return { cancel() {}, ...replies.shift()(Number(/\d+/.exec(headers?.range ?? '0'))) };
    };
    const file = { size: CONTENT.length, md5: md5(CONTENT) };
    const job: any = {
      client: { stream },
      file,
      path: user.path('f'),
      retrySeconds: 5,
      onProgress() {},
    };
    const kept = await fetchFile(job);
    expect([readdirSync(user.folder), readFileSync(user.path('f'))]).toEqual([['f'], CONTENT]);
    return { kept, ranges };
  }
  const rest = (from) => ({ headers: { 'content-range': from }, bytes: [CONTENT.subarray(from)] });

  test('a reply that breaks off is asked for from where it ended', async () => {
    const bytes = (function* () {
      yield CONTENT.subarray(0, 4);
      throw new Unreachable('broke off', true);
    })();
    expect((await fetched(() => ({ headers: {}, bytes }), rest)).ranges).toEqual([
      undefined,
      'bytes=4-',
    ]);
  });

  test.each([
    ['damaged', 'xxx', [rest, rest], 0],
    ['too long', 'x'.repeat(11), [rest], 0],
    ['whole', CONTENT, [], 10],
    ['answered with the whole', '012', [() => rest(0)], 3],
  ])('a partial file that is %s', async (_, content, replies, kept) => {
    write(partial, content);
    expect((await fetched(...replies)).kept).toBe(kept);
  });

  test('wrong bytes are not kept', async () => {
    const wrong = () => ({ headers: {}, bytes: [Buffer.alloc(10)] });
    await expect(fetched(wrong)).rejects.toThrow(/does not have the MD5/);
    expect(readdirSync(user.folder)).toEqual([]);
  });

  test('a file that takes the name meanwhile is left alone', async () => {
    await expect(fetched(() => (write('f', 'mine'), rest(0)))).rejects.toThrow(/took this name/);
    expect([readFileSync(user.path('f'), 'utf8'), existsSync(user.path(partial))]).toEqual([
      'mine',
      true,
    ]);
  });
});
