import { eventually, ok, sharedAdmin, unique } from '../support/client.js';
import { registerFiles } from '../support/gdc-dictionaries.js';
import { GdcTenant } from '../support/gdc.js';
import { ask, biospecimenTree, listed, oneTypeDictionary, refusal } from '../support/graphql.js';
import { Tenant } from '../support/tenant.js';

let admin;
beforeAll(async () => (admin = await sharedAdmin()));

const grant = (client, { projectId }) =>
  ok(
    admin.send('PUT', `/api/v1/clients/${client.credentials.client_id}/grants/${projectId}`, {
      role: 'reader',
    }),
  );

describe('two projects with one code, and records with the same ids', () => {
  let north: GdcTenant, south: GdcTenant, ids: string[], secret: number;

  beforeAll(async () => {
    const code = unique('P');
    north = await GdcTenant.create(admin, { program: unique('N'), code });
    south = await GdcTenant.create(admin, { program: unique('S'), code });
    ids = await north.write(...biospecimenTree(north, 'N').slice(0, 2));
    const twins = biospecimenTree(south, 'S').map((each, index) => ({ ...each, id: ids[index] }));
    secret = (await ok(south.put(twins))).transaction_id;
  });

  test("a caller finds nothing of the other's", async () => {
    const query = `{
      node(first: 0) { project_id submitter_id _t: type }
      project { cases { samples { _portions_count _transaction_logs_count } } }
      named: case(project_id: "${south.projectId}") { id }
      keyed: node(submitter_id: "S") { id }
      _aliquot_count _program_count _transaction_log_count
      _case_count(with_path_to: {type: "aliquot"})
      transaction_log(id: ${secret}) { id }
    }`;
    const { node, ...rest } = await ask(north, query);
    expect(node.map((each) => each.project_id).sort()).toEqual([
      ...Array(3).fill(north.projectId),
      null,
    ]);
    expect(rest).toEqual({
      project: [{ cases: [{ samples: [{ _portions_count: 0, _transaction_logs_count: 1 }] }] }],
      ...{ named: [], keyed: [], transaction_log: [] },
      ...{ _aliquot_count: 0, _case_count: 0, _program_count: 1, _transaction_log_count: 1 },
    });
  });

  test('a grant shows at once, the two stay apart, and a suspension ends it', async () => {
    const reader = await Tenant.join(admin, north, 'reader');
    expect(await listed(reader, 'case')).toEqual(['N']);
    await grant(reader, south);
    const query = `{
      case(id: "${ids[0]}") { samples { submitter_id } projects { programs { name } } }
      sample(with_path_to: {type: "case", submitter_id: "S"}) { submitter_id _related_cases { submitter_id } }
      project(order_by_desc: "project_id") { cases { submitter_id } }
      _sample_count
    }`;
    const treeOf = (name, { program }) => ({
      samples: [{ submitter_id: `${name}-S` }],
      projects: [{ programs: [{ name: program }] }],
    });
    expect(await ask(reader, query)).toEqual({
      case: [treeOf('N', north), treeOf('S', south)],
      sample: [{ submitter_id: 'S-S', _related_cases: [{ submitter_id: 'S' }] }],
      project: [{ cases: [{ submitter_id: 'S' }] }, { cases: [{ submitter_id: 'N' }] }],
      _sample_count: 2,
    });
    await ok(admin.send('PATCH', south.path, { suspended: true }));
    expect(await listed(reader, 'case')).toEqual(['N']);
    expect(await listed(admin, `case(id: "${ids[0]}")`)).toEqual(['N', 'S']);
  });

  test('a read of records is audited in the project that it showed', async () => {
    const reader = await Tenant.join(admin, north, 'reader');
    await listed(reader, 'case');
    const events = `/api/v1/audit?actor=${reader.credentials.client_id}&action=records.read`;
    await eventually(async () =>
      expect(await admin.all(events)).toMatchObject([
        { project: north.id, details: { route: 'POST /v0/submission/graphql' } },
      ]),
    );
  });
});

test('an admin sees a program that has no project', async () => {
  const name = unique('EMPTY');
  await ok(admin.post('/v0/submission', { type: 'program', name, dbgap_accession_number: 'phs1' }));
  const query = `{ program(name: "${name}") { dbgap_accession_number projects { id } _projects_count } }`;
  expect(await ask(admin, query)).toEqual({
    program: [{ dbgap_accession_number: 'phs1', projects: [], _projects_count: 0 }],
  });
});

