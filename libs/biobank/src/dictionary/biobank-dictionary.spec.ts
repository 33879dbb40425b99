import fc from 'fast-check';
import { toOperations } from '#contracts';
import { checkChunk, readStagedRow } from '#rules';
import { biobankDictionary, biobankRules } from '../index.js';

const SAMPLE = {
  individual_reference_id: 'd',
  barcode: 'b',
  date_created: '2020-03-01',
  material_type: 'Serum',
  storage_temperature: 'Other',
  age_at_donation: 39,
};
const SITE = {
  extraction_site: 'DEMO-O01',
  extraction_site_ontology: 'SNOMED-CT',
  extraction_site_ontology_version: 25,
};
const TISSUE = { material_type: 'Tissue specimen', extraction_procedure: '86273004', ...SITE };
const ORIGIN = { project: 1, submission: 1, chunk: 0, received_at: '2024-01-01T12:00:00.000Z' };

function check(properties, { type = 'sample', op = 'put', options = [] as string[] } = {}) {
  const { findings, records } = checkChunk(
    biobankDictionary,
    { namedRules: biobankRules, options },
    toOperations([{ op, type, properties }]),
    ORIGIN,
  );
  return {
    faults: findings.map(({ code, field }) => `${code} ${field}`),
    findings,
    staged: records.length > 0 ? readStagedRow(Buffer.from(records)) : undefined,
  };
}

test.each<[string, object, string[]]>([
  ['a plain sample', {}, []],
  ['the moment of receipt', { date_created: '2024-01-01T13:00:00+01:00' }, []],
  ['a second later', { date_created: '2024-01-01T12:00:01Z' }, ['date_in_future date_created']],
  ['Bone, without the stray space', { material_type: 'Bone', ...SITE }, []],
  [
    'several faults at once',
    { material_type: 'x', sex: 'x', storage_temperature: '' },
    ['unknown_code material_type', 'required storage_temperature', 'unknown_code sex'],
  ],
  ['a code with no-break spaces', { storage_temperature: '2°C\u00a0to  10°C' }, []],
  ['RT alone', { storage_temperature: 'RT' }, ['required preservation_type']],
  ['RT with resin', { storage_temperature: 'RT', preservation_type: 'resin (em)' }, []],
  [
    'RT with N/A',
    { storage_temperature: 'RT', preservation_type: 'N/A' },
    ['mismatch preservation_type'],
  ],
  ['N/A elsewhere', { preservation_type: 'N/A' }, []],
  ['paraffin elsewhere', { preservation_type: 'Paraffin' }, ['mismatch preservation_type']],
  ['content and method', { sample_content: 'DEMO-D01', sample_content_method: 'Other' }, []],
  ['content alone', { sample_content: 'DEMO-D01' }, ['required sample_content_method']],
  ['method alone', { sample_content_method: 'Other' }, ['required sample_content']],
  ['content alone on an extract', { material_type: 'RNA', sample_content: 'DEMO-D01' }, []],
  [
    'method alone on an extract',
    { material_type: 'RNA', sample_content_method: 'Other' },
    ['required sample_content'],
  ],
  [
    'a bad method on an extract',
    { material_type: 'RNA', sample_content: 'DEMO-D01', sample_content_method: 'x' },
    ['unknown_code sample_content_method'],
  ],
  [
    'content alone on tissue',
    { ...TISSUE, sample_content: 'DEMO-D01' },
    ['required sample_content_method'],
  ],
  [
    'an organ as content',
    { sample_content: 'DEMO-O01', sample_content_method: 'Other' },
    ['unknown_code sample_content'],
  ],
  [
    'tissue with no site',
    { material_type: 'Hair' },
    [
      'required extraction_site',
      'required extraction_site_ontology',
      'required extraction_site_ontology_version',
    ],
  ],
  [
    'a version of another ontology',
    { ...TISSUE, extraction_site_ontology_version: '1' },
    ['mismatch extraction_site_ontology_version'],
  ],
  ['a bad site where none is needed', { extraction_site: 'x' }, ['unknown_code extraction_site']],
  [
    'tissue in lower case with no procedure',
    { ...SITE, material_type: 'tissue specimen' },
    ['required extraction_procedure'],
  ],
  ['no age at all', { age_at_donation: '' }, ['required age_at_donation']],
  ['39 in March 2020, born 1980', { year_of_birth: 1980 }, []],
  ['39 in March 2020, born 1982', { year_of_birth: 1982 }, ['age_mismatch age_at_donation']],
  [
    'one month in March, born the year before',
    { age_at_donation: 'P1M', year_of_birth: 2019 },
    ['age_mismatch age_at_donation'],
  ],
  ['a fetus', { age_at_donation: '-P3M', year_of_birth: 2020 }, []],
  ['151 years as a duration', { age_at_donation: 'P151Y' }, ['out_of_range age_at_donation']],
  [
    'an object for a value',
    { sex: { a: 1 }, barcode: ['b'] },
    ['invalid_type barcode', 'invalid_type sex'],
  ],
])('%s', (_, more, faults) => {
  const result = check({ ...SAMPLE, ...more });
  expect([result.faults, result.staged !== undefined]).toEqual([faults, faults.length === 0]);
});

test('the option narrows the preservation rule to tissue', () => {
  const options = ['preservation_for_tissue_only'];
  expect(check({ ...SAMPLE, storage_temperature: 'RT' }, { options }).faults).toEqual([]);
  expect(check({ ...SAMPLE, ...TISSUE, storage_temperature: 'RT' }, { options }).faults).toEqual([
    'required preservation_type',
  ]);
});

