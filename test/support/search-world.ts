import fc from 'fast-check';
import { SEED } from './seed.js';

// Synthetic records of three related types, as a dataset and as a graph, and as plain objects.

export const TREE = { A: undefined, A1: 'A', A11: 'A1', A2: 'A', B: undefined, B1: 'B' };
export const SPARSE = [-1, -3];
const WORDS = ['lung', 'Lung', 'left lung', "it's", '5%_', 'a*b', 'ΟΔΟΣ', 'a\\b', '😀', 'ｚ'];
const SITES = Array.from({ length: 400 }, (_, at) => `site ${at}`);

/** Each field with the values that it can hold. */
export const FIELDS: Record<string, any> = {
  word: { type: 'string', pool: WORDS },
  term: { type: 'string', values: WORDS, pool: WORDS },
  colour: { type: 'string', values: ['red', 'blue', 'Green'], pool: ['red', 'blue', 'Green'] },
  site: { type: 'string', values: SITES, pool: SITES },
  tags: { type: 'string', many: {}, pool: WORDS.slice(0, 4) },
  code: { type: 'string', list: 'tree', pool: Object.keys(TREE) },
  codes: { type: 'string', list: 'tree', many: {}, pool: Object.keys(TREE) },
  age: { type: 'integer', list: 'special', sparse: true, pool: [...SPARSE, -7, 0, 5, 18, 40] },
  big: { type: 'integer', pool: [1, '9007199254740992', '9007199254740993'] },
  weights: { type: 'number', many: {}, pool: [-2.5, 0, 0.25, 7, 12.5] },
  alive: { type: 'boolean', pool: [true, false] },
  seen: {
    type: 'date_time',
    pool: [
      '1969-12-31T23:59:59.250Z',
      '2020-01-01',
      '2020-01-01T00:00:00Z',
      '2020-01-01T01:30+02:00',
      '2019-12-31T20:00:00.123456-05:30',
      '2021-06-01T12:00:00.000Z',
    ],
  },
};

const codeLists = {
  tree: {
    codes: Object.entries(TREE).map(([value, parent]) => ({ value, parent, label: `is ${value}` })),
  },
  special: { codes: SPARSE.map((value) => ({ value: String(value), label: `is ${value}` })) },
};

export function worldOf(shape: 'dataset' | 'graph') {
  const isGraph = shape === 'graph';
  const values = fc.record(
    Object.fromEntries(
      Object.entries(FIELDS).map(([name, { pool, many }]) => {
        const one = fc.constantFrom(...pool);
        const value = many ? fc.uniqueArray(one, { minLength: 1, maxLength: 3 }) : one;
        return [name, fc.option(value, { nil: undefined, freq: 3 })];
      }),
    ),
  );
  const drawn = fc.sample(fc.tuple(fc.uuid(), values, fc.nat(), fc.nat()), {
    numRuns: 120,
    seed: SEED,
    unbiased: true,
  });
  const rows: Record<string, any[]> = { case: [], sample: [], aliquot: [] };
  const records = drawn.map(([id, own, first, second], at) => {
    const [type, above] = at < 25 ? ['case'] : at < 65 ? ['sample', 'case'] : ['aliquot', 'sample'];
    const row = { id, own, related: { case: [], sample: [], aliquot: [] } };
    rows[type!]!.push(row);
    const properties = JSON.parse(JSON.stringify({ ...own, name: id }));
    if (above && first % 9 > 0) {
      const picks = isGraph && type === 'aliquot' ? [first, second] : [second];
      const parents = [...new Set(picks.map((pick) => rows[above]![pick % rows[above]!.length]))];
      const ancestors = new Set(isGraph ? parents.flatMap((each) => each.related.case) : []);
      for (const [name, others] of [
        [above, parents],
        ['case', ancestors],
      ] as any) {
        for (const other of others) {
          row.related[name].push(other);
          other.related[type!].push(row);
        }
      }
      properties.up = isGraph ? parents.map((each) => ({ id: each.id })) : parents[0].id;
    }
    return { type, id, properties };
  });

  const typeOf = (above?: string, multiplicity?: string) => {
    const properties: any = { ...FIELDS, name: { type: 'string' } };
    const links = above ? { up: { target: above, backref: 'down', multiplicity } } : {};
    const refers = { type: above, property: 'name', relationship: 'many_to_one' };
    if (above && !isGraph) properties.up = { type: 'string', refers };
    return { key: ['name'], properties, ...(isGraph && { links }) };
  };
  const dictionary = {
    name: shape,
    version: '1.0.0',
    types: {
      case: typeOf(),
      sample: typeOf('case', 'many_to_one'),
      aliquot: typeOf('sample', 'many_to_many'),
    },
    code_lists: codeLists,
    [shape]: isGraph ? { dialect: 'gdc', schemas_hash: '' } : { main: 'case' },
  };
  const isMany = (from: string, to: string) =>
    to === 'aliquot' || from === 'case' || (isGraph && from === 'aliquot');
  return { dictionary, records, rows, isMany };
}
