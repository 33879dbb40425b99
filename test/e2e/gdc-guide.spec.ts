import { eventually, ok, sharedAdmin, unique } from '../support/client.js';
import { GdcTenant } from '../support/gdc.js';

// The write requests of the GDC's submission guide, as curl sends them, under `genomics`.

const UUID = expect.stringMatching(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
const CASE = 'TCGA-ALCH-000001';
const SAMPLE = `${CASE}-SAMPLE000001`;
const DRY_RUN_MESSAGE = expect.stringContaining('would have been successful');

let admin, tenant, aCase;
beforeAll(async () => (admin = await sharedAdmin()));
beforeEach(async () => {
  tenant = await GdcTenant.create(admin, { program: unique('TCGA'), code: 'ALCH' });
  aCase = tenant.aCase(CASE);
});

function curl(method, path, body?, contentType = 'application/json') {
  const headers = {
    'x-auth-token': tenant.authorization.split(' ')[1],
    'content-type': contentType,
  };
  const url = path.startsWith('/submission') ? path : tenant.gdc + path;
  return tenant.anonymous.send(
    method,
    url,
    typeof body === 'object' ? JSON.stringify(body) : body,
    headers,
  );
}

async function logged(id) {
  const query = `query { transaction_log(id: ${id}) { is_dry_run committed_by state closed committable } }`;
  return (await ok(tenant.post('/v0/submission/graphql', { query }))).data.transaction_log[0];
}

const ended = (id, state) =>
  eventually(async () => expect(await logged(id)).toMatchObject({ state }));

function reply(code, entities, more = {}) {
  return {
    cases_related_to_created_entities_count: 0,
    cases_related_to_updated_entities_count: 0,
    code,
    created_entity_count: 0,
    entities,
    entity_error_count: 0,
    message: 'Transaction successful.',
    success: true,
    transaction_id: expect.any(Number),
    transactional_error_count: 0,
    transactional_errors: [],
    updated_entity_count: 0,
    ...more,
  };
}

function replied(type, submitter_id, more = {}) {
  const unique_keys = [{ project_id: tenant.projectId, submitter_id }];
  return {
    action: 'create',
    errors: [],
    id: UUID,
    related_cases: [],
    type,
    unique_keys,
    valid: true,
    warnings: [],
    ...more,
  };
}

test('a case is created, refused a second time, and updated', async () => {
  const created = await curl('POST', '', aCase);
  expect([created.status, created.body]).toEqual([
    201,
    reply(201, [replied('case', CASE)], { created_entity_count: 1 }),
  ]);

  const again = await curl('POST', '', aCase);
  const errors = [
    { keys: ['id'], message: expect.stringContaining('already exists'), type: 'NOT_UNIQUE' },
  ];
  expect([again.status, again.body]).toEqual([
    400,
    reply(400, [replied('case', CASE, { action: null, errors, id: null, valid: false })], {
      entity_error_count: 1,
      message: 'Transaction aborted due to 1 invalid entity.',
      success: false,
    }),
  ]);

  const { id } = created.body.entities[0];
  const updated = await curl('PUT', '', aCase);
  expect([updated.status, updated.body]).toEqual([
    200,
    reply(200, [replied('case', CASE, { action: 'update', id })], { updated_entity_count: 1 }),
  ]);
  expect(await tenant.all(`${tenant.path}/records`)).toMatchObject([
    { id, commit: 1, properties: { state: 'validated' } },
  ]);
});

test.each(['submitter_id', 'id'])('a sample and its aliquot are linked by %s', async (key) => {
  const [caseId] = await tenant.write(aCase);
  const sampleId = '2aa7a07b-e706-4eef-aeba-b849972423a0';
  const byId = key === 'id';
  const { body } = await curl('POST', '', [
    {
      type: 'sample',
      submitter_id: SAMPLE,
      ...(byId && { id: sampleId }),
      sample_type: 'Primary Tumor',
      sample_type_id: '01',
      cases: { [key]: byId ? caseId : CASE },
    },
    {
      type: 'aliquot',
      submitter_id: `${SAMPLE}-ALIQUOT000001`,
      samples: { [key]: byId ? sampleId : SAMPLE },
    },
  ]);
  const related_cases = [{ id: caseId, submitter_id: CASE }];
  const entities = [
    replied('sample', SAMPLE, { related_cases, id: byId ? sampleId : UUID }),
    replied('aliquot', `${SAMPLE}-ALIQUOT000001`, { related_cases }),
  ];
  expect(body).toEqual(
    reply(201, entities, { created_entity_count: 2, cases_related_to_created_entities_count: 1 }),
  );
});

test('two samples are tried from a TSV, on the path without a version', async () => {
  const [id] = await tenant.write(aCase);
  const tsv = [
    'type\tproject_id\tsubmitter_id\tcases.submitter_id\tsample_type\tsample_type_id\ttumor_descriptor',
    `sample\t${tenant.projectId}\tsampleA\t${CASE}\tAdditional Metastatic\t01`,
    `sample\t${tenant.projectId}\tsampleB\t${CASE}\tSolid Tissue Normal\t02\n`,
  ].join('\n');
  const { body } = await curl(
    'PUT',
    `/submission/${tenant.program}/ALCH/_dry_run`,
    tsv,
    'text/tsv',
  );
  const entities = ['sampleA', 'sampleB'].map((name) =>
    replied('sample', name, { related_cases: [{ id, submitter_id: CASE }] }),
  );
  expect(body).toEqual(
    reply(200, entities, {
      created_entity_count: 2,
      cases_related_to_created_entities_count: 1,
      message: DRY_RUN_MESSAGE,
    }),
  );
  expect(await tenant.records('type=sample')).toEqual([]);
});

test('a dry run writes nothing, and is committed asynchronously', async () => {
  const { body } = await curl('POST', '/_dry_run', { ...aCase, project_id: tenant.projectId });
  expect(body).toEqual(
    reply(200, [replied('case', CASE)], { created_entity_count: 1, message: DRY_RUN_MESSAGE }),
  );
  expect(await tenant.records()).toEqual([]);
  expect(await logged(body.transaction_id)).toMatchObject({ is_dry_run: true, committable: true });

  const commit = await ok(curl('POST', `/transactions/${body.transaction_id}/commit?async=true`));
  expect(commit).toEqual({
    code: 200,
    message: 'Transaction submitted.',
    transaction_id: expect.any(Number),
  });
  await ended(commit.transaction_id, 'SUCCEEDED');
  expect(await logged(body.transaction_id)).toMatchObject({
    committed_by: String(commit.transaction_id),
    committable: false,
  });
  expect(await tenant.records()).toMatchObject([{ submitter_id: CASE }]);
});

test('a closed dry run cannot be committed', async () => {
  const { transaction_id } = await ok(curl('POST', '/_dry_run', aCase));
  expect(await ok(curl('POST', `/transactions/${transaction_id}/close`))).toEqual({
    code: 200,
    message: 'Closed transaction.',
    transaction_id,
  });
  expect(await logged(transaction_id)).toMatchObject({ closed: true, committable: false });
  for (const action of ['commit', 'close']) {
    expect(await curl('PUT', `/transactions/${transaction_id}/${action}`)).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining('has been closed') },
    });
  }
});

