import { Refusal } from '#contracts';
import {
  CodeIndex,
  compareVersions,
  importCodes,
  nearest,
  onlyAdds,
  parseDictionary,
  readCodeTable,
} from './index.js';

const before = parseDictionary({
  name: 'pets',
  version: '1.0.0',
  code_lists: {
    species: {
      attributes: { licensed: {} },
      codes: [
        { id: 1, value: 'dog', label: 'Dog', attributes: { licensed: true } },
        { id: 2, value: 'cat' },
      ],
    },
    food: {
      attributes: { eaten_by: { list: 'species' } },
      codes: [{ id: 1, value: 'bone', attributes: { eaten_by: ['dog'] } }],
    },
  },
  types: {
    pet: {
      key: ['name'],
      properties: {
        name: { type: 'string' },
        species: { type: 'code', list: 'species' },
        food: { type: 'code', list: 'food' },
      },
      rules: [
        {
          rule: 'required',
          property: 'name',
          when: { property: 'species', attribute: 'licensed' },
          because: 'for a licence',
        },
        { rule: 'belongs', property: 'food', attribute: 'eaten_by', to: 'species' },
      ],
    },
  },
});

function imported(list, csv, mode: any = 'merge') {
  const result = importCodes(before.code_lists[list], readCodeTable(csv, before, list).rows, mode);
  return parseDictionary({ ...before, code_lists: { ...before.code_lists, [list]: result.list } });
}

function faultsOf(read) {
  try {
    return read();
  } catch (error) {
    return error instanceof Refusal
      ? error.faults.map(({ at, message }) => `${at}: ${message}`)
      : error;
  }
}

test.each([
  ['a new code', 'species', 'value,licensed\nfish,yes', 'merge', true],
  ['a new label', 'species', 'value,label\nDOG,Hound', 'merge', true],
  ['a code that shares a label', 'species', 'value,label\nwolf,Dog', 'merge', false],
  ['a further link', 'food', 'value,eaten_by\nbone,dog|cat', 'merge', true],
  ['a link taken away', 'food', 'value,eaten_by\nbone,cat', 'merge', false],
  ['a flag that makes a rule apply', 'species', 'value,licensed\ncat,TRUE', 'merge', false],
  ['a removed code', 'species', 'value\ndog', 'replace', false],
])('whether %s only adds', (_, list, csv, mode, expected) =>
  expect(onlyAdds(before, imported(list, csv, mode))).toBe(expected),
);

test('an optional property only adds, and a required one does not', () => {
  const withAge = (required) => ({
    ...before,
    types: {
      pet: {
        ...before.types.pet,
        properties: { ...before.types.pet.properties, age: { type: 'integer' as const, required } },
      },
    },
  });
  expect([onlyAdds(before, withAge(false)), onlyAdds(before, withAge(true))]).toEqual([
    true,
    false,
  ]);
});

test('a relabelled code keeps its id, spelling, flags and old wording', () => {
  const index = new CodeIndex(imported('species', 'Code,Term\nDOG,Hound').code_lists.species);
  expect(index.byLabel('dog')).toMatchObject([
    { id: 1, value: 'dog', label: 'Hound', attributes: { licensed: true } },
  ]);
});

test.each([
  ['label\nx', 'line 1: No header row'],
  ['value,lable\nx,y', 'line 1, column 2: "lable" is unknown'],
  ['value\n', 'line 1: No rows'],
  ['value,label\nx,Fever, mild', 'line 2, column 3: "mild" has no heading'],
  ['value\n7.28E+13', 'line 2, column value: "7.28E+13" is a code that a spreadsheet has rounded'],
  ['value,licensed\nx,perhaps', 'line 2, column licensed'],
  ['value,sort order\nx,first', 'line 2, column sort_order'],
  ['value,aliases\nx,cat', 'code_lists.species: "cat" is on the list twice'],
])('the file %j is refused', (csv, fault) =>
  expect(faultsOf(() => imported('species', csv))).toEqual([expect.stringContaining(fault)]),
);

test('a column of remarks is named and left out', () => {
  expect(readCodeTable('value,Remarks\nfish,new', before, 'species')).toEqual({
    rows: [{ value: 'fish', attributes: {} }],
    ignoredColumns: ['Remarks'],
  });
});

test('a dictionary with dangling references is refused with all of them', () => {
  const broken = { ...before, code_lists: { food: before.code_lists.food } };
  expect(faultsOf(() => parseDictionary(broken))).toEqual([
    expect.stringContaining('"bone" refers to "dog"'),
    expect.stringContaining('species needs a list'),
    expect.stringContaining('no attribute licensed'),
  ]);
});

test.each([
  ['Plasm', 'Plasma'],
  ['DN', 'DNA'],
  ['milk', '(Breast) Milk'],
  ['xyz', undefined],
])('%s suggests %s', (text, meant) => {
  expect(nearest(text, ['RNA', 'DNA', 'Plasma', 'Bone Marrow Plasma', '(Breast) Milk'])).toBe(
    meant,
  );
});

test('versions compare by number', () => {
  expect(['1.10.0', '2.0.0', '1.9.0'].sort(compareVersions)).toEqual(['1.9.0', '1.10.0', '2.0.0']);
});
