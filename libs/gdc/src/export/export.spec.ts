import fc from 'fast-check';
import { checkDrafts, keyTextsOf, keyText, planTransaction } from '#rules';
import { readDocuments } from '../read-documents.js';
import { cellReader, cellWriter } from '../table-cells.js';
import { selectionJson, tableText, typeJson } from './index.js';

const LIMITS = { maxDepth: 64, maxValues: 1e6 };
const PROJECT = { program: 'P', code: 'Q', project_id: 'P-Q' };
const CHOICES = ['01', 'a, b', 'a', 'b', 'a|b', 'null', ' padded ', '[]', ''];

const AWKWARD = [
  ...['\t', '"', '""', '\n', '\r', '\r\n', ',', '|', '#', '[', ']', '[]', '\\', ' ', '\u00a0'],
  ...['\ufeff', 'null', '01', '1', '1e3', 'true', 'a', 'b', 'é😀', '=1+1', 'json:', 'json:"a"'],
];
const text = fc.array(fc.constantFrom(...AWKWARD), { maxLength: 4 }).map((parts) => parts.join(''));
const integer = fc.maxSafeInteger();
const number = fc.oneof(
  fc.constantFrom(5e-324, 1.7976931348623157e308, 1e21, -1e-7, 3),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
);
const choice = fc.constantFrom(...CHOICES);
const json = fc.oneof(text, number, fc.boolean(), fc.array(text), fc.record({ a: text }));
const list = (item) => fc.array(item, { maxLength: 3 });

/** Each property's rule, and values that meet it. */
const KINDS: Record<string, [any, fc.Arbitrary<unknown>]> = {
  text: [{ type: 'string' }, text],
  needed: [{ type: 'string', required: true, nullable: true }, fc.option(text)],
  choice: [{ type: 'string', values: CHOICES, required: true }, choice],
  level: [{ type: 'integer', values: [1, 2] }, fc.constantFrom(1, 2)],
  count: [{ type: 'integer', required: true, nullable: true }, fc.option(integer)],
  amount: [{ type: 'number' }, number],
  flag: [{ type: 'boolean' }, fc.boolean()],
  texts: [{ type: 'string', many: {} }, list(text)],
  choices: [{ type: 'string', values: CHOICES, many: {} }, list(choice)],
  amounts: [{ type: 'number', many: {} }, list(number)],
  objects: [{ type: 'object', many: {} }, list(fc.record({ a: text }))],
  anything: [{ type: 'any' }, json],
  text_first: [{ type: 'string', or: [{ type: 'number' }] }, fc.oneof(text, number)],
  count_first: [{ type: 'integer', or: [{ type: 'string' }] }, fc.oneof(text, integer)],
  some: [{ type: 'string', many: {}, or: [{ type: 'string' }] }, fc.oneof(text, list(text))],
};
const kinds = (part) =>
  Object.fromEntries(Object.entries(KINDS).map(([name, kind]) => [name, kind[part]]));

function dictionaryOf(dialect, properties = kinds(0)): any {
  const submitter_id = { type: 'string', nullable: dialect === 'gen3' };
  const state = { type: 'string', system: true, default: 'validated' };
  const link = (multiplicity) => ({ target: 'donor', backref: multiplicity, multiplicity });
  return {
    name: 'synthetic',
    version: '1.0.0',
    code_lists: {},
    graph: { dialect, schemas_hash: '' },
    types: {
      donor: { key: ['submitter_id'], properties: { submitter_id } },
      tube: {
        key: ['submitter_id'],
        properties: { submitter_id, state, ...properties },
        links: { donors: link('many_to_many'), owner: link('many_to_one') },
      },
    },
  };
}

const uuid = (n) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;
const donor = (n, name) => ({
  id: uuid(n),
  type: 'donor',
  properties: name ? { submitter_id: name } : {},
});
const tube = (n, values, links = {}) => ({
  id: uuid(100 + n),
  type: 'tube',
  properties: {
    submitter_id: `tube-${n}`,
    state: 'validated',
    ...values,
    ...Object.fromEntries(
      Object.entries<number[]>(links)
        .filter(([, parents]) => parents.length > 0)
        .map(([name, parents]) => [name, parents.map((parent) => ({ id: uuid(parent) }))]),
    ),
  },
});

