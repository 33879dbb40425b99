import pg from 'pg';
import { ok } from '../support/client.js';
import { GdcTenant } from '../support/gdc.js';
import { GRAPHQL, TREE, ask, biospecimenTree, refusal } from '../support/graphql.js';
import { startInProcess } from '../support/in-process-site.js';

const CASES = { small: 3, large: 1500 };
const FEW_PAGES = 60;
let site, small: GdcTenant, large: GdcTenant;

async function load(tenant: GdcTenant, count: number, levels: [number, number]) {
  for (let start = 0; start < count; start += 2000) {
    const names = Array.from({ length: Math.min(2000, count - start) }, (_, n) => `C${start + n}`);
    await ok(tenant.put(names.flatMap((name) => biospecimenTree(tenant, name).slice(...levels))));
  }
}

const analyse = () => site.sql('staging', 'ANALYZE');

beforeAll(async () => {
  site = await startInProcess({
    ACCESSION_GRAPHQL_MAX_ROWS: '5000',
    ACCESSION_GRAPHQL_MAX_BYTES: '4000000',
    ACCESSION_GRAPHQL_MAX_SECONDS: '3',
  });
  [small, large] = [await GdcTenant.create(site.admin), await GdcTenant.create(site.admin)];
  // The statistics then say that every link has the same parent, and every record the same type.
  await load(large, CASES.large, [0, 1]);
  await analyse();
  await load(large, CASES.large, [1, 5]);
  await load(small, CASES.small, [0, 1]);
  await load(small, CASES.small, [1, 5]);
});
afterAll(() => site.stop());

/** Watches the connection that answers a query. Each statement really runs, and is explained too. */
async function watch(tenant: GdcTenant, query: string) {
  const seen = { statements: 0, pages: 0, confinedTo: new Set() };
  const prototype: any = pg.Client.prototype;
  const send = prototype.query;
  const watched = new Set();
  let explainsNext = false;
  prototype.query = function (sql, values, ...rest) {
    if (String(sql).includes('FROM ledgers JOIN dictionaries')) watched.add(this);
    if (!watched.has(this)) return send.call(this, sql, values, ...rest);
    if (sql === 'COMMIT') watched.clear();
    seen.statements++;
    const explains = explainsNext;
    explainsNext = sql.includes('statement_timeout');
    if (explainsNext) seen.confinedTo.add(values[0]);
    if (!explains) return send.call(this, sql, values, ...rest);
    return send
      .call(this, `EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) ${sql}`, values)
      .then(({ rows }) => {
        const { Plan } = rows[0]['QUERY PLAN'][0];
        seen.pages += Plan['Shared Hit Blocks'] + Plan['Shared Read Blocks'];
        return send.call(this, sql, values);
      });
  };
  try {
    return { data: await ask(tenant, query.replace('PROJECT', tenant.projectId)), ...seen };
  } finally {
    prototype.query = send;
  }
}

test('the number of statements follows the shape of a query, and not its rows', async () => {
  const query = `{
    case(first: 500) {
      _samples_count _transaction_logs_count projects { code }
      samples { _links { id } portions(with_path_to: {type: "aliquot"}) { _related_cases { id } } }
    }
    transaction_log(first: 1) { documents { doc_size response { success } } snapshots(first: 500) { id } }
  }`;
  const [few, many] = [await watch(small, query), await watch(large, query)];
  expect([few, many].map(({ data }) => data.case.length)).toEqual([3, 500]);
  expect(many.data.case.at(-1).samples[0].portions[0]._related_cases).toHaveLength(1);
  // Two for each of 13 fields that read, and the ledgers, the audit event and the commit.
  expect([few.statements, many.statements]).toEqual([29, 29]);
  expect([...many.confinedTo]).toEqual([String(large.id)]);
});

test('a filter that no index serves reads many pages', async () => {
  const { data, pages } = await watch(large, '{ _case_count(primary_site: "Breast") }');
  expect(data._case_count).toBe(0);
  // So the tests of few pages would notice a scan of even the type with the smallest records.
  expect(pages).toBeGreaterThan(FEW_PAGES);
});

test('a path finds the same whether few or many targets fit', async () => {
  const path = 'with_path_to: {type: "sample", sample_type: "Primary Tumor"}';
  const query = `{ aliquot(${path}) { id } all: aliquot { id } _aliquot_count(${path}) }`;
  const { aliquot, all, _aliquot_count } = await ask(large, query);
  expect([aliquot, _aliquot_count]).toEqual([all, CASES.large]);
});

test('records that share a transaction share its documents', async () => {
  const query =
    '{ case(first: 200) { _transaction_logs { documents { doc_size response { code } } } } }';
  expect((await ask(large, query)).case).toHaveLength(200);
  expect(await refusal(large, query.replace('code', 'entities { id }'))).toContain('4000000 bytes');
});

