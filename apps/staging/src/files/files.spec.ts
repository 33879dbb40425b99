import { hash, randomBytes, randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { manifestFaults } from './check-manifest.js';
import { digestStream } from './digest-stream.js';
import { registeredDigest, stateToShow } from './file-rules.js';
import { checkPartList, partsXml, readPartList } from './multipart-xml.js';
import { SEGMENT_BYTES, slicesOf } from './segments.js';

const md5 = (bytes) => hash('md5', bytes);
const nearSegment = fc
  .tuple(fc.nat(3), fc.integer({ min: -2, max: 2 }))
  .map(([segments, more]) => Math.max(0, segments * SEGMENT_BYTES + more));

test('the slices of a range cover exactly its bytes, in order', () => {
  fc.assert(
    fc.property(
      fc.array(nearSegment, { maxLength: 4 }),
      nearSegment,
      nearSegment,
      (sizes, start, length) => {
        const offsets = sizes.map((_, index) => sizes.slice(0, index).reduce((a, b) => a + b, 0));
        const size = sizes.reduce((a, b) => a + b, 0);
        const parts = sizes.map((size, index) => ({ id: String(index), size }));
        let next = start;
        for (const slice of slicesOf(
          { id: 'b', project: 1, size, md5: '', parts },
          start,
          start + length,
        )) {
          const [part, segment] = slice.key.split('/').slice(-2).map(Number) as [number, number];
          expect(offsets[part]! + segment * SEGMENT_BYTES + slice.start).toBe(next);
          expect(slice.segmentSize).toBe(
            Math.min(SEGMENT_BYTES, sizes[part]! - segment * SEGMENT_BYTES),
          );
          expect(slice.end > slice.start && slice.end <= slice.segmentSize).toBe(true);
          next += slice.end - slice.start;
        }
        expect(next).toBe(Math.max(start, Math.min(start + length, size)));
      },
    ),
  );
});

describe('a stream', () => {
  const bytes = randomBytes(SEGMENT_BYTES + 5);

  test.each([0, SEGMENT_BYTES, bytes.length])(
    'of %i bytes is hashed and kept whole',
    async (size) => {
      const sent = bytes.subarray(0, size);
      const kept: Buffer[] = [];
      const pieces = Readable.from([sent.subarray(0, 3), sent.subarray(3)]);
      const digest = await digestStream(pieces, size, async (segment, index) => {
        kept[index] = Buffer.from(segment);
      });
      expect(digest).toEqual({ size, md5: md5(sent) });
      expect(kept).toHaveLength(Math.ceil(size / SEGMENT_BYTES));
      expect(Buffer.concat(kept).equals(sent)).toBe(true);
    },
  );

  test('has no digest if a segment could not be kept', async () => {
    const keep = (_, index) =>
      index === 0 ? Promise.reject(new Error('full')) : Promise.resolve();
    await expect(digestStream(Readable.from([bytes]), 0, keep)).rejects.toThrow('full');
  });
});

describe('a list of parts', () => {
  const list = (content) => `<CompleteMultipartUpload>${content}</CompleteMultipartUpload>`;
  const part = (number, etag = md5('')) =>
    `<Part><PartNumber>${number}</PartNumber><ETag>${etag}</ETag></Part>`;

  test('reads back from the listing, however it is spaced and quoted', () => {
    const numbers = fc.uniqueArray(fc.integer({ min: 1, max: 10_000 }));
    fc.assert(
      fc.property(
        numbers,
        fc.constantFrom('', '\r\n  '),
        fc.constantFrom('', '"', '&quot;'),
        (all, space, quote) => {
          const parts = all.map((number) => ({ number, md5: md5(String(number)), size: 1 }));
          const [listed] = /<Part>.*<\/Part>/.exec(partsXml('k', 'u', parts)) ?? [''];
          const xml = `<?xml version="1.0"?><CompleteMultipartUpload xmlns="http://a/b/">${listed.replaceAll('"', quote)}</CompleteMultipartUpload>`;
          const named = readPartList(xml.replaceAll('><', `>${space}<`));
          expect(named.map(({ number }) => number)).toEqual(all.toSorted((a, b) => a - b));
          checkPartList(named, parts, all.length);
        },
      ),
    );
  });

  test('that is cut anywhere is refused', () => {
    const xml = list(part(1) + part(2));
    for (let end = 0; end < xml.length; end++)
      expect(() => readPartList(xml.slice(0, end))).toThrow('CompleteMultipartUpload');
  });

  test.each(
    [
      [part(1) + part(1), 'listed twice'],
      [part(1) + part('x'), 'Entry 2'],
      [part(1).replace('</Part>', '') + part(2), 'Entry 1'],
      [`${part(1)}<Part>`, 'only Part'],
      [part(1).repeat(10_001), 'at most 10000'],
      [part(2), 'Part 2 has not been uploaded'],
      [part(1, md5('other')), 'has the ETag'],
      [part(1), 'have 3 bytes'],
    ].map(([content, message]) => [message, content]),
  )('is refused with "%s"', (message, content) => {
    const stored = [{ number: 1, md5: md5(''), size: 3 }];
    expect(() => checkPartList(readPartList(list(content)), stored, 4)).toThrow(message);
  });
});

test.each<any[]>([
  ['error', ['arriving', 'good'], 'md5sum', { file_state: 'validated', error_type: null }],
  [
    'uploading',
    ['arriving', 'checking'],
    undefined,
    { file_state: 'validating', error_type: null },
  ],
  ['uploading', [], 'md5sum', { file_state: 'error', error_type: 'md5sum' }],
  ['error', [], undefined, {}],
  ['error', [], null, { file_state: 'registered', error_type: null }],
  ['released', ['good'], undefined, {}],
])('a file that is %s, with blobs %j and error %s, gets %j', (file_state, statuses, error, set) => {
  expect(stateToShow({ file_state }, statuses, error)).toEqual(set);
});

test('a record must give a whole size and a checksum', () => {
  expect(registeredDigest({ file_size: 0, md5sum: 'AB' })).toEqual({ size: 0, md5: 'ab' });
  for (const file_size of [-1, 1.5, '1', null])
    expect(registeredDigest({ file_size, md5sum: 'ab' })).toBeUndefined();
});

describe('a manifest', () => {
  test('has every fault named', () => {
    const good = { id: randomUUID(), project_id: 'A-B', local_file_path: 'a', more: 1 };
    const files = [good, { id: 'x', file_size: '1' }];
    expect(manifestFaults(JSON.stringify({ files }))).toEqual([
      'files[1].project_id: It is required.',
      'files[1]: It needs a file_name or a local_file_path.',
      'files[1].id: It must be a UUID.',
      'files[1].file_size: It must be a whole number.',
    ]);
    expect(manifestFaults('files:\n- a\n b: [')).toEqual([expect.stringMatching(/^line \d/)]);
  });

  test('is never made by chance, and nothing breaks its check', () => {
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string(), fc.json());
    fc.assert(fc.property(text, (each) => manifestFaults(each).length > 0));
    expect(manifestFaults('['.repeat(100_000))).toHaveLength(1);
  });
});