/** The documents of an export of the records, one page for each record. */
async function exported(records, { dictionary, format, byLabel, ...options }: any) {
  const parents = new Map(records.map(({ id, properties }) => [id, properties]));
  const held = new Set(
    records.flatMap((each) => keyTextsOf(dictionary, each.type, each.properties)),
  );
  const hasAnyKey = async (type, keys) =>
    keys.some((key) => held.has(keyText(dictionary, type, key)));
  const context = { dictionary, project: PROJECT, format, hasAnyKey, ...options };
  const groups: any[] = ['donor', 'tube'].map((type) => ({
    type,
    pages: (need) =>
      records
        .filter((each) => each.type === type)
        .filter((each) => need === 'all' || each.properties.donors?.length > 1)
        .map((each) => ({ records: [each], parents })),
  }));
  const documents =
    format !== 'json'
      ? groups.map((group) => tableText(group, context))
      : byLabel
        ? groups.map(({ pages }) => typeJson(pages, context))
        : [selectionJson(groups, context)];
  return Promise.all(documents.map(async (pieces) => (await Array.fromAsync(pieces)).join('')));
}

function submit(texts, stored, { dictionary, format, dialect }) {
  const request: any = { intent: 'update', dialect };
  const documents = texts.map((each) => ({ name: null, format, text: each }));
  const { operations } = readDocuments(documents, request, dictionary, LIMITS);
  const none = async () => [];
  const reader = {
    records: async () => stored,
    edgesTo: none,
    onlyChildren: none,
    ancestors: none,
  };
  const setting = { dictionary, request, reader, projectId: 'P-Q', roots: [], now: 'now' };
  return planTransaction(checkDrafts(dictionary, operations), { ...setting, newId: () => 'new' });
}

const faultsOf = ({ describe }) => describe().records.flatMap(({ faults = [] }) => faults);

