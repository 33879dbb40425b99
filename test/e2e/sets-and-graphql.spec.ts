import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { ok, sharedAdmin } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { sample, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';
import { hasThePublicToItself } from '../support/public-turn.js';

hasThePublicToItself();

const SETS = '/api/v1/sets';
const COHORTS = '/api/v1/cohorts';
const among = (field, ...value) => ({ op: 'in', content: { field, value } });
const inSet = (id, field = 'cases.case_id') => among(field, `set_id:${id}`);

let admin, north, south, owner;
const ids: Record<string, string> = {};

function mutation(name, symbol, start_position) {
  return entity(
    'mutation',
    `${name}-${start_position}`,
    { cases: name },
    {
      ssm_id: `00000000-0000-5000-8000-00000000000${start_position}`,
      ncbi_build: 'GRCh38',
      chromosome: 'chr12',
      start_position,
      end_position: start_position,
      reference_allele: 'C',
      tumor_allele: 'T',
      mutation_subtype: 'Single base substitution',
      genomic_dna_change: `chr12:g.${start_position}C>T`,
      symbol,
    },
  );
}

function file(name, suffix, file_size) {
  return entity(
    'clinical_supplement',
    `${name}-${suffix}`,
    { cases: name },
    {
      file_name: `${name}-${suffix}.xml`,
      file_size,
      md5sum: 'a'.repeat(32),
      data_category: 'Clinical',
      data_type: 'Clinical Supplement',
      data_format: 'BCR XML',
    },
  );
}

/** `cases` are a name, a primary site and the days to death. */
async function load(tenant, cases, ...more) {
  const written = await tenant.write(
    ...cases.map(([name, primary_site]) => tenant.aCase(name, { primary_site })),
    ...cases.map(([name, , days_to_death]) =>
      entity(
        'demographic',
        `${name}-who`,
        { cases: name },
        { gender: 'female', vital_status: 'Dead', days_to_death },
      ),
    ),
    ...more,
  );
  cases.forEach(([name], at) => (ids[name] = written[at]));
  const { number } = await tenant.newestCommit();
  await ok(tenant.get(`${tenant.path}/index?commit=${number}&wait=60`));
}

async function membersOf(client, path) {
  const members = await client.all(`${path}/members?limit=2`);
  return Object.keys(ids)
    .filter((name) => members.some(({ id }) => id === ids[name]))
    .join();
}

async function ask(client, query, variables?) {
  const { data, errors } = await ok(client.post('/v0/graphql', { query, variables }));
  expect(errors).toBeUndefined();
  return data;
}

const nodesOf = ({ hits }) => hits.edges.map(({ node }) => node);
const grantOnSouth = (client) =>
  `/api/v1/clients/${client.credentials.client_id}/grants/${south.projectId}`;

async function readerOfBoth() {
  const client = await Tenant.join(admin, north, 'reader');
  await ok(admin.send('PUT', grantOnSouth(client), { role: 'reader' }));
  return client;
}

beforeAll(async () => {
  admin = await sharedAdmin();
  [north, south] = await Promise.all([GdcTenant.create(admin), GdcTenant.create(admin)]);
  [owner] = await Promise.all([
    readerOfBoth(),
    load(
      north,
      [
        ['N1', 'Kidney', 10],
        ['N2', 'Kidney', 20],
        ['N3', 'Breast', 60],
      ],
      ...[
        mutation('N1', 'KRAS', 1),
        mutation('N1', 'KRAS', 2),
        mutation('N2', 'KRAS', 1),
        mutation('N3', 'TP53', 3),
      ],
      ...[file('N1', 'a', 5), file('N1', 'b', 3e9), file('N2', 'a', 7)],
    ),
    load(south, [['S1', 'Kidney', 30]]),
  ]);
});

describe('sets', () => {
  test('are made from values or a filter, changed, combined and deleted', async () => {
    const values = ['N1', 'N3', 'N9'];
    const named = await ok(north.post(SETS, { type: 'case', field: 'submitter_id', values }));
    expect(named).toMatchObject({ size: 2, unmatched: ['N9'] });
    const kidney = await ok(
      north.post(SETS, { type: 'case', filter: among('primary_site', 'kidney') }),
    );
    const expected = { union: 'N1,N2,N3', intersection: 'N1', difference: 'N3' };
    for (const [operation, members] of Object.entries(expected)) {
      const { id } = await ok(
        north.post(`${SETS}/combine`, { operation, sets: [named.id, kidney.id] }),
      );
      expect(await membersOf(north, `${SETS}/${id}`)).toBe(members);
    }

    const path = `${SETS}/${named.id}`;
    expect(await ok(north.post(`${path}/append`, { values: [ids.N2, ids.S1] }))).toMatchObject({
      size: 3,
      unmatched: [ids.S1],
    });
    expect((await ok(north.post(`${path}/remove`, { filter: inSet(kidney.id, 'id') }))).size).toBe(
      1,
    );
    const found = await ok(north.post('/api/v1/search', { filter: inSet(named.id, 'id') }));
    expect(found.items.map(({ id }) => id)).toEqual([ids.N3]);

    const strangers = await Promise.all([
      admin.get(path),
      owner.get(`${path}/members`),
      owner.post(`${path}/append`, { values: [] }),
      owner.send('DELETE', path),
      owner.post('/api/v1/search', { filter: inSet(named.id, 'id') }),
    ]);
    expect(strangers.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404]);
    expect((await north.send('DELETE', path)).status).toBe(204);
    expect(await north.all(`${SETS}?limit=3`)).toHaveLength(4);
  });

  test('show only what their owner may still read', async () => {
    const client = await readerOfBoth();
    const { id, size } = await ok(client.post(SETS, { type: 'case', values: [ids.N1, ids.S1] }));
    await ok(admin.send('DELETE', grantOnSouth(client)));
    expect([size, (await ok(client.get(`${SETS}/${id}`))).size]).toEqual([2, 1]);
    expect(await membersOf(client, `${SETS}/${id}`)).toBe('N1');
  });

  test("hold a biobank's donors, and a repeated request makes only one", async () => {
    const bank = await Tenant.create(admin);
    await bank.load(submit(sample('A')));
    const create = () =>
      ok(bank.post(SETS, { type: 'donor', filter: {} }, { 'idempotency-key': 'k' }));
    const first = await create();
    expect([first.size, await create()]).toEqual([1, first]);
  });

  test.each([
    [{ type: 'case' }, /values: Give values/],
    [{ type: 'case', values: [null] }, /values.0/],
    [{ type: 'nothing', filter: {} }, /no type "nothing"/],
    [{ type: 'case', filter: among('nothing', 1) }, /nothing/],
  ])('refuse %j', async (input, message) => {
    const { status, body } = await north.post(SETS, input);
    expect([status, body.detail]).toEqual([400, expect.stringMatching(message)]);
  });
});