test.each([
  [
    { material_type: 'Core biopsy' },
    { material_type: 'Tissue specimen', extraction_procedure: '86273004' },
  ],
  [
    { material_type: 'Tissue sample' },
    { material_type: 'Tissue specimen', extraction_procedure: '387713003' },
  ],
  [{ material_type: 'Bone marrow' }, { material_type: 'Whole bone marrow' }],
  [{ material_type: 'Swabs' }, { material_type: 'Swab' }],
  [{ material_type: 'Mucus' }, { material_type: 'Sputum' }],
  [
    { material_type: 'Blood spots' },
    { material_type: 'Dried whole blood (e.g. Guthrie cards) DWB' },
  ],
  [{ material_type: 'Pathogen' }, { material_type: 'Isolated Pathogens' }],
  [
    { material_type: 'Peripheral blood cells' },
    { material_type: 'Peripheral blood mononuclear cells (PBMC)' },
  ],
  ...['Paraffin', 'Resin (LM)', 'Resin (EM)'].map((value) => [
    { storage_temperature: value },
    { storage_temperature: 'RT', preservation_type: value },
  ]),
])('the alias %j', (sent, stored) => {
  expect(check({ ...SAMPLE, ...SITE, ...sent })).toMatchObject({
    faults: [],
    staged: { properties: stored },
  });
});

test('what passes with a warning is still staged', () => {
  expect(check({ ...SAMPLE, ...TISSUE, material_type: 'Tissue sample' })).toMatchObject({
    faults: ['replaced_by_alias extraction_procedure'],
    staged: { properties: { extraction_procedure: '387713003' } },
  });
  expect(check({ ...SAMPLE, age_at_donation: null, year_of_birth: 2030 })).toMatchObject({
    faults: ['implausible_year_of_birth year_of_birth'],
    staged: { op: 'put' },
  });
});

test('a text sent as a code is answered with its code', () => {
  expect(
    check({ ...SAMPLE, material_type: 'DNA', sample_content: 'Astma' }).findings,
  ).toMatchObject([
    {
      suggestion: 'DEMO-D01',
      message: 'Sample content "Astma" is not on the list. Did you mean "DEMO-D01" (Asthma)?',
    },
  ]);
});

test('diagnoses and treatments are checked too', () => {
  const common = (name) => ({
    individual_reference_id: 'd',
    [`${name}_code_ontology`]: 'Demo',
    [`${name}_code_ontology_version`]: '25',
  });
  expect(
    check(
      { ...common('diagnosis'), date_diagnosed: '2030-01-01', diagnosis_code: 'DEMO-T01' },
      { type: 'diagnosis' },
    ).faults,
  ).toEqual([
    'date_in_future date_diagnosed',
    'unknown_code diagnosis_code',
    'mismatch diagnosis_code_ontology_version',
  ]);
  expect(
    check(
      {
        ...common('treatment'),
        date_treated: '2020-01-01',
        treatment_code: 'DEMO-D01',
        treatment_location: 'x',
      },
      { type: 'treatment' },
    ).faults,
  ).toEqual([
    'unknown_code treatment_code',
    'unknown_code treatment_location',
    'mismatch treatment_code_ontology_version',
  ]);
});

test('a true age is never refused', () => {
  const days = (from, to) =>
    fc.integer({ min: from, max: to }).map((day) => new Date(day * 86_400_000));
  fc.assert(
    fc.property(days(-15_000, 9000), days(9000, 19_000), (born, sampled) => {
      const months =
        (sampled.getUTCFullYear() - born.getUTCFullYear()) * 12 +
        sampled.getUTCMonth() -
        born.getUTCMonth() -
        Number(sampled.getUTCDate() < born.getUTCDate());
      for (const age of [
        Math.floor(months / 12),
        `P${months}M`,
        `P${(+sampled - +born) / 86_400_000}D`,
      ]) {
        expect(
          check({
            ...SAMPLE,
            date_created: sampled.toISOString(),
            year_of_birth: born.getUTCFullYear(),
            age_at_donation: age,
          }).faults,
        ).toEqual([]);
      }
    }),
    { numRuns: 300 },
  );
});

test('a key ignores case, padding and an empty collection name, but not where a part ends', () => {
  const id = (more) => check({ ...SAMPLE, ...more }, { op: 'delete' }).staged!.id;
  expect(id({ individual_reference_id: ' D ', barcode: 'B', collection_name: '' })).toBe(id({}));
  expect(id({ barcode: 'e\u0301' })).toBe(id({ barcode: 'É' }));
  expect(id({ individual_reference_id: 'a', barcode: 'bc' })).not.toBe(
    id({ individual_reference_id: 'ab', barcode: 'c' }),
  );
});

test('a record id never changes between releases', () => {
  expect(check(SAMPLE).staged!.id).toBe('4d29233a-5f58-8be1-a99b-b91f564d1936');
});

test('any JSON is met with findings or a record, and a stored record passes again unchanged', () => {
  const names = Object.keys(biobankDictionary.types.sample.properties);
  fc.assert(
    fc.property(
      fc.dictionary(
        fc.constantFrom(...names, '__proto__'),
        fc.jsonValue({ stringUnit: 'binary' }),
        { maxKeys: 2 },
      ),
      (more) => {
        const { staged, findings } = check({ ...SAMPLE, ...more });
        expect(staged === undefined).toBe(findings.some(({ severity }) => severity === 'error'));
        if (staged) expect(check(staged.properties).staged).toEqual(staged);
      },
    ),
    { numRuns: 500 },
  );
});