describe('an export', () => {
  const DIALECTS = ['gdc', 'gen3'];
  const dictionaries = DIALECTS.map((dialect) => dictionaryOf(dialect));
  const names = fc.oneof(text, fc.constantFrom('a', 'b', 'c', 'a,b', 'a#b', 'b,a', 'b#a'));
  const graphs = fc
    .tuple(
      fc.uniqueArray(names, { minLength: 4, maxLength: 4 }),
      fc.array(
        fc.tuple(
          fc.record(kinds(1), { requiredKeys: ['needed', 'choice', 'count'] }),
          fc.record({
            donors: fc.shuffledSubarray([0, 1, 2, 3]),
            owner: fc.subarray([0, 1, 2, 3], { maxLength: 1 }),
          }),
        ),
        { minLength: 1, maxLength: 3 },
      ),
    )
    .map(([donors, tubes]) => [
      ...donors.map((name, n) => donor(n, name)),
      ...tubes.map(([values, links], n) => tube(n, values, links)),
    ])
    .map((records) => JSON.parse(JSON.stringify(records)));
  const options = fc.record({
    dictionary: fc.constantFrom(...dictionaries),
    dialect: fc.constantFrom(...DIALECTS),
    format: fc.constantFrom('json', 'tsv', 'csv'),
    withoutId: fc.boolean(),
    byLabel: fc.boolean(),
  });

  it('can be submitted again, and changes nothing', () =>
    fc.assert(
      fc.asyncProperty(graphs, options, async (records, chosen) => {
        const plan = await submit(await exported(records, chosen), records, chosen);
        expect(faultsOf(plan)).toEqual([]);
        expect(plan.writes).toEqual([]);
        expect(plan.unchanged).toHaveLength(records.length);
      }),
      { numRuns: 200 },
    ));

  it('holds every value and link, apart from optional empty text in a table', () =>
    fc.assert(
      fc.asyncProperty(graphs, options, async (records, chosen) => {
        const plan = await submit(
          await exported(records, { ...chosen, withoutId: false }),
          [],
          chosen,
        );
        const isLost = ([name, value]) =>
          chosen.format !== 'json' && value === '' && !KINDS[name]![0].required;
        expect(plan.writes!.map(({ after }) => after)).toEqual(
          records.map(({ properties }) => ({
            ...Object.fromEntries(Object.entries(properties).filter((each) => !isLost(each))),
            created_datetime: 'now',
            updated_datetime: 'now',
          })),
        );
      }),
    ));

  async function tubeTable(donorNames, parents, chosen) {
    const records = [
      ...donorNames.map((name, n) => donor(n, name)),
      tube(0, {}, { donors: parents }),
    ];
    const given = { dictionary: dictionaryOf('gdc', {}), format: 'tsv', withoutId: true };
    const [, table] = await exported(records, { ...given, ...chosen });
    const [headings, cells] = table!.split('\n').map((line) => line.split('\t'));
    return Object.fromEntries(headings!.map((heading, index) => [heading, cells![index]]));
  }

  it.each([
    ['gdc', ['a', 'b'], { 'donors.submitter_id#1': 'a', 'donors.submitter_id#2': 'b' }],
    ['gen3', ['a', 'b'], { 'donors.submitter_id': 'a,b' }],
    ['gen3', ['a', 'b,c'], { 'donors.submitter_id#1': 'a', 'donors.submitter_id#2': 'b,c' }],
    ['gen3', ['a', 'b', 'a,b'], { 'donors.submitter_id#1': 'a', 'donors.submitter_id#2': 'b' }],
  ])('writes two parents in the %s dialect, among donors %j', async (dialect, donors, cells) => {
    expect(await tubeTable(donors, [0, 1], { dialect })).toEqual({
      type: 'tube',
      project_id: 'P-Q',
      submitter_id: 'tube-0',
      'owner.submitter_id': '',
      ...cells,
    });
  });

  it('joins more parents than a table has columns for, or refuses where it cannot', async () => {
    const many = Array.from({ length: 1001 }, (_, n) => n + 1000);
    const named = (prefix) => Array.from({ length: 2001 }, (_, n) => prefix + n);
    const row = await tubeTable(named('d'), many, { dialect: 'gdc' });
    expect(row['donors.submitter_id']).toBe(many.map((n) => `d${n}`).join());
    await expect(tubeTable(named('d,'), many, { dialect: 'gdc' })).rejects.toThrow(
      /1001 parents in donors.*at most 1000/,
    );
  });
});

describe('a cell', () => {
  it.each([
    ['text', 'gdc', '=1+1', '=1+1'],
    ['text', 'gdc', 'null', '"null"'],
    ['text', 'gdc', ' a', '" a"'],
    ['text', 'gdc', '', ''],
    ['text', 'gdc', 'json:5', 'json:5'],
    ['needed', 'gdc', null, 'null'],
    ['needed', 'gdc', '', '"json:"""""'],
    ['texts', 'gdc', ['a,b', 'c'], 'a,b|c'],
    ['texts', 'gen3', ['a|b', 'c'], 'a|b,c'],
    ['texts', 'gen3', ['a,b'], '"[""a,b""]"'],
    ['texts', 'gdc', [], '[]'],
    ['text_first', 'gdc', 5, 'json:5'],
  ])('of %s in the %s dialect writes %j as %s', (kind, dialect: any, value, cell) => {
    expect(cellWriter(KINDS[kind]![0], dialect, 'tsv')(value)).toBe(cell);
  });

  it.each(['json:5', 'json:"a"', 'json:{"a":1}', 'json: notes'])('of text keeps %s', (cell) => {
    expect(cellReader({ type: 'string' }, 'gdc')(cell, false)).toBe(cell);
  });

  it('leaves JSON of endless depth as text', () => {
    const cell = '['.repeat(100_000) + ']'.repeat(100_000);
    expect(cellReader({ type: 'object' }, 'gdc')(cell, false)).toBe(cell);
  });
});
