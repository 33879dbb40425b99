import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import tar from 'tar-stream';
import { startedCookie } from '../search/request.js';
import { tarGzStream, tarStream, textMember } from './archive.js';
import { byteRange } from './byte-range.js';
import { contentDisposition, safeFileName } from './file-names.js';
import { flagParameter, idsParameter } from './parameters.js';

describe('a range', () => {
  const file = { size: 10, etag: '"a"' };

  test.each([
    ['bytes=0-0', { start: 0, end: 1 }],
    ['Bytes=2-', { start: 2, end: 10 }],
    ['bytes=-3', { start: 7, end: 10 }],
    ['bytes=-30', { start: 0, end: 10 }],
    [`bytes=9-${'9'.repeat(400)}`, { start: 9, end: 10 }],
    ['bytes=10-', 'unsatisfiable'],
    ['bytes=-0', 'unsatisfiable'],
    ['bytes=5-2', undefined],
    ['bytes=-', undefined],
    ['bytes=0-1,4-5', undefined],
    ['lines=0-1', undefined],
  ])('%.20s', (range, expected) => {
    expect(byteRange({ range }, file)).toEqual(expected);
  });

  test('counts only while If-Range names these bytes', () => {
    const given = (ifRange) => byteRange({ range: 'bytes=1-', ifRange }, file);
    expect(['"a"', '"b"', 'W/"a"'].map(given)).toEqual([
      { start: 1, end: 10 },
      undefined,
      undefined,
    ]);
  });

  test('is never empty, and never leaves the file', () => {
    const bound = fc.oneof(fc.constant(''), fc.nat(12).map(String), fc.string());
    fc.assert(
      fc.property(bound, bound, fc.nat(10), (first, last, size) => {
        const range = byteRange({ range: `bytes=${first}-${last}` }, { ...file, size });
        return (
          typeof range !== 'object' ||
          (range.start >= 0 && range.start < range.end && range.end <= size)
        );
      }),
    );
  });
});

describe('a name', () => {
  test.each([
    ['reads 1.bam', 'reads 1.bam'],
    ['../../etc/passwd', 'passwd'],
    ['C:\\data\\a.bam', 'a.bam'],
    ['..', 'id'],
    ['a/', 'id'],
    ['.profile', '_profile'],
    ['a\r\nb\u202e', 'a__b_'],
    [`${'é'.repeat(500)}.bam`, `${'é'.repeat(118)}.bam`],
  ])('%.20j is made safe', (given, safe) => {
    expect(safeFileName(given, 'id')).toBe(safe);
  });

  test('of any letters gives a header that both browsers and gdc-client read', () => {
    const names = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.string(),
      fc.constant('\ud800 filename=é'),
    );
    fc.assert(
      fc.property(names, (given) => {
        const safe = safeFileName(given, 'id');
        const [, exact, plain] =
          /^attachment; (?:filename\*=UTF-8''([\w%.!~-]+); )?filename=([\w.+-]+)$/.exec(
            contentDisposition(safe),
          )!;
        expect(decodeURIComponent(exact ?? plain!)).toBe(safe);
        expect(safe).toMatch(/^[^./\\][^/\\]*$/);
      }),
    );
  });
});

test('ids come in any nesting, once each, and up to a limit', () => {
  expect(idsParameter({ ids: [['A', 'b,a']] }, undefined, 2)).toEqual(['a', 'b']);
  expect(idsParameter({ ids: 'x' }, 'a, b,', 2)).toEqual(['a', 'b']);
  expect(() => idsParameter({}, 'a,b,c', 2)).toThrow('names 3 files, and the limit is 2');
  for (const ids of [undefined, [], [1], {}])
    expect(() => idsParameter({ ids }, undefined, 2)).toThrow(/^ids: /);
});

test('a flag needs no value', () => {
  const read = (tarfile) => flagParameter({ tarfile }, 'tarfile');
  expect(['', 'TRUE', true, 'false', null, undefined].map(read)).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
  expect(() => read('maybe')).toThrow(/^tarfile: /);
});

test("the portal's cookie cannot carry attributes of its own", () => {
  expect(() => startedCookie({ downloadCookieKey: 'a=b; Domain=x' })).toThrow('downloadCookieKey');
  expect(() => startedCookie({ downloadCookieKey: 'a', downloadCookiePath: '/; Secure' })).toThrow(
    'downloadCookiePath',
  );
});

describe('an archive', () => {
  async function* entriesOf(bytes) {
    const extract = tar.extract();
    extract.end(bytes);
    for await (const entry of extract)
      yield [entry.header.name, (await buffer(entry as any)).toString()];
  }

  test('holds long names, foreign names and empty files', async () => {
    const files = [
      ['a/empty', ''],
      [`a/${'n'.repeat(240)}`, 'x'.repeat(513)],
      ['a/é', 'é'],
    ];
    const packed = await buffer(tarGzStream(files.map(([name, text]) => textMember(name!, text!))));
    expect(await Array.fromAsync(entriesOf(gunzipSync(packed)))).toEqual(files);
  });

  test('states a size past 8 GiB, reads only as it is read, and lets go when its reader leaves', async () => {
    const [piece, size] = [Buffer.alloc(2 ** 20), 9 * 2 ** 30 + 1];
    let [taken, closed] = [0, false];
    function* read() {
      try {
        for (; ; taken++) yield piece;
      } finally {
        closed = true;
      }
    }
    const stream = tarStream([{ name: 'big', size, read }]);
    const extract = tar.extract();
    extract.write((await stream.next()).value);
    expect((await extract[Symbol.asyncIterator]().next()).value.header.size).toBe(size);
    for (let turn = 0; turn < 50; turn++) await setImmediate();
    expect(taken).toBeLessThan(5);
    await stream.return(undefined);
    for (let turn = 0; turn < 50; turn++) await setImmediate();
    expect(closed).toBe(true);
  });

  test('is deflated unless most of it is compressed already', async () => {
    const sizeWith = async (name) =>
      (await buffer(tarGzStream([textMember(name, 'x'.repeat(9000))]))).length;
    expect(await sizeWith('a.tsv')).toBeLessThan(500);
    expect(await sizeWith('a.bam')).toBeGreaterThan(9000);
  });

  test('fails when a member fails or is short', async () => {
    const packed = (read) => buffer(tarGzStream([{ name: 'a', size: 2, read }]));
    await expect(packed(() => [Buffer.from('x')])).rejects.toThrow('Size mismatch');
    function* broken() {
      yield Buffer.from('x');
      throw new Error('gone');
    }
    await expect(packed(broken)).rejects.toThrow('gone');
  });
});
