import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CodeIndex } from '#dictionary';
import { RESERVED_CODINGS, readRelease, reservedCoding } from '#loader';

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');

const RELEASES = [
  {
    name: 'icd9cm:2015',
    codes: 14_567,
    parents: { '001.0': '001', '250.01': '2500', 'E800.0': 'E800', 'V01.1': 'V01' },
  },
  { name: 'icd9pcs:2015', codes: 3882, parents: { '00.01': '000', '01.09': '010' } },
];

describe.each(RELEASES)('the official file of $name', ({ name, codes, parents }) => {
  const coding = reservedCoding(name)!;
  const file = readFileSync(join(root, 'loader', 'icd9-v32', coding.file));

  test('gives every line as a code, with its description', async () => {
    const release = await readRelease(file, coding);
    const index = new CodeIndex(release.list);
    const lines = file.toString('latin1').trim().split(/\r?\n/);
    expect([release.codes, lines.length]).toEqual([codes, codes]);
    const misread = lines.filter((line) => {
      const value = line.split(' ', 1)[0]!;
      return index.byValue(value)?.label !== line.slice(value.length).trim();
    });
    expect(misread).toEqual([]);
  });

  test('becomes a tree whose codes are also found with their dots', async () => {
    const index = new CodeIndex((await readRelease(file, coding)).list);
    for (const [dotted, parent] of Object.entries(parents))
      expect(index.byValue(dotted)).toMatchObject({ value: dotted.replace('.', ''), parent });
  });

  test('is refused under each other name', async () => {
    for (const other of RESERVED_CODINGS.filter((each) => each !== coding))
      await expect(readRelease(file, other)).rejects.toThrow(`The file holds ${name}`);
  });
});
