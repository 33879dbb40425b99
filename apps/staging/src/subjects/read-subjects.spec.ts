import fc from 'fast-check';
import { csvLine } from '#sheets';
import { subjectsOfFile, subjectsOfJson } from './read-subjects.js';

const read = (text, query = {}, encoding: BufferEncoding = 'utf8') =>
  subjectsOfFile(Buffer.from(text, encoding), query, 200);

test.each([
  ['007\r\n\r\n B-2 \r\n007', {}],
  ['\uFEFFsubmitter_id\n007\nB-2\n', {}],
  ['Consented\n\nid;Subject ID;site\n1;007;a\n2;B-2;b\n3;;c\n', {}],
  ['```\n007\nB-2\n```\n', {}],
  ['MRN\tid\n007\t1\nB-2\t2\n', { column: 'mrn' }],
])('%j holds two ids', async (text, query) => {
  expect((await read(text, query)).ids).toEqual(['007', 'B-2']);
});

test('UTF-16 is read, and a heading that may have been taken for an id is named', async () => {
  expect(await read('\uFEFFMRN\nÅ-1\n', {}, 'utf16le')).toEqual({
    ids: ['MRN', 'Å-1'],
    warnings: [expect.stringContaining('"MRN" in row 1')],
  });
});

test.each([
  ['submitter_id\n', /no ids/],
  ['id,n\nA,1\nTotal,1\n', /row 3.*totals/],
  ['A,x\nB,y\n', /Row 1 has several cells/],
  ['A-1\n7.28E+13\n', /row 2, column A.*rounded/],
  [`A-1\n${'é'.repeat(128)}`, /row 2.*255 bytes/],
])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

test.each([
  [null, /must be a list/],
  [{ ids: ['A', 7] }, /ids\[1\].*text/],
  [['A\0'], /control character/],
  [[' '], /empty/],
])('JSON %j is refused', (body, message) => expect(() => subjectsOfJson(body)).toThrow(message));

test("a table's ids are read as they were written", () => {
  const ids = fc.uniqueArray(fc.stringMatching(/^S[\w ,;"'-]{0,9}\d$/), { minLength: 1 });
  return fc.assert(
    fc.asyncProperty(ids, async (given) => {
      const rows = [['submitter_id', 'site'], ...given.map((id) => [id, 'x'])];
      const text = rows.map((row) => csvLine(row, { mode: 'people' })).join('');
      expect((await read(text)).ids).toEqual(given);
    }),
    { numRuns: 50 },
  );
});
