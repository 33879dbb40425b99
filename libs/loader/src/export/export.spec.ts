import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { dictionaryHash } from '#dictionary';
import { zipStream } from '#sheets';
import { openPath } from '#tables';
import { gathered, opened, sourceOf, unzipped } from '../../../../test/support/exported-files.js';
import { checkFileSet, exportFileSet, readRelease, reservedCoding } from '../index.js';

const ICD = 'icd9cm:2015';
const RELEASE = Buffer.from('0010  Synthetic fever\n0011  Synthetic chill\n');
const reserved = async (name) => (await readRelease(RELEASE, reservedCoding(name)!)).list;

async function load(file) {
  const check = await checkFileSet(file, {}, reserved);
  const { records, findings } = await gathered(check);
  expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  return { dictionary: check.dictionary!, records };
}

function fileSet(tables: Record<string, any[][]>) {
  const entries = Object.entries(tables).map(([name, rows]) => ({
    path: `${name}.csv`,
    content: rows.map((row) => `${row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()}\n`),
  }));
  return opened({ extension: 'zip', content: zipStream(entries) });
}

/** Returns the files of the export. */
async function expectRoundTrip(file) {
  const first = await load(file);
  const exported = await exportFileSet(sourceOf(first.dictionary, first.records));
  const copy = { ...exported, content: [await buffer(exported.content as any)] };
  const second = await load(await opened(copy));
  expect(second.dictionary).toEqual(first.dictionary);
  expect(dictionaryHash(second.dictionary)).toBe(dictionaryHash(first.dictionary));
  const byType = ({ records }) => Object.groupBy(records, ({ type }: any) => type);
  expect(byType(second)).toEqual(byType(first));
  return unzipped(copy);
}

const FIELDS = ['entity', 'name', 'type', 'primary_key_type'];
const CODES = ['coding_name', 'code', 'meaning'];

test('the example exports to a file set that loads the same', async () => {
  const example = await openPath('examples/cohort', {}, DEFAULT_READ_LIMITS);
  const files = await expectRoundTrip(example).finally(() => example.close());
  expect(Object.keys(files).slice(0, 4)).toEqual([
    'data_dictionary.csv',
    'codings.csv',
    'entity_dictionary.csv',
    'participant.csv',
  ]);
  expect(files['baseline.csv']).toContain('\r\nP002,174.5,-1,2|3|4\r\n');
});

test('any text keeps its place in the definition and the data, unescaped', () => {
  const words = fc
    .oneof(
      fc.string(),
      fc.constantFrom('=1+1', "'=1", '-5', '007', 'a;b', 'a\tb', 'a\nb', '"', 'é😀'),
    )
    .filter((each) => !['', '.'].includes(each.trim()));
  return fc.assert(
    fc.asyncProperty(fc.array(words, { minLength: 5, maxLength: 5 }), async ([a, b, c, d, e]) => {
      const files = await expectRoundTrip(
        await fileSet({
          data_dictionary: [
            [
              ...FIELDS,
              'coding_name',
              'title',
              'longitudinal_axis_type',
              'Our notes',
              'constructor',
            ],
            ['person', 'id', 'string', 'global', '', a, b, c],
            ['person', 'kind', 'string', '', 'kinds', '', '', '', d],
            ['codings', 'remark', 'string'],
          ],
          codings: [CODES, ['kinds', d, e], ['unused', a, b]],
          entity_metadata: [
            ['entity', 'entity_title'],
            ['person', e],
          ],
          person: [
            ['id', 'kind'],
            ['=A1', d],
          ],
          'codings.data': [['remark'], [a], [a], [b]],
        }),
      );
      expect(files['person.csv']).toMatch(/^id,kind\r\n=A1,/);
    }),
    { numRuns: 8 },
  );
});

test('of a reserved coding, only the rows that the dataset gave are written', async () => {
  const files = await expectRoundTrip(
    await fileSet({
      data_dictionary: [
        [...FIELDS, 'coding_name'],
        ['person', 'id', 'string', 'global'],
        ['person', 'cause', 'string', '', ICD],
        ['person', 'other', 'string', '', `${ICD}:exclude_hierarchy`],
      ],
      codings: [CODES, [ICD, '001.1', 'Ours'], [ICD, '0019', 'Added']],
      person: [
        ['id', 'cause', 'other'],
        ['a', '001.0', '0019'],
      ],
    }),
  );
  expect(files['codings.csv']).toMatch(/0011,Ours.*0019,Added/s);
  expect(files['codings.csv']).not.toContain('Synthetic');
});
