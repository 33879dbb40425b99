import { ok, sharedAdmin } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { ask, refusal } from '../support/graphql.js';

let lab: GdcTenant, caseId: string, sampleId: string;
const tx: Record<string, number> = {};
const TABLE = [
  ['type', 'submitter_id', 'cases.submitter_id', 'sample_type', 'current_weight'],
  ['sample', 'S', 'A', 'Primary Tumor', '1.5'],
];

beforeAll(async () => {
  lab = await GdcTenant.create(await sharedAdmin());
  const log = async (name, request) => {
    const { body } = await request;
    tx[name] = body.transaction_id;
    return body.entities?.[0].id;
  };
  const dryRun = (name) => lab.put(lab.aCase(name), `${lab.gdc}/_dry_run`);
  const named = { 'x-document-name': 'first.json' };
  caseId = await log('post', lab.post(lab.gdc, lab.aCase('A'), named));
  sampleId = await log('table', lab.putTable(TABLE));
  await log('update', lab.put(lab.aCase('A', { primary_site: 'Breast' })));
  await log('failed', lab.remove([caseId]));
  await log('delete', lab.remove([sampleId]));
  await log('open', dryRun('O'));
  await log('closed', dryRun('C'));
  await ok(lab.post(`${lab.gdc}/transactions/${tx.closed}/close`));
  await log('used', dryRun('U'));
  await log('commit', lab.post(`${lab.gdc}/transactions/${tx.used}/commit`));
  const documents = [lab.aCase('B'), entity('sample', 'T', { cases: 'B' })].map((each, index) => ({
    name: `part ${index}`,
    doc_format: 'json',
    doc: JSON.stringify(each),
  }));
  await log('bulk', lab.post(`${lab.gdc}/bulk`, documents));
});

const entry = async (name, fields) =>
  (await ask(lab, `{ transaction_log(id: ${tx[name]}) { ${fields} } }`)).transaction_log[0];
const namesOf = (entries) =>
  entries.map(({ id }) => Object.keys(tx).find((name) => String(tx[name]) === id)).join(' ');

test.each([
  ['id: "<table>"', 'table'],
  ['id: "99999999999"', ''],
  ['quick_search: <open>', 'open'],
  ['quick_search: "x"', ''],
  ['type: "delete"', 'failed delete'],
  ['type: "upload", state: "FAILED"', 'bulk'],
  ['is_dry_run: true', 'open closed used'],
  ['closed: true', 'closed'],
  ['committable: true', 'open'],
  ['committable: false, is_dry_run: true', 'closed used'],
  ['committed_by: <commit>', 'used'],
  ['entities: ["CASE", "x"]', 'post update'],
  ['entities: "SAMPLE"', 'table delete'],
  ['related_cases: "CASE"', 'table delete'],
  ['project_id: "TEST-CODE", program: "TEST", project: "CODE", closed: true', 'closed'],
  ['project_id: "NO-SUCH"', ''],
  ['program: "OTHER"', ''],
  ['project: "OTHER"', ''],
])('transaction_log(%s)', async (args, expected) => {
  const filter = args
    .replace(/<(\w+)>/, (_, name) => String(tx[name]))
    .replace('CASE', caseId)
    .replace('SAMPLE', sampleId)
    .replaceAll('CODE', lab.code);
  const data = await ask(
    lab,
    `{ transaction_log(${filter}) { id } _transaction_log_count(${filter}) }`,
  );
  expect(namesOf(data.transaction_log)).toBe(expected);
  expect(data._transaction_log_count).toBe(data.transaction_log.length);
});

test.each([
  ['first: 2, offset: 1', 'table update'],
  ['last: 2', 'bulk commit'],
  ['order_by_desc: "id", first: 1', 'bulk'],
  ['order_by_desc: "created_datetime", first: 1, offset: 1', 'commit'],
  ['order_by_asc: "role", first: 3', 'post bulk failed'],
  ['order_by_asc: "project_id", order_by_desc: "state", offset: 8', 'failed bulk'],
])('the log is paged by %s', async (args, expected) => {
  expect(namesOf((await ask(lab, `{ transaction_log(${args}) { id } }`)).transaction_log)).toBe(
    expected,
  );
});