describe.each(['stale', 'fresh'])('with %s statistics', (statistics) => {
  beforeAll(() => statistics === 'fresh' && analyse());

  test.each([
    `case(project_id: "PROJECT", first: 1) { ${TREE} }`,
    'aliquot(first: 2, order_by_desc: "id") { _related_cases { id } analytes { id } }',
    'node(first: 2) { id }',
    'node(submitter_id: "C1-A") { id ... on aliquot { _transaction_logs { id } _links { id } } }',
    'node(id: "00000000-0000-4000-8000-000000000000") { id }',
    'project { cases(first: 1) { _samples_count } named: cases(submitter_id: "C2") { id } }',
    'case(first: 1, with_links: "samples", without_links: "diagnoses") { _links { id } }',
    'case(first: 1) { samples(order_by_asc: "sample_type") { id } }',
    'aliquot(with_path_to: {type: "case", submitter_id: "C1"}) { id }',
    '_case_count(with_path_to_any: [{type: "aliquot", submitter_id: ["C1-A", "C2-A"]}])',
    'case(first: 1, with_path_to: [{type: "aliquot"}, {type: "program", name: "TEST"}]) { id }',
    'case(with_path_to: {type: "project", code: "OTHER"}) { id }',
    '_aliquot_count _case_count(project_id: "PROJECT")',
  ])('%s reads only a few pages', async (fields) => {
    const [few, many] = [await watch(small, `{ ${fields} }`), await watch(large, `{ ${fields} }`)];
    // Both projects share the tables, so a scan of a table or an index would show in both.
    expect(Math.max(few.pages, many.pages)).toBeLessThan(FEW_PAGES);
  });
});

describe('a query is refused, with the limit named', () => {
  const nested = (levels) =>
    `{ case { ${Array.from({ length: levels - 2 }, (_, n) => (n % 2 ? 'cases {' : 'samples {')).join(' ')} id ${'}'.repeat(levels)}`;
  const repeat = (count, text) => Array.from({ length: count }, (_, n) => text(n)).join(' ');
  const doubling = repeat(
    12,
    (n) =>
      `fragment F${n} on sample { a: child_samples { ...F${n + 1} } b: child_samples { ...F${n + 1} } }`,
  );

  test('but not at the greatest depth', async () => {
    expect((await ask(small, nested(15))).case).toHaveLength(3);
  });

  test.each([
    ['depth', nested(16), 'limit of 15 levels'],
    ['brackets', `{ case(ids: ${'['.repeat(50_000)}) { id } }`, 'limit of 15 levels'],
    ['aliases', `{ case { ${repeat(501, (n) => `a${n}: id`)} } }`, 'limit of 500 aliases'],
    ['fields', `{ case { ${'id '.repeat(20_000)} } }`, 'limit of 20000'],
    ['statements', `{ ${repeat(400, (n) => `a${n}: _case_count`)} }`, 'limit of 20000'],
    [
      'fragments',
      `{ sample { ...F0 } } ${doubling} fragment F12 on sample { id }`,
      'limit of 20000',
    ],
    ['rows', '{ node(first: 0) { id } }', 'limit of 5000 rows'],
    [
      'rows, unfiltered',
      `{ ${repeat(4, (n) => `a${n}: case(first: 0) { id }`)} }`,
      'limit of 5000 rows',
    ],
    ['rows, nested', '{ case { projects { cases(first: 0) { id } } } }', 'limit of 5000 rows'],
    ['rows of snapshots', '{ transaction_log { snapshots { id } } }', 'limit of 5000 rows'],
    [
      'bytes',
      `{ transaction_log { documents { ${repeat(9, (n) => `a${n}: doc`)} } } }`,
      'limit of 4000000 bytes',
    ],
    [
      'introspection',
      '{ __schema { types { fields { type { ofType { fields { args { name } } } } } } } }',
      'limit of 4000000 bytes',
    ],
  ])('for its %s', async (_, query, limit) => expect(await refusal(large, query)).toContain(limit));

  test('for the objects in its variables', async () => {
    const query = 'query ($paths: [WithPathToInput]) { _case_count(with_path_to: $paths) }';
    const paths = Array(1000).fill({ type: 'sample' });
    expect(await refusal(large, query, { paths })).toContain('limit of 20000');
  });

  test('for its size', async () => {
    const { status, body } = await large.post(GRAPHQL, { query: ' '.repeat(2 ** 20) });
    expect([status, body.errors]).toEqual([413, [expect.stringContaining('1048576 bytes')]]);
  });

  test("for its time, while another client's is answered", async () => {
    const blocker = new pg.Client(site.environments.staging.ACCESSION_DATABASE_URL);
    await blocker.connect();
    try {
      await blocker.query('BEGIN; LOCK record_links');
      const slow = Promise.all([1, 2, 3].map(() => refusal(large, '{ case { samples { id } } }')));
      expect(await Promise.race([slow, ask(small, '{ _case_count }')])).toEqual({ _case_count: 3 });
      for (const errors of await slow) expect(errors).toContain('limit of 3 seconds');
    } finally {
      await blocker.end();
    }
  });
});
