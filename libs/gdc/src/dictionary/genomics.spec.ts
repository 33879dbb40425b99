import { smallDictionary } from '../../../../test/support/gdc-dictionaries.js';
import { recordFindings } from '../../../../test/support/gdc-records.js';
import {
  GENOMICS,
  compileDictionary,
  compileGenomics,
  jsonTemplate,
  tableTemplate,
} from './index.js';

const { dictionary, warnings } = compileGenomics();
const CLEAN = { errors: [], warnings: [] };

test('it compiles without warnings, and its files change only with its version', () => {
  expect(warnings).toEqual([]);
  expect([GENOMICS.version, dictionary.graph!.schemas_hash.slice(0, 12)]).toEqual([
    '1.0.0',
    'f31da724cbfc',
  ]);
});

test('every type and property is described', () => {
  const undescribed = Object.entries(dictionary.types).flatMap(([type, definition]) =>
    Object.entries({ ...definition.properties, '': definition })
      .filter(([, { description }]) => !description)
      .map(([name]) => `${type}.${name}`),
  );
  expect(undescribed).toEqual([]);
});

test('advice is given on preferred and deprecated properties and values', () => {
  const records = [
    { type: 'family_history' },
    { type: 'demographic', gender: 'unspecified' },
    {
      type: 'diagnosis',
      primary_diagnosis: 'Melanoma',
      tumor_stage: 'II',
      days_to_recurrence: null,
    },
  ].map((record) => ({ ...record, submitter_id: record.type, cases: { submitter_id: 'c' } }));
  expect(recordFindings(dictionary, records)).toEqual({
    errors: [],
    warnings: ['relationship_type: preferred', 'gender: deprecated', 'tumor_stage: deprecated'],
  });
});

describe.each(['gdc', 'gen3'] as const)('templates in the %s style', (dialect) => {
  const type = 'submitted_aligned_reads';
  const of = { dictionary, type, dialect, required: ['submitter_id', 'read_groups'] };
  const values = {
    type,
    submitter_id: 'reads',
    read_groups: 'lane',
    data_category: 'Raw Sequencing Data',
    data_format: 'BAM',
    data_type: 'Aligned Reads',
    experimental_strategy: 'WGS',
    file_name: 'reads.bam',
    file_size: 5,
    md5sum: '0'.repeat(32),
  };
  const valueFor = (heading) => values[/\w+/.exec(heading)![0]];

  test('columns are in order, without system properties', () => {
    const keys =
      dialect === 'gdc'
        ? 'submitter_id,read_groups.submitter_id#1'
        : '*submitter_id,*read_groups.submitter_id';
    expect(tableTemplate(of, 'csv').split('\n')[0]).toBe(
      `type,project_id,${keys},data_category,data_format,data_type,experimental_strategy,file_name,file_size,md5sum,access,acl,state_comment`,
    );
  });

  test.each([
    ['tsv', '\t'],
    ['csv', ','],
  ] as const)('one in %s can be filled in and sent', (format, delimiter) => {
    const [header] = tableTemplate(of, format).split('\n');
    const row = header!.split(delimiter).map(valueFor).join(delimiter);
    expect(recordFindings(dictionary, `${header}\n${row}\n`, format, dialect)).toEqual(CLEAN);
  });

  test('one in JSON can be filled in and sent', () => {
    const filled = Object.entries<any>(jsonTemplate(of)).map(([key, blank]) => [
      key,
      blank?.submitter_id === null ? { submitter_id: valueFor(key) } : valueFor(key),
    ]);
    expect(recordFindings(dictionary, Object.fromEntries(filled))).toEqual(CLEAN);
  });
});

test.each([
  ['data_file', ['zone', 'urls']],
  ['index_file', ['projects', 'zone']],
])("a Gen3 dictionary's %s template ends with %j", (category, last) => {
  const files = smallDictionary({ category, properties: { zone: { type: 'string' } } });
  const gen3 = compileDictionary({ name: 'small', version: '1.0.0', dialect: 'gen3' }, files);
  const of = {
    dictionary: gen3.dictionary,
    type: 'subject',
    dialect: 'gen3' as const,
    required: [],
  };
  expect(Object.keys(jsonTemplate(of)).slice(-2)).toEqual(last);
});