test('an asynchronous transaction is followed in the log', async () => {
  const first = await ok(curl('POST', '?async=true', aCase));
  const second = await ok(curl('POST', '?async=true', aCase));
  expect(second).toEqual({
    code: 200,
    message: 'Transaction submitted.',
    transaction_id: expect.any(Number),
  });
  await ended(second.transaction_id, 'FAILED');
  expect(await logged(first.transaction_id)).toMatchObject({
    state: 'SUCCEEDED',
    is_dry_run: false,
    committed_by: null,
  });
});

test('a case is deleted', async () => {
  const [id] = await tenant.write(aCase);
  await ok(curl('DELETE', `/entities/${id}/_dry_run`));
  expect((await curl('DELETE', `/entities/${id}`)).body).toEqual({
    code: 200,
    deleted_entity_count: 1,
    dependent_ids: '',
    entities: [
      {
        action: 'delete',
        errors: [],
        id,
        related_cases: [],
        type: 'case',
        valid: true,
        warnings: [],
      },
    ],
    entity_error_count: 0,
    message: 'Successfully deleted 1 entities',
    success: true,
    transaction_id: expect.any(Number),
    transactional_error_count: 0,
    transactional_errors: [],
  });
  expect(await tenant.records()).toEqual([]);
});

test.each(['json', 'application/x-www-form-urlencoded'])(
  'JSON is read under the Content-Type %s',
  async (type) => {
    expect((await curl('POST', '/', aCase, type)).status).toBe(201);
  },
);