test('a caller with no graph project gets the default types, and nothing in them', async () => {
  const bank = await Tenant.create(admin);
  expect(
    await ask(
      bank,
      '{ sample(submitter_id: "A") { id } node { id } _case_count(with_path_to: {type: "sample", id: "x"}) transaction_log { id } }',
    ),
  ).toEqual({
    sample: [],
    node: [],
    _case_count: 0,
    transaction_log: [],
  });
});

describe('two dictionaries that clash', () => {
  const type = unique('tube');
  let numeric: GdcTenant, worded: GdcTenant, both: Tenant;

  async function projectWith(properties, values) {
    const { name } = await registerFiles(admin, oneTypeDictionary(type, properties));
    const tenant = await GdcTenant.create(admin, { dictionary: name });
    await tenant.write({ type, submitter_id: name, projects: { code: tenant.code }, ...values });
    return tenant;
  }

  beforeAll(async () => {
    const text = { type: 'string' };
    numeric = await projectWith({ size: { type: 'integer' }, cap: text }, { size: 5, cap: 'red' });
    worded = await projectWith(
      { size: text, cap: text, rack: text },
      { size: 'large', cap: 'blue' },
    );
    both = await Tenant.join(admin, numeric, 'reader');
    await grant(both, worded);
  });

  test("the schema holds nothing of others' dictionaries", async () => {
    expect(await refusal(numeric, `{ ${type} { rack } }`)).toContain('Cannot query field "rack"');
    expect(await ask(numeric, '{ __type(name: "case") { name } _node_type { id } }')).toEqual({
      __type: null,
      _node_type: ['program', 'project', type].map((id) => ({ id })),
    });
  });

  test('what is not in conflict needs no project', async () => {
    expect((await ask(both, `{ all: ${type}(order_by_asc: "cap") { cap rack } }`)).all).toEqual([
      { cap: 'blue', rack: null },
      { cap: 'red', rack: null },
    ]);
  });

  test.each([
    'TYPE { size }',
    'TYPE(size: 5) { id }',
    'TYPE(not: {size: 5}) { id }',
    'TYPE(order_by_asc: "size") { id }',
    'project(with_path_to: {type: "TYPE", size: 5}) { id }',
    'TYPE(project_id: ["ONE", "TWO"]) { size }',
    'a: TYPE(project_id: "ONE") { size } b: TYPE { size }',
  ])('%s is told to name a project', async (fields) => {
    const query = fields
      .replaceAll('TYPE', type)
      .replace('ONE', numeric.projectId)
      .replace('TWO', worded.projectId);
    expect(await refusal(both, `{ ${query} }`)).toMatch(/disagree on "size". Name a project/);
  });

  test('the project_id decides, as an argument or a variable', async () => {
    const byArgument = `{ all: ${type}(project_id: "${numeric.projectId}", size: 5) { size rack } }`;
    expect((await ask(both, byArgument)).all).toEqual([{ size: 5, rack: null }]);
    const byVariable = `query ($p: [String]) { ...F } fragment F on Query { all: ${type}(project_id: $p) { size } }`;
    expect((await ask(both, byVariable, { p: worded.projectId })).all).toEqual([{ size: 'large' }]);
    const { __type } = await ask(
      both,
      `{ __type(name: "${type}") { fields { name type { name } } } }`,
      {
        project_id: numeric.projectId,
      },
    );
    expect(__type.fields).toContainEqual({ name: 'size', type: { name: 'Float' } });
  });
});

test('names that the schema has a use for get an underscore', async () => {
  const text = { type: 'string' };
  const properties = { first: text, first_: text, extra: { type: 'object' } };
  const files = oneTypeDictionary('Query', properties, 'transaction_logs');
  const lab = await GdcTenant.create(admin, {
    dictionary: (await registerFiles(admin, files)).name,
  });
  const values = { first: 'one', first_: 'two', extra: { a: 1 } };
  await lab.write({ type: 'Query', submitter_id: 'Q', projects: { code: lab.code }, ...values });
  const query = `{
    Query_(first__: "one", first_: "two", first: 1) { type first extra }
    project(with_path_to: {type: "Query", first: "one"}) { _transaction_logs_count_ }
  }`;
  expect(await ask(lab, query)).toEqual({
    Query_: [{ type: 'Query', first: 'one', extra: '{"a":1}' }],
    project: [{ _transaction_logs_count_: 1 }],
  });
});