describe('cohorts', () => {
  const filter = among('primary_site', 'Kidney');

  test('a dynamic one follows commits, and a frozen one does not', async () => {
    const tenant = await GdcTenant.create(admin);
    await load(tenant, [['E1', 'Kidney', 1]]);
    const dynamic = await ok(tenant.post(COHORTS, { name: 'Now', filter }));
    const frozen = await ok(tenant.post(COHORTS, { name: 'Then', filter, mode: 'frozen' }));
    await load(tenant, [['E2', 'Kidney', 1]]);
    expect(await membersOf(tenant, `${COHORTS}/${dynamic.id}`)).toBe('E1,E2');
    const change = (cohort, body) => tenant.send('PATCH', `${COHORTS}/${cohort.id}`, body);
    expect(await ok(change(frozen, { name: 'Earlier' }))).toMatchObject({ size: 1, filter });
    expect((await change(frozen, { name: 'NOW' })).body.code).toBe('name_taken');

    const inner = await ok(tenant.post(COHORTS, { name: 'In', filter: inSet(dynamic.id, 'id') }));
    expect(inner.size).toBe(2);
    expect((await change(dynamic, { filter: inSet(inner.id, 'id') })).body.code).toBe(
      'cohort_cycle',
    );
    expect((await tenant.send('DELETE', `${COHORTS}/${dynamic.id}`)).body.code).toBe('in_use');
  });

  test.each(['dynamic', 'frozen'])('a shared %s one shows only that project', async (mode) => {
    const all = await ok(owner.post(SETS, { type: 'case', filter }));
    const wish = { name: mode, mode, filter: inSet(all.id, 'id'), shared_with: north.projectId };
    const { id, size } = await ok(owner.post(COHORTS, wish));
    const path = `${COHORTS}/${id}`;
    const seen = await ok(north.get(path));
    expect([size, seen.size, seen.filter]).toEqual([3, 2, undefined]);
    expect(await membersOf(admin, path)).toBe('N1,N2');
    expect((await ok(north.post('/api/v1/search', { filter: inSet(id, 'id') }))).total).toBe(2);
    expect((await north.send('DELETE', path)).status).toBe(403);
    expect((await south.get(path)).status).toBe(404);

    await ok(owner.send('PATCH', path, { shared_with: null }));
    expect((await north.get(path)).status).toBe(404);
  });

  test("the GDC's names for fields point to its dialect", async () => {
    const wish = { name: 'Foreign', filter: among('genes.symbol', 'KRAS') };
    expect((await north.post(COHORTS, wish)).body.detail).toContain('"dialect": "gdc"');
  });

  test('a shared one outlives its owner, until an admin withdraws it', async () => {
    const leaver = await Tenant.join(admin, north, 'reader');
    const { id } = await ok(leaver.post(COHORTS, { name: 'Left', shared_with: north.projectId }));
    const path = `${COHORTS}/${id}`;
    expect((await admin.send('DELETE', path)).status).toBe(403);
    await ok(admin.send('DELETE', `/api/v1/clients/${leaver.credentials.client_id}`));
    expect(await ok(north.get(path))).toMatchObject({ size: 3, owner_active: false });
    expect((await north.send('DELETE', path)).status).toBe(403);
    await ok(admin.send('DELETE', path));
    expect((await north.get(path)).status).toBe(404);
  });

  test("the GDC's routes keep them too", async () => {
    const filters = { op: 'and', content: [among('cases.primary_site', 'kidney')] };
    const first = await ok(south.post('/cohorts', { name: 'Mine', type: 'dynamic', filters }));
    expect(first).toMatchObject({ name: 'Mine', type: 'dynamic', filters, case_ids: [ids.S1] });
    const again = { name: 'MINE', type: 'static', filters: {} };
    const { status, body } = await south.post('/v0/cohorts?delete_existing=false', again);
    expect([status, body]).toEqual([
      400,
      { message: 'Bad Request: Name must be unique (case-insensitive)' },
    ]);

    const second = await ok(south.post('/v0/cohorts?delete_existing=true', again));
    const renamed = await ok(south.send('PUT', `/cohorts/${second.id}`, { ...second, name: 'B' }));
    expect(renamed).toMatchObject({ name: 'B', type: 'static', case_ids: [ids.S1] });
    expect(await ok(south.get('/cohorts?include_case_ids=true'))).toEqual([renamed]);
    await ok(south.send('DELETE', `/cohorts/${second.id}`));
    expect(await ok(south.get('/cohorts'))).toEqual([]);
  });
});

