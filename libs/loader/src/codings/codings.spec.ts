import fc from 'fast-check';
import {
  CODES,
  ICD9,
  compile,
  compileFiles,
  filesOf,
  places,
  release,
} from '../../../../test/support/definitions.js';
import { zip } from '../../../../test/support/gdc-dictionaries.js';

const parentsOf = ({ codes }) =>
  Object.fromEntries(codes.map(({ value, parent }) => [value, parent]));

describe('an append', () => {
  const [FIELDS, ONE] = [['person,n,integer,,number'], ['number,1,One']];
  const append = async (files) =>
    compileFiles(files, { appendTo: (await compile(FIELDS, ONE)).dictionary });

  test('needs no definition, and may add codes', async () => {
    expect(await append({})).toEqual(await compile(FIELDS, ONE));
    const { dictionary } = await append({ codings: `${CODES}\nnumber,2,Two,1` });
    expect(dictionary).toEqual((await compile(FIELDS, [...ONE, 'number,2,Two,1'])).dictionary);
  });

  test.each([
    [filesOf([...FIELDS, 'person,more,string']), 'data_dictionary.csv 4 name'],
    [filesOf(['person,n,float,,number']), 'data_dictionary.csv 3 type'],
    [filesOf([]), 'data_dictionary.csv'],
    [filesOf(FIELDS, ['number,1,Uno']), 'codings.csv 2 meaning'],
    [{ entity_metadata: 'entity,entity_title\nperson,Folk' }, 'entity_metadata.csv 2 entity_title'],
  ])('changes nothing else: %#', async (files, place) => {
    const result = await append(files);
    expect([places(result), result.dictionary]).toEqual([
      [`definition_changed ${place}`],
      undefined,
    ]);
  });
});

describe('a reserved coding', () => {
  const PARENTS = { '0010': '001', '0011': '001', E8000: 'E800', V011: 'V01' };

  test('is a tree or flat, and rows override or extend both', async () => {
    const { dictionary } = await compile(
      ['person,a,string,,ICD9CM:2015', 'person,b,string,,icd9cm:2015:exclude_hierarchy'],
      ['icd9cm:2015,001.0,Renamed', 'icd9cm:2015,001.19,Retired'],
    );
    const { 'icd9cm:2015': tree, 'icd9cm:2015:exclude_hierarchy': flat } = dictionary.code_lists;
    expect(parentsOf(tree)).toEqual({ ...PARENTS, '00119': '0011' });
    expect(parentsOf(flat)).toEqual({});
    for (const { codes } of [tree, flat]) {
      expect(codes.filter(({ official }) => !official)).toMatchObject([
        { value: '0010', label: 'Renamed', aliases: ['001.0'] },
        { value: '00119', label: 'Retired', aliases: ['001.19'] },
      ]);
    }
  });

  test('may override a code differently in its flat form, and still be appended to', async () => {
    const flat = 'icd9cm:2015:exclude_hierarchy';
    const files = filesOf(
      [`person,b,string,,${flat}`],
      [`${flat},0010,Flat`, 'icd9cm:2015,001.0,Tree'],
    );
    const { dictionary } = await compileFiles(files);
    expect(dictionary.code_lists[flat].codes[1]).toMatchObject({ value: '0010', label: 'Flat' });
    expect(await compileFiles(files, { appendTo: dictionary })).toEqual({
      dictionary,
      findings: [],
    });
  });

  test('is read from its text file or from the zip that holds it', async () => {
    const plain = await release(ICD9);
    expect(plain).toMatchObject({ codes: 4, categories: 3 });
    expect(parentsOf(plain.list)).toEqual(PARENTS);
    const members = [
      { name: 'CMS32_DESC_SHORT_DX.txt', content: '0010 x' },
      { name: 'v32/CMS32_DESC_LONG_DX.txt', content: ICD9 },
    ];
    expect(await release(zip(members))).toEqual(plain);
    expect(await release(`\ufeff${ICD9.replaceAll('\n', '\r\n')}`)).toEqual(plain);
  });

  test('takes the labels of categories from an order file', async () => {
    const line = (code, valid, label) =>
      `00001 ${code.padEnd(7)} ${valid} ${'Short'.padEnd(60)} ${label}\r\n`;
    const { list, codes } = await release(
      line('T07', 0, 'Synthetic group') + line('T07XXXA', 1, 'Synthetic leaf'),
      'icd10cm:2024',
    );
    expect(codes).toBe(1);
    expect(list.codes).toMatchObject([
      { value: 'T07', label: 'Synthetic group' },
      { value: 'T07XXXA', label: 'Synthetic leaf', parent: 'T07', aliases: ['T07.XXXA'] },
    ]);
  });

  test.each([
    ['', 'is empty'],
    ['<html>Not found</html>', 'Line 1'],
    [`${ICD9}0010  Again`, 'Line 5 repeats'],
    ['0001 Synthetic procedure', 'holds icd9pcs:2015'],
    [zip([{ name: 'other.txt', content: ICD9 }]), 'does not hold CMS32_DESC_LONG_DX.txt'],
    [zip([{ name: 'CMS32_DESC_LONG_DX.txt', content: ICD9 }]).subarray(0, 90), 'damaged'],
  ])('refuses another file: %#', async (file, words) => {
    await expect(release(file)).rejects.toMatchObject({
      code: 'invalid_release',
      message: expect.stringContaining(words),
    });
  });

  test('is refused, never a crash, when its zip has a wrong byte', async () => {
    const sound = zip([{ name: 'CMS32_DESC_LONG_DX.txt', content: ICD9 }]);
    const expected = await release(sound);
    await fc.assert(
      fc.asyncProperty(fc.nat(sound.length - 1), fc.nat(255), async (at, byte) => {
        const outcome = await release(Buffer.from(sound).fill(byte, at, at + 1)).catch(
          ({ code }) => code,
        );
        expect([expected, 'invalid_release']).toContainEqual(outcome);
      }),
      { numRuns: 300 },
    );
  });
});
