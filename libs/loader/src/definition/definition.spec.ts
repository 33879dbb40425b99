import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { DEFAULT_READ_LIMITS } from '#contracts';
import { dictionaryHash } from '#dictionary';
import { bufferSource, openSheets } from '#tables';
import {
  CODES,
  HEADER,
  MAIN,
  compile,
  compileFiles,
  filesOf,
  places,
  sheetOf,
} from '../../../../test/support/definitions.js';
import { compileDataset, entityOfSheet, sortFileSet } from './index.js';

describe('a sound definition', () => {
  test('keeps everything that it says', async () => {
    const { dictionary, findings } = await compileFiles({
      'study.data_dictionary': [
        `${HEADER},folder_path,title,description,units,concept,linkout,longitudinal_axis_type,owner`,
        MAIN,
        'person,weight,float,,gap,yes,no,,,Body>Size > Mass,"Weight | 1, 2",In the morning,kg,c:1,http://example.org/w,,Clinic',
        'person,ills,string,,ill,,yes',
        'visit,id,integer,local',
        'visit,person,string,,,,,person:id,many_to_one',
        'visit,at,datetime,,,,,,,,,,,,,default',
        'note,visit,integer,,,,,visit:id,one_to_one',
        'note,date,date',
        'note,signed,boolean',
      ].join('\n'),
      'study.codings': `${CODES},concept\ngap,-1.0,Unknown\nill,A1,Child,A,2,c:2\nill,A,Root,,1`,
      entity_metadata: 'entity,entity_title,entity_label_plural\nperson,People,Persons',
    });
    expect(findings).toEqual([]);
    const link = (type, relationship) => ({ type, property: 'id', relationship });
    expect(dictionary).toEqual({
      name: 'study',
      version: '1.0.0',
      dataset: { main: 'person' },
      types: {
        person: {
          title: 'People',
          label_plural: 'Persons',
          key: ['id'],
          properties: {
            id: { type: 'string', required: true },
            weight: {
              type: 'number',
              list: 'gap',
              sparse: true,
              folder: ['Body', 'Size', 'Mass'],
              title: 'Weight | 1, 2',
              description: 'In the morning',
              units: 'kg',
              concept: 'c:1',
              linkout: 'http://example.org/w',
              other_columns: { owner: 'Clinic' },
            },
            ills: { type: 'string', list: 'ill', many: {} },
          },
        },
        visit: {
          key: ['id'],
          properties: {
            id: { type: 'integer', required: true },
            person: { type: 'string', refers: link('person', 'many_to_one') },
            at: { type: 'date_time', other_columns: { longitudinal_axis_type: 'default' } },
          },
        },
        note: {
          key: [],
          properties: {
            visit: { type: 'integer', refers: link('visit', 'one_to_one') },
            date: { type: 'date' },
            signed: { type: 'boolean' },
          },
        },
      },
      code_lists: {
        gap: { codes: [{ id: 1, value: '-1', label: 'Unknown' }] },
        ill: {
          codes: [
            { id: 1, value: 'A1', label: 'Child', parent: 'A', sort_order: 2, concept: 'c:2' },
            { id: 2, value: 'A', label: 'Root', sort_order: 1 },
          ],
        },
      },
    });
  });

  test('has one hash, whatever its order of columns, letter case, padding and title rows', async () => {
    const table = parse(
      filesOf(['person,n,integer,,gap,yes', 'b,p,string,,,,,person:id,one_to_one']).data_dictionary,
      { relax_column_count: true },
    );
    const codings = `${CODES}\ngap,-1,Unknown`;
    const expected = dictionaryHash(
      (await compileFiles({ data_dictionary: table, codings })).dictionary,
    );
    const orders = fc.shuffledSubarray([...table[0]!.keys()], { minLength: table[0]!.length });
    await fc.assert(
      fc.asyncProperty(orders, async (order) => {
        const shouted = table.map((row, index) =>
          row.map((cell, column) => (index === 0 || column > 1 ? cell.toUpperCase() : cell)),
        );
        const data_dictionary = [
          ['Our study'],
          [],
          ...shouted.map((row) => order.map((column) => ` ${row[column] ?? ''} `)),
        ];
        expect(dictionaryHash((await compileFiles({ data_dictionary, codings })).dictionary)).toBe(
          expected,
        );
      }),
      { numRuns: 20 },
    );
  });

  test('may use names that every JavaScript object has', async () => {
    const { dictionary } = await compile(
      ['constructor,toString,string,,__proto__,,,person:id,many_to_one'],
      ['__proto__,valueOf,x'],
    );
    const { types, code_lists } = JSON.parse(JSON.stringify(dictionary));
    expect(Object.keys(types.constructor.properties)).toEqual(['toString']);
    expect(Object.keys(code_lists)).toEqual(['__proto__']);
  });

  test('may write NA for an empty cell, as R does', async () => {
    const result = await compile(['person,age,integer,NA,NA,NA,NA,NA,NA']);
    expect(result.dictionary.types.person.properties.age).toEqual({ type: 'integer' });
    expect(places(result)).toEqual(['assumed_missing data_dictionary.csv 3 primary_key_type']);
  });

  test('is only warned of the oddities of real exports', async () => {
    const result = await compileFiles({
      data_dictionary: `${HEADER}\n${MAIN},,,,person:id,one_to_one\nother,tags,string,,,,yes`,
    });
    expect(result.findings.map(({ code }) => code)).toEqual([
      'unusual_combination',
      'link_to_itself',
      'unconnected_entity',
    ]);
    expect(result.dictionary.types.person.properties.id.refers).toBeUndefined();
  });
});

