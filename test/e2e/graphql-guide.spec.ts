import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { eventually, ok, sharedAdmin } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { GRAPHQL, TREE, ask, biospecimenTree, readsOf, refusal } from '../support/graphql.js';

const CASE = 'TCGA-ALCH-000001';
const READS = 'Blood-00001-aliquot_lane1_barcode23.fastq';
let lab: GdcTenant, project: string, tree: string[], reads: string;

beforeAll(async () => {
  lab = await GdcTenant.create(await sharedAdmin());
  project = lab.projectId;
  const others = Array.from({ length: 19 }, (_, index) => `TCGA-ALCH-0001${index}`);
  // The lowest id, so that it is the first case.
  const [first, ...below] = biospecimenTree(lab, CASE);
  tree = await lab.write({ ...first, id: '00000000-0000-4000-8000-000000000001' }, ...below);
  [, reads] = await lab.write(
    ...readsOf(`${CASE}-A`, READS),
    ...others.map((name) => lab.aCase(name)),
    ...[CASE, ...others.slice(5)].map((name) =>
      entity(
        'diagnosis',
        `${name}-D`,
        { cases: name },
        { primary_diagnosis: 'Adenocarcinoma, NOS' },
      ),
    ),
  );
});

describe("the guide's queries", () => {
  test.each(['/v0/submission', '/submission', '/api/v0/submission'])(
    'all cases and their count, sent to %s as curl sends it',
    async (prefix) => {
      const query = `{\n\tcase (project_id: "${project}", first: 0) {\n\t\tid\n\t\tsubmitter_id\n\n\t}\n\t_case_count (project_id: "${project}")\n}`;
      const { data } = await ok(
        lab.anonymous.post(`${prefix}/graphql`, JSON.stringify({ query, variables: null }), {
          'x-auth-token': lab.authorization!.split(' ')[1],
          'content-type': 'application/x-www-form-urlencoded',
        }),
      );
      expect([data._case_count, data.case.length]).toEqual([20, 20]);
      expect(data.case[0]).toEqual({ id: tree[0], submitter_id: CASE });
    },
  );

  test("a file's UUID", async () => {
    const query = `{ submitted_unaligned_reads (project_id: "${project}", submitter_id: "${READS}") {
      id submitter_id file_name project_id } }`;
    expect(await ask(lab, query)).toEqual({
      submitted_unaligned_reads: [
        { id: reads, submitter_id: READS, file_name: 'dummy.fastq', project_id: project },
      ],
    });
  });

  test('a case without a diagnosis, and their number', async () => {
    const lacking = `project_id: "${project}", without_links: ["diagnoses"]`;
    expect(await ask(lab, `{ case (${lacking}, first: 1) { submitter_id } }`)).toEqual({
      case: [{ submitter_id: expect.stringMatching(/-0001[0-4]$/) }],
    });
    expect(await ask(lab, `{ _case_count (${lacking}) }`)).toEqual({ _case_count: 5 });
  });

  test("the state of a case's aliquots", async () => {
    const query = `{ aliquot(with_path_to: {type: "case", submitter_id:"${CASE}"}) { id release_state state } }`;
    expect((await ask(lab, query)).aliquot).toMatchObject([{ id: tree[4], state: 'validated' }]);
  });

  test('aliases and a fragment', async () => {
    const query = `{
      some_portion: portion (first: 1) { ...portionProperties }
      specific_portion: portion(submitter_id: "${CASE}-P") { ...portionProperties }
    }
    fragment portionProperties on portion { submitter_id is_ffpe }`;
    const portion = [{ submitter_id: `${CASE}-P`, is_ffpe: false }];
    expect(await ask(lab, query)).toEqual({ some_portion: portion, specific_portion: portion });
  });

  test('the biospecimen tree', async () => {
    const analytes = [{ id: tree[3], aliquots: [{ id: tree[4] }] }];
    const samples = [{ id: tree[1], portions: [{ id: tree[2], analytes }] }];
    expect(await ask(lab, `{ case(project_id: "${project}", first: 1) { ${TREE} } }`)).toEqual({
      case: [{ id: tree[0], samples }],
    });
  });

  test('the state of an asynchronous transaction', async () => {
    const { transaction_id: id } = await ok(lab.post(`${lab.gdc}?async=true`, lab.aCase(CASE)));
    await eventually(async () =>
      expect(
        await ask(lab, `query { transaction_log(id: ${id}) { is_dry_run committed_by state } }`),
      ).toEqual({ transaction_log: [{ committed_by: null, is_dry_run: false, state: 'FAILED' }] }),
    );
  });
});

test("gdc-client finds a file's type, project and name", async () => {
  const { node } = await ask(lab, `query Files { node (id: "${reads}") { type }}`);
  expect(node).toEqual([{ type: 'submitted_unaligned_reads' }]);
  expect(
    await ask(lab, `query Files { ${node[0].type} (id: "${reads}") { project_id, file_name }}`),
  ).toEqual({ submitted_unaligned_reads: [{ project_id: project, file_name: 'dummy.fastq' }] });
});