test('an unknown order is refused', async () => {
  expect(await refusal(lab, '{ transaction_log(order_by_asc: "rol") { id } }')).toContain('"role"');
});

test('an entry says who did what, and what became of a dry run', async () => {
  const status = 'is_dry_run closed committable committed_by state';
  expect(
    await entry(
      'used',
      `id type role submitter program project project_id created_datetime ${status}`,
    ),
  ).toEqual({
    id: String(tx.used),
    type: 'upload',
    role: 'update',
    submitter: lab.credentials.client_id,
    program: 'TEST',
    project: lab.code,
    project_id: lab.projectId,
    created_datetime: expect.stringMatching(/^\d{4}-.*Z$/),
    is_dry_run: true,
    closed: false,
    committable: false,
    committed_by: String(tx.commit),
    state: 'SUCCEEDED',
  });
  expect(await entry('open', 'committable snapshots { id }')).toEqual({
    committable: true,
    snapshots: [],
  });
});

test('an entry holds its document, its reply and its entities as JSON', async () => {
  const { documents, canonical_json, related_cases } = await entry(
    'table',
    `canonical_json related_cases { id submitter_id }
     documents { transaction_id doc doc_format doc_size response_json
       response { code success created_entity_count entities { id action valid unique_keys warnings related_cases { id } } } }`,
  );
  const doc = TABLE.map((cells) => cells.join('\t')).join('\n');
  expect(documents).toMatchObject([
    { transaction_id: String(tx.table), doc, doc_format: 'tsv', doc_size: doc.length },
  ]);
  expect(JSON.parse(documents[0].response_json)).toMatchObject({ transaction_id: tx.table });
  expect(documents[0].response).toEqual({
    code: 200,
    success: true,
    created_entity_count: 1,
    entities: [
      {
        id: sampleId,
        action: 'create',
        valid: true,
        unique_keys: JSON.stringify([{ project_id: lab.projectId, submitter_id: 'S' }]),
        warnings: expect.stringMatching(/^\[/),
        related_cases: [{ id: caseId }],
      },
    ],
  });
  expect(related_cases).toEqual([{ id: caseId, submitter_id: 'A' }]);
  expect(JSON.parse(canonical_json)).toEqual([
    entity('sample', 'S', { cases: 'A' }, { sample_type: 'Primary Tumor', current_weight: 1.5 }),
  ]);
  expect(await entry('post', 'documents { name }')).toEqual({
    documents: [{ name: 'first.json' }],
  });
});

test('a failed entry holds the errors of each document', async () => {
  const errors =
    'documents { name response { entities { errors { type keys dependents { id } } } } }';
  const errorsOf = async (name) =>
    (await entry(name, errors)).documents.map(({ response }) => response.entities[0].errors);
  expect(await errorsOf('bulk')).toEqual([
    [],
    [{ type: 'MISSING_PROPERTY', keys: ['sample_type'], dependents: [] }],
  ]);
  expect(await errorsOf('failed')).toMatchObject([[{ dependents: [{ id: sampleId }] }]]);
});

test("a record's history is its transactions and their snapshots", async () => {
  const query = `{ case(submitter_id: "A") {
    _transaction_logs_count
    none: _transaction_logs_count(type: "delete")
    _transaction_logs { snapshots { id transaction_id action old_props new_props } }
  } }`;
  const [found] = (await ask(lab, query)).case;
  const [created, updated] = found._transaction_logs.flatMap(({ snapshots }) => snapshots);
  expect([found._transaction_logs_count, found.none]).toEqual([2, 0]);
  expect(created).toMatchObject({
    id: caseId,
    transaction_id: tx.post,
    action: 'create',
    old_props: '{}',
  });
  expect(updated).toMatchObject({ action: 'update', old_props: created.new_props });
  expect(JSON.parse(updated.new_props).primary_site).toBe('Breast');
  expect(
    await entry('delete', 'snapshots { id action new_props } later: snapshots(offset: 1) { id }'),
  ).toEqual({
    snapshots: [{ id: sampleId, action: 'delete', new_props: '{}' }],
    later: [],
  });
});