describe('GraphQL', () => {
  test("counts a cohort as the SDK's guide does, and nothing for a caller with no token", async () => {
    const query = `query ($cohort: FiltersArgument) { viewer {
      repository { ssmsCases: cases { ...n } files { hits(case_filters: $cohort, first: 0) { total } } } } }
      fragment n on Cases { hits(case_filters: $cohort, first: 0) { total } }`;
    const cohort = { op: 'and', content: [among('cases.available_variation_data', 'ssm')] };
    const totals = async (client) =>
      Object.values<any>((await ask(client, query, { cohort })).viewer.repository).map(
        ({ hits }) => hits.total,
      );
    expect([await totals(owner), await totals(owner.anonymous)]).toEqual([
      [3, 3],
      [0, 0],
    ]);
  });

  test('pages, sorts and filters hits and the lists within them', async () => {
    const { explore } = await ask(
      north,
      `{ explore { cases {
      hits(first: 2, sort: [{field: "submitter_id"}]) { pageInfo { hasNextPage } edges { node {
        submitter_id demographic { days_to_death } summary { data_categories { file_count } }
        all: files { hits(first: 0) { total } }
        files { hits(first: 1, sort: [{field: "file_size", order: desc}],
            filters: {op: "!=", content: {field: "file_size", value: 7}}) { edges { node { file_size } } } }
      } } } } } }`,
    );
    expect(explore.cases.hits.pageInfo).toEqual({ hasNextPage: true });
    const rows = nodesOf(explore.cases).map((node) => [
      node.submitter_id,
      node.demographic.days_to_death,
      node.summary.data_categories,
      node.all.hits.total,
      nodesOf(node.files),
    ]);
    expect(rows).toEqual([
      ['N1', 10, [{ file_count: 2 }], 2, [{ file_size: 3e9 }]],
      ['N2', 20, [{ file_count: 1 }], 1, []],
    ]);
  });

  test('pages by cursor', async () => {
    const query = `query ($after: String) { explore { cases {
      hits(first: 2, after: $after, sort: [{field: "submitter_id"}]) {
        pageInfo { hasNextPage startCursor endCursor } edges { cursor node { submitter_id } } } } } }`;
    const page = async (after?) => (await ask(north, query, { after })).explore.cases.hits;
    const first = await page();
    expect(first.pageInfo.endCursor).toBe(first.edges[1].cursor);
    const { edges, pageInfo } = await page(first.pageInfo.endCursor);
    const [{ cursor }] = edges;
    expect(edges).toEqual([{ cursor, node: { submitter_id: 'N3' } }]);
    expect(pageInfo).toEqual({ hasNextPage: false, startCursor: cursor, endCursor: cursor });
    const { errors } = await ok(north.post('/graphql', { query, variables: { after: 'N2' } }));
    expect(errors[0].message).toContain('endCursor');
  });

  test('scores genes and variants by the matching cases, and cases by their genes', async () => {
    const { explore } = await ask(
      north,
      `query ($some: FiltersArgument) { explore {
      genes { hits(score: "case.project.project_id") { edges { node { symbol score } } } }
      some: genes { hits(score: "case.project.project_id", filters: $some) { edges { node { score } } } }
      ssms { hits(score: "occurrence.case.project.project_id", case_filters: $some) { edges { node { score } } } }
      cases { hits(score: "gene.gene_id") { edges { node { score } } } } } }`,
      { some: among('cases.submitter_id', 'N1') },
    );
    expect(nodesOf(explore.genes)).toEqual([
      { symbol: 'KRAS', score: 2 },
      { symbol: 'TP53', score: 1 },
    ]);
    const scores = ['some', 'ssms', 'cases'].map((key) =>
      nodesOf(explore[key]).map(({ score }) => score),
    );
    expect(scores).toEqual([[1], [1, 1], [1, 1, 1]]);
  });

  test('aggregates', async () => {
    const { repository, cart_summary } = await ask(
      north,
      `query ($f: FiltersArgument) {
      repository { cases {
        facets(filters: $f, facets: ["primary_site"])
        card: aggregations(filters: $f, aggregations_filter_themselves: false) { primary_site { buckets { key doc_count } } }
        aggregations(filters: $f) {
          primary_site { buckets { key } }
          days: demographic__days_to_death {
            stats { count min max avg } percentiles { median }
            histogram(interval: 20) { buckets { key doc_count } }
            range(ranges: {op: "range", content: [{ranges: [{from: 0, to: 20.5}]}]}) { buckets { key doc_count } }
      } } } }
      cart_summary { aggregations { project__project_id { buckets { key doc_count case_count file_size } } } } }`,
      { f: among('cases.primary_site', 'kidney') },
    );
    const { facets, card, aggregations } = repository.cases;
    const buckets = [
      { key: 'kidney', doc_count: 2 },
      { key: 'breast', doc_count: 1 },
    ];
    expect([card, JSON.parse(facets)]).toEqual(Array(2).fill({ primary_site: { buckets } }));
    expect(aggregations).toEqual({
      primary_site: { buckets: [{ key: 'kidney' }] },
      days: {
        stats: { count: 2, min: 10, max: 20, avg: 15 },
        percentiles: { median: 15 },
        histogram: {
          buckets: [
            { key: '0.0', doc_count: 1 },
            { key: '20.0', doc_count: 1 },
          ],
        },
        range: { buckets: [{ key: '0.0-20.5', doc_count: 2 }] },
      },
    });
    expect(cart_summary.aggregations.project__project_id.buckets).toEqual([
      { key: north.projectId, doc_count: 3, case_count: 2, file_size: 3e9 + 12 },
    ]);
  });

  test('keeps sets, which any filter can name', async () => {
    const change = async (verb, type, input) => {
      const query = `mutation ($input: ${type}SetInput) { sets { ${verb} { explore { gene(input: $input) { set_id size } } } } }`;
      return (await ask(owner, query, { input })).sets[verb].explore.gene;
    };
    const cases = async (id) => {
      const query =
        'query ($f: FiltersArgument) { explore { cases { hits(filters: $f) { total } } } }';
      return (await ask(owner, query, { f: inSet(id, 'genes.gene_id') })).explore.cases.hits.total;
    };
    const { set_id, size } = await change('create', 'Create', {
      score: 'case.project.project_id',
      size: 1,
    });
    expect([size, await cases(set_id)]).toEqual([1, 2]);
    const target = { set_id: `set_id:${set_id}` };
    expect(
      await change('append', 'Append', { ...target, filters: among('genes.symbol', 'TP53') }),
    ).toEqual({ set_id, size: 2 });
    expect((await change('remove_from', 'RemoveFrom', target)).size).toBe(0);
    expect(await cases(set_id)).toBe(0);
  });

  test('describes itself', async () => {
    const schema = buildClientSchema(await ask(north, getIntrospectionQuery()));
    expect((schema.getType('Gene') as any).getFields()).toHaveProperty('symbol');
  });

  const doubling = Array.from(
    { length: 12 },
    (_, at) =>
      `fragment f${at} on Root { ${['a', 'b', 'c'].map((key) => `${key}: viewer { ...f${at + 1} }`).join(' ')} }`,
  );
  test.each([
    [/Syntax Error/, 400, '{'],
    [/Cannot query field "nothing"/, 400, '{ nothing }'],
    [/limit of 15 levels/, 400, `{ ${'viewer { '.repeat(15)} __typename ${'}'.repeat(16)}`],
    [/brackets nest deeper/, 400, '{ viewer '.repeat(5000)],
    [/costs more/, 400, `{ ...f0 } ${doubling.join(' ')} fragment f12 on Root { __typename }`],
    [
      /Two different fields/,
      400,
      '{ projects { hits(first: 1) { total } hits(first: 2) { total } } }',
    ],
    [/first: It must not be negative/, 200, '{ projects { hits(first: -1) { total } } }'],
    [
      /nothing/,
      200,
      '{ projects { hits(filters: {op: "is", content: {field: "nothing"}}) { total } } }',
    ],
  ])('says %s', async (message, expected, query) => {
    const { status, body } = await north.post('/graphql', { query });
    expect([status, body.errors[0].message]).toEqual([expected, expect.stringMatching(message)]);
  });
});
