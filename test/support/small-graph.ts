import { ok, unique } from './client.js';

const link = (name, target_type, backref, multiplicity, required = false) => ({
  name,
  target_type,
  backref,
  multiplicity,
  required,
  label: 'derived_from',
});

const linksIn = (links) => links.flatMap((each) => (each.subgroup ? linksIn(each.subgroup) : each));

function node(id, category, links, properties = {}, more = {}) {
  return {
    id,
    category,
    links,
    type: 'object',
    additionalProperties: false,
    submittable: true,
    systemProperties: ['id', 'project_id', 'state', 'created_datetime', 'updated_datetime'],
    uniqueKeys: [['id'], ['project_id', 'submitter_id']],
    required: ['submitter_id'],
    properties: {
      type: { type: 'string' },
      id: { type: 'string' },
      project_id: { type: 'string' },
      submitter_id: { type: 'string' },
      state: { enum: ['validated', 'submitted'], default: 'validated' },
      created_datetime: { type: 'string' },
      updated_datetime: { type: 'string' },
      ...Object.fromEntries(
        linksIn(links).map(({ name }) => [name, { type: ['object', 'array'] }]),
      ),
      ...properties,
    },
    ...more,
  };
}

const keyedBy = (key) => ({ uniqueKeys: [['id'], [key]], required: [key] });

const NODES = [
  node('program', 'administrative', [], { name: { type: 'string' } }, keyedBy('name')),
  node(
    'project',
    'administrative',
    [link('programs', 'program', 'projects', 'many_to_one', true)],
    { code: { type: 'string' } },
    keyedBy('code'),
  ),
  node(
    'center',
    'administrative',
    [],
    { code: { type: 'string' } },
    { ...keyedBy('code'), submittable: false },
  ),
  node(
    'case',
    'administrative',
    [link('projects', 'project', 'cases', 'many_to_one', true)],
    {
      label: { type: 'string' },
      visits: { type: 'integer', minimum: 0 },
      weight: { type: 'number' },
      consented: { type: 'boolean' },
      barcode: { type: 'string', pattern: '^(a+)+$' },
      drug: {
        enum: [
          ...Array.from({ length: 4000 }, (_, index) => `Compound ${index}`),
          'Aspirin',
          'Old Name',
        ],
        deprecated_enum: ['Old Name'],
      },
      risks: { type: 'array', items: { enum: ['Smoking', 'Diabetes, Type II', 'None'] } },
      doses: { type: 'array', items: { type: 'integer' } },
      legacy: { type: 'string' },
    },
    { deprecated: ['legacy'] },
  ),
  node(
    'visit',
    'clinical',
    [],
    { site: { type: 'string' }, day: { type: 'integer' } },
    { uniqueKeys: [['id'], ['site', 'day']], required: [], dependencies: { day: ['site'] } },
  ),
  node(
    'demographic',
    'clinical',
    [link('cases', 'case', 'demographics', 'one_to_one', true)],
    {
      age: { oneOf: [{ type: 'integer', maximum: 89 }, { type: 'null' }] },
      hand: { enum: ['left', 'right'] },
    },
    { required: ['submitter_id', 'age'], preferred: ['hand'] },
  ),
  node('sample', 'biospecimen', [
    link('cases', 'case', 'samples', 'many_to_one', true),
    link('parent_samples', 'sample', 'child_samples', 'many_to_many'),
  ]),
  node('analyte', 'biospecimen', [link('samples', 'sample', 'analytes', 'many_to_one', true)]),
  node('aliquot', 'biospecimen', [
    {
      required: true,
      exclusive: true,
      subgroup: [
        link('samples', 'sample', 'aliquots', 'many_to_many'),
        link('analytes', 'analyte', 'aliquots', 'many_to_one'),
      ],
    },
  ]),
  node('reads', 'data_file', [
    {
      required: true,
      subgroup: [
        link('cases', 'case', 'reads', 'many_to_one'),
        {
          exclusive: true,
          subgroup: [
            link('samples', 'sample', 'reads', 'many_to_one'),
            link('aliquots', 'aliquot', 'reads', 'many_to_one'),
          ],
        },
      ],
    },
  ]),
];

/** Registers a small dictionary that has one of each kind of link rule, and returns its name. */
export async function registerSmallGraph(admin, dialect) {
  const name = unique('graph');
  const files = Object.fromEntries(NODES.map((each) => [`${each.id}.yaml`, each]));
  await ok(admin.post('/api/v1/dictionaries', { name, version: '1.0.0', dialect, files }));
  return name;
}