test("the Gen3 SDK's loop of listing and deleting ends", async () => {
  await lab.write(entity('demographic', 'D', { cases: CASE }, { gender: 'female' }));
  const query = `{ demographic (first: 100, project_id: "${project}") { id } }`;
  const { demographic } = await ask(lab, query);
  await ok(lab.remove(demographic.map(({ id }) => id)));
  expect([demographic.length, await ask(lab, query)]).toEqual([1, { demographic: [] }]);
});

describe('a request', () => {
  const BY_NAME = 'query ($name: String) { case(submitter_id: $name) { id } }';

  test.each([[{ name: CASE }], [JSON.stringify({ name: CASE })]])(
    'takes variables as %j',
    async (variables) =>
      expect(await ask(lab, BY_NAME, variables)).toEqual({ case: [{ id: tree[0] }] }),
  );

  test.each([null, '', '{}', 'null'])('leaves an argument out with variables %j', async (none) =>
    expect((await ask(lab, BY_NAME, none)).case).toHaveLength(10),
  );

  test('names its operation', async () => {
    const query = 'query A { _case_count } query B { _aliquot_count }';
    expect(await ok(lab.post(GRAPHQL, { query, operationName: 'B' }))).toEqual({
      data: { _aliquot_count: 1 },
    });
    expect(await refusal(lab, query)).toContain('operationName');
  });

  test('has directives, defaults, merged fields and typed fragments', async () => {
    const query = `query ($no: Boolean = false, $ids: [String]!) {
      __typename
      a: _case_count @include(if: $no)
      ... @skip(if: $no) { viewer { b: _case_count } }
      node(ids: $ids, order_by_asc: "type") { __typename ... on case { samples { id } } ...Named }
      viewer { _sample_count }
    }
    fragment Named on Node { submitter_id ... on portion { is_ffpe } }`;
    expect(await ask(lab, query, { ids: tree.slice(0, 3) })).toEqual({
      __typename: 'Query',
      viewer: { b: 20, _sample_count: 1 },
      node: [
        { __typename: 'case', samples: [{ id: tree[1] }], submitter_id: CASE },
        { __typename: 'portion', submitter_id: `${CASE}-P`, is_ffpe: false },
        { __typename: 'sample', submitter_id: `${CASE}-S` },
      ],
    });
  });

  test.each([
    ['{ case { id }', /Syntax Error.*\(line 1, column 14\)/],
    ['{ case { sumbitter_id } }', /Did you mean "submitter_id"/],
    ['mutation { case { id } }', /only reads/],
    ['fragment F on case { id }', /no operation/],
    ['{ case { ...F } } fragment F on case { ...F }', /within itself/],
    ['{ a: case { id } a: sample { id } }', /two different fields/],
    ['{ case(first: 1) { id } case(first: 2) { id } }', /two different fields/],
    ['{ __proto__: _case_count }', /reserved/],
    ['query ($n: String = "x") { case(first: $n) { id } }', /Int cannot represent/],
    ['query ($n: Int!) { case(first: $n) { id } }', /was not provided/],
    ['query ($constructor: Boolean) { _case_count @skip(if: $constructor) }', /not to be null/],
  ])('%s is refused', async (query, reason) => expect(await refusal(lab, query)).toMatch(reason));

  test.each([
    '',
    '{',
    '[]',
    '{"query": 1}',
    '{"query": "{_case_count}", "variables": "{"}',
    '{"query": "{_case_count}", "variables": [1]}',
  ])('with the body %j is refused', async (text) => {
    const { status, body } = await lab.post(GRAPHQL, text);
    expect([status, body.errors]).toEqual([400, [expect.any(String)]]);
  });

  test('needs a token', async () => {
    expect((await lab.anonymous.post(GRAPHQL, { query: '{ _case_count }' })).status).toBe(401);
  });
});

test('getschema needs no token, and is what introspection gives', async () => {
  const { body, headers } = await lab.anonymous.get('/api/v0/submission/getschema');
  const plain = await lab.anonymous.get('/submission/getschema', { 'accept-encoding': 'identity' });
  expect([headers, plain.headers].map((each) => each.get('content-encoding'))).toEqual([
    'gzip',
    null,
  ]);
  const text = JSON.stringify(body.data);
  expect(JSON.stringify(plain.body.data) === text).toBe(true);
  expect(JSON.stringify(await ask(lab, getIntrospectionQuery())) === text).toBe(true);

  const schema: any = buildClientSchema(body.data);
  const typeOf = (type, field) => String(schema.getType(type).getFields()[field].type);
  expect([
    typeOf('submitted_unaligned_reads', 'file_size'),
    typeOf('diagnosis', 'sites_of_involvement'),
    typeOf('sample', 'sample_type'),
    typeOf('sample', 'cases'),
    typeOf('TransactionLog', 'committed_by'),
  ]).toEqual(['Float', '[String]', 'String', '[case]', 'ID']);
});