describe('a faulty definition', () => {
  const FIELD_FAULTS = [
    ['person,,string', 'required', 'name'],
    ['person,a,numeric', 'unknown_field_type', 'type'],
    ['person,2nd,string', 'invalid_name', 'name'],
    ['person,dx_ingested_at,date', 'invalid_name', 'name'],
    ['person,ID,string', 'duplicate_field', 'name'],
    ['Person,b,string', 'duplicate_entity', 'entity'],
    ['person,c,string,local', 'invalid_key', 'primary_key_type'],
    ['person,d,string,primary', 'invalid_key', 'primary_key_type'],
    ['twin,id,string,global,,,,person:id,one_to_one', 'invalid_key', 'primary_key_type'],
    ['person,e,string,,,yes', 'invalid_combination', 'is_sparse_coding'],
    ['person,f,string,,,,maybe', 'invalid_boolean', 'is_multi_select'],
    ['person,g,integer,,icd9cm:2015', 'invalid_combination', 'type'],
    ['person,h,date,,day', 'invalid_combination', 'is_sparse_coding'],
    ['person,i,string,,absent', 'missing_coding', 'coding_name'],
    ['person,j,string,,icd10cm:2024', 'coding_not_imported', 'coding_name'],
    ['person,k,string,,,,,nobody:id,many_to_one', 'invalid_link', 'referenced_entity_field'],
    ['person,l,string,,,,,person:age,many_to_one', 'invalid_link', 'referenced_entity_field'],
    ['person,m,integer,,,,,person:id,many_to_one', 'invalid_link', 'referenced_entity_field'],
    ['person,n,string,,,,,,many_to_one', 'invalid_link', 'referenced_entity_field'],
    ['person,o,string,,,,,person:id,one_to_many', 'invalid_link', 'relationship'],
  ];
  const CODE_FAULTS = [
    ['number,x,Word', 'invalid_code', 'code'],
    ['number,01,Again', 'duplicate_code', 'code'],
    ['number,2,', 'required', 'meaning'],
    ['number,3,Lost,9', 'unknown_parent', 'parent_code'],
    ['number,4,Loop,4', 'code_cycle', 'parent_code'],
    ['number,5,Five,,first', 'invalid_integer', 'display_order'],
    ['words,a|b,Joined', 'invalid_code', 'code'],
    ['day,03/04/1900,Which', 'invalid_code', 'code'],
  ];

  test('has all its faults reported at once, each at its cell', async () => {
    const result = await compile(
      [
        ...FIELD_FAULTS.map(([row]) => row),
        'person,p,integer,,number',
        'person,q,string,,words,,yes',
      ],
      ['number,1,One', ...CODE_FAULTS.map(([row]) => row)],
    );
    const at =
      (file) =>
      ([, code, heading], index) =>
        `${code} ${file} ${index + 3} ${heading}`;
    expect(places(result).sort()).toEqual(
      [
        ...FIELD_FAULTS.map(at('data_dictionary.csv')),
        ...CODE_FAULTS.map(at('codings.csv')),
      ].sort(),
    );
    expect(result.dictionary).toBeUndefined();
    const found = (code) => result.findings.find((each) => each.code === code);
    expect(found('unknown_field_type')).toMatchObject({ column: 3, suggestion: 'float' });
    expect(found('coding_not_imported').message).toContain(
      'accession dictionary import-coding icd10cm:2024 FILE',
    );
  });

  test.each([
    [{}, 'no_data_dictionary'],
    [{ data_dictionary: '' }, 'empty_data_dictionary data_dictionary.csv'],
    [{ data_dictionary: 'entity,name,type\na,b,string' }, 'missing_column data_dictionary.csv 1'],
    [{ data_dictionary: `${HEADER},Type\n${MAIN}` }, 'duplicate_column data_dictionary.csv 1 Type'],
    [
      { data_dictionary: `${HEADER}\nperson,id,string` },
      'no_global_key data_dictionary.csv 2 primary_key_type',
    ],
    [{ data_dictionary: `${HEADER}\n${MAIN},,,,,,stray` }, 'extra_cells data_dictionary.csv 2'],
    [
      { ...filesOf([]), entity_dictionary: 'entity,entity_title\nperson,' },
      'required entity_dictionary.csv 2 entity_title',
    ],
  ])('%j gives %s', async (files, place) => {
    const result = await compileFiles(files);
    expect([places(result), result.dictionary]).toEqual([[place], undefined]);
  });

  test('is refused past a limit', async () => {
    const chain = Array.from({ length: 70 }, (_, code) => `deep,${code},x,${code ? code - 1 : ''}`);
    expect(places(await compile([], chain))).toEqual([
      'definition_too_large codings.csv 66 parent_code',
    ]);
    const data_dictionary = [HEADER.split(','), ...Array(50_001).fill(['a', 'b'])];
    expect(places(await compileFiles({ data_dictionary }))).toEqual([
      'definition_too_large data_dictionary.csv',
    ]);
  });

  test('names a file that cannot be read, beside the faults of the others', async () => {
    const source = bufferSource('codings.csv', Buffer.from(`${CODES}\nc,1,One\nc,2,"Two\n`));
    const { sheets } = await openSheets(source, {}, DEFAULT_READ_LIMITS);
    const set = sortFileSet([
      sheetOf('data_dictionary.csv', `${HEADER}\n${MAIN}\nperson,a,text,,c`),
      ...sheets,
    ]);
    const { findings } = await compileDataset(set, {
      name: 'study',
      reserved: () => Promise.resolve(undefined),
    });
    expect(findings).toMatchObject([
      { file: 'data_dictionary.csv', row: 3 },
      { file: 'codings.csv', row: 3 },
    ]);
  });

  test('gives a dictionary or an error, whatever its cells hold', async () => {
    const cell = (...likely) =>
      fc.oneof(
        { arbitrary: fc.constantFrom(...likely), weight: 12 },
        { arbitrary: fc.string(), weight: 1 },
      );
    const [coding, flag] = [
      cell('', 'c', 'icd9cm:2015', 'icd9cm:2015:exclude_hierarchy'),
      cell('', '', 'yes'),
    ];
    const code = cell('', '1', '1.0', '2020', '001.0', '001');
    const field = fc.tuple(
      cell('person', 'b'),
      cell('x', 'y', 'z'),
      cell('string', 'integer', 'float', 'date', 'boolean'),
      cell('', '', 'local'),
      coding,
      flag,
      flag,
      cell('', '', 'person:id', 'b:x'),
      cell('', '', 'many_to_one'),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(field, { maxLength: 3 }),
        fc.array(fc.tuple(coding, code, cell('m'), code), { maxLength: 4 }),
        async (fields, codes) => {
          const files = {
            data_dictionary: [HEADER.split(','), MAIN.split(','), ...fields],
            codings: [CODES.split(','), ...codes],
          };
          const { dictionary, findings } = await compileFiles(files);
          const errors = findings.filter(({ severity }) => severity === 'error');
          expect(errors.length === 0).toBe(dictionary !== undefined);
          expect(errors.filter(({ row, column }) => !row || !column)).toEqual([]);
          if (dictionary)
            expect((await compileFiles(files, { appendTo: dictionary })).dictionary).toEqual(
              dictionary,
            );
        },
      ),
      { numRuns: 400 },
    );
  });
});

describe('the files of a set', () => {
  test('are told apart by name', () => {
    const set = sortFileSet([
      sheetOf('x/Study.Data_Dictionary.tsv'),
      sheetOf('book.xlsx', '', { sheet: 'Codings' }),
      sheetOf('book.xlsx', '', { sheet: '# Help' }),
      sheetOf('codings.csv'),
      sheetOf('person.csv'),
    ]);
    expect(set).toMatchObject({
      dataDictionary: { file: 'x/Study.Data_Dictionary.tsv' },
      codings: { sheet: 'Codings' },
      data: [{ file: 'person.csv' }],
      findings: [{ code: 'duplicate_file', file: 'codings.csv' }],
    });
  });

  test.each([
    ['Person.CSV', 'person'],
    ['in/person.data.csv.gz', 'person'],
    ['study.person.data.tsv', 'person'],
    ['people.csv', undefined],
  ])('%s holds %s', async (file, entity) => {
    expect(entityOfSheet(sheetOf(file), (await compile([])).dictionary)).toBe(entity);
  });
});
