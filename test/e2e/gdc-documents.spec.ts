import { gzipSync } from 'node:zlib';
import { ok, sharedAdmin } from '../support/client.js';
import { GdcTenant, entity, errorsIn } from '../support/gdc.js';
import { registerSmallGraph } from '../support/small-graph.js';
import { Tenant } from '../support/tenant.js';

let admin, gdc, gen3, dictionaries;
beforeAll(async () => {
  admin = await sharedAdmin();
  dictionaries = [await registerSmallGraph(admin, 'gdc'), await registerSmallGraph(admin, 'gen3')];
});
beforeEach(async () => {
  [gdc, gen3] = await Promise.all(
    dictionaries.map((dictionary) => GdcTenant.create(admin, { dictionary })),
  );
});

const HEADER = ['type', 'submitter_id', 'projects.code'];

describe('values', () => {
  test('each kind of fault has its type, and no entity is left out', async () => {
    const reply = await gdc.put([
      gdc.aCase('a', { visits: '3' }),
      gdc.aCase('b', { visits: 1.5, consented: 'yes' }),
      gdc.aCase('c', { label: null }),
      gdc.aCase('d', { label: 'zero\0' }),
      gdc.aCase('e', { risks: ['smoking'], doses: 3 }),
      gdc.aCase('f', { barcode: `${'a'.repeat(5000)}!` }),
      entity('demographic', 'g', { cases: 'a' }, { age: 90 }),
      entity('demographic', 'h', { cases: 'b' }),
      { type: 'csae', submitter_id: 'i' },
      { submitter_id: 'j' },
      'k',
    ]);
    expect(errorsIn(reply)).toEqual([
      ['INVALID_VALUE visits'],
      ['INVALID_VALUE visits', 'INVALID_VALUE consented'],
      ['INVALID_VALUE label'],
      ['ERROR label'],
      ['ERROR risks', 'INVALID_VALUE doses'],
      ['ERROR barcode'],
      ['INVALID_VALUE age'],
      ['MISSING_PROPERTY age'],
      ['INVALID_TYPE type'],
      ['INVALID_TYPE type'],
      ['INVALID_VALUE'],
    ]);
    expect(reply.body.entities.map((each) => each.unique_keys[0].submitter_id)).toEqual([
      ...'abcdefghij',
      null,
    ]);
  });

  test('a value that is not among thousands gets the nearest, with its row and column', async () => {
    const { body } = await gdc.putTable([
      [...HEADER, 'drug'],
      ['case', 'C1', gdc.code, 'Aspirin'],
      [],
      ['case', 'C2', 'NONE', 'asprin'],
    ]);
    const [value, link] = body.entities[1].errors;
    expect(value).toMatchObject({ keys: ['drug'], row: 4, column: 4, suggestion: 'Aspirin' });
    expect(value.message).toMatch(
      /^Row 4, column 4: .* 4002 allowed values\. The nearest are "Aspirin", .{1,100}$/,
    );
    expect(link).toMatchObject({ keys: ['projects'], row: 4, column: 3 });
  });

  test('what is deprecated, preferred or ours to set is accepted with a warning', async () => {
    const { entities } = await ok(
      gdc.put([
        gdc.aCase('C1', {
          legacy: 'x',
          drug: 'Old Name',
          state: 'submitted',
          created_datetime: '2000-01-01',
        }),
        entity('demographic', 'D1', { cases: 'C1' }, { age: null }),
      ]),
    );
    expect(entities.map(({ warnings }) => warnings.flatMap(({ keys }) => keys))).toEqual([
      ['drug', 'legacy', 'state'],
      ['hand'],
    ]);
    expect(await gdc.stored('C1')).toMatchObject({
      state: 'validated',
      created_datetime: expect.not.stringContaining('2000-01-01'),
    });
    expect(await gdc.stored('D1')).toMatchObject({ age: null });
  });

  test('PUT repeats what is required and keeps the rest; PATCH needs a record and nothing else', async () => {
    const [, id] = await gdc.write(
      gdc.aCase('C1', { label: 'kept' }),
      entity('demographic', 'D1', { cases: 'C1' }, { age: 40 }),
    );
    await ok(gdc.put(`{"type": "case", "submitter_id": "C1", "weight": 70.0}`));
    expect(await gdc.stored('C1')).toMatchObject({ label: 'kept', weight: 70 });

    const change = { type: 'demographic', id, hand: 'left' };
    expect(errorsIn(await gdc.put(change))).toEqual([
      ['MISSING_PROPERTY submitter_id', 'MISSING_PROPERTY age'],
    ]);
    expect(await ok(gdc.send('PATCH', gdc.gdc, change))).toMatchObject({
      entities: [{ action: 'update', unique_keys: [{ submitter_id: 'D1' }] }],
    });
    expect(await gdc.stored('D1')).toMatchObject({ age: 40, hand: 'left' });
    expect(
      errorsIn(await gdc.send('PATCH', gdc.gdc, [entity('demographic', 'D2'), { type: 'case' }])),
    ).toEqual([['NOT_FOUND submitter_id'], ['MISSING_PROPERTY submitter_id']]);
  });
});

describe('tables', () => {
  test('cells take their types from the dictionary, under the rules of each dialect', async () => {
    const header = [
      '*type',
      ' *submitter_id ',
      'projects.code',
      'label',
      'visits',
      'weight',
      'consented',
      'risks',
      'doses',
    ];
    await ok(
      gdc.putTable([
        header,
        ['case', '007', gdc.code, '\u00a001 ', '3', '3.0', 'TRUE', 'None|Diabetes, Type II', '1|2'],
      ]),
    );
    await ok(
      gen3.putTable(
        [
          header,
          ['case', '007', gen3.code, '01', '3', '3.0', 'True', '"Diabetes, Type II"', '"1, 2"'],
        ],
        gen3.gen3,
        'csv',
      ),
    );
    const expected = { label: '01', visits: 3, weight: 3, consented: true, doses: [1, 2] };
    expect(await gdc.stored('007')).toMatchObject({
      ...expected,
      risks: ['None', 'Diabetes, Type II'],
    });
    expect(await gen3.stored('007')).toMatchObject({ ...expected, risks: ['Diabetes, Type II'] });
    expect(
      errorsIn(
        await gen3.putTable([
          [...HEADER, 'visits', 'doses'],
          ['case', 'C', gen3.code, '3.0', '1,2.5'],
        ]),
      ),
    ).toEqual([['INVALID_VALUE visits', 'INVALID_VALUE doses']]);
  });

  test("an empty cell keeps the stored value, and Gen3's word null erases it", async () => {
    await gen3.write(gen3.aCase('C1', { label: 'x', visits: 1 }));
    await ok(
      gen3.putTable(
        [
          [...HEADER, 'label', 'visits'],
          ['case', 'C1', '', '', 'null'],
        ],
        gen3.gen3,
      ),
    );
    const stored = await gen3.stored('C1');
    expect([stored.label, 'visits' in stored]).toEqual(['x', false]);
  });

  test('several parents go in numbered columns or in one cell, and a name may hold the separator', async () => {
    const [, s1, s2, odd] = await gdc.write(
      gdc.aCase('C1'),
      ...['S1', 'S2', 'S,3'].map((name) => entity('sample', name, { cases: 'C1' })),
    );
    await ok(
      gdc.putTable([
        [
          'type',
          'submitter_id',
          'samples.submitter_id#1',
          'samples.id#1',
          'samples.submitter_id#2',
          'samples.submitter_id',
        ],
        ['aliquot', 'numbered', 'S1', s1, 'S2'],
        ['aliquot', 'joined', '', '', '', 'S1, S2'],
        ['aliquot', 'whole', '', '', '', 'S,3'],
      ]),
    );
    await ok(
      gdc.putTable(
        [
          ['type', 'submitter_id', 'samples.id'],
          ['aliquot', 'csv', `${s1}#${s2}`],
        ],
        gdc.gdc,
        'csv',
      ),
    );
    for (const name of ['numbered', 'joined', 'csv'])
      expect((await gdc.stored(name)).samples).toEqual([{ id: s1 }, { id: s2 }]);
    expect((await gdc.stored('whole')).samples).toEqual([{ id: odd }]);
  });

  test('a mark, a charset and bare CRs are read, and a repeated header is skipped aloud', async () => {
    const header = HEADER.join('\t');
    const text = `\ufeff${header}\rcase\tC1\t${gdc.code}\r${header}\rcase\tC2\t${gdc.code}\r`;
    const { entities } = await ok(
      gdc.send('PUT', gdc.gdc, text, {
        'content-type': 'text/tab-separated-values; charset=utf-8',
      }),
    );
    expect(entities.map(({ warnings }) => warnings)).toMatchObject([
      [],
      [{ row: 3, message: expect.stringContaining('header') }],
    ]);
  });

  test('no parent, row or value is lost without a word', async () => {
    await gdc.write(gdc.aCase('C1', { label: 'kept' }), entity('sample', 'S1', { cases: 'C1' }));
    const renamed = await gdc.putTable([
      ['type', 'submitter_id', 'samples.submitter_id', 'samples.submitter_id.1'],
      ['aliquot', 'A', 'S1', 'S2'],
    ]);
    expect(renamed.body.entities[0].errors).toMatchObject([
      { keys: ['samples.submitter_id.1'], column: 4 },
    ]);
    expect(
      errorsIn(
        await gdc.putTable([
          [...HEADER, 'label'],
          ['case', 'C1', '', 'null'],
        ]),
      ),
    ).toEqual([['INVALID_VALUE label']]);

    const dittos = ['C2', 'C3'].map((name) => ['case', name, gdc.code.toLowerCase(), '"']);
    const { entities } = await ok(gdc.putTable([[...HEADER, 'label'], ...dittos]));
    expect(entities).toMatchObject([
      { warnings: [{ row: 2, message: expect.stringContaining('stray quote') }] },
    ]);
    const stray = {
      cases: { submitter_id: 'C1', bogus: 1 },
      parent_samples: { submitter_id: null },
    };
    expect((await ok(gdc.put(entity('sample', 'S2', {}, stray)))).entities).toMatchObject([
      { warnings: [{ keys: ['cases'] }] },
    ]);
  });

  test('a row without a type is an error of its own', async () => {
    const { body } = await gen3.putTable([HEADER, ['', 'C1', gen3.code]], gen3.gen3);
    expect(body.entities).toMatchObject([
      { valid: false, errors: [{ type: 'INVALID_TYPE', row: 2, column: 1 }] },
    ]);
  });
});

describe('requests', () => {
  test.each([
    ['{"type": "case",', 'json', /not valid JSON/],
    ['[{"a": 1},\n{"a": 1, "a": 2}]', 'json', /Line 2 repeats the key "a"/],
    [Buffer.from([0x7b, 0xff, 0x7d]), 'json', /UTF-8/],
    ['type\tid\ncase\t\tx\ncase\t\t\ty', 'text/tsv', /line 2, column 3[^]*line 3, column 4/],
    ['{"weight": 1e999}', 'json', /beyond 1e308/],
    ['type\tsubmitter_id\ncase\tC1', 'json', /Content-Type text\/tsv/],
    ['type\tsubmitter_idcase\tC1', 'text/tsv', /--data-binary/],
    [`type,${'x'.repeat(211)}\ncase,1`, 'text/csv', /longer than 210/],
    ['{"*id": 1, "**id": 2}', 'json', /twice/],
    [gzipSync('type'), 'text/tsv', /archive/],
    ['type,id,id\ncase', 'text/csv', /column 3: The column "id" is there twice/],
    ['type    submitter_id', 'text/tsv', /with tabs/],
    ['type,id\ncase,"open', 'text/csv', /line 2: A quoted cell/],
  ])('%j is refused with a message alone', async (body, type, message) => {
    const reply = await gdc.send('PUT', gdc.gdc, body, { 'content-type': type });
    expect([reply.status, reply.body]).toEqual([400, { message: expect.stringMatching(message) }]);
  });

  test('nothing to submit is an error, except in a table or an export', async () => {
    expect((await gdc.put([])).body).toMatchObject({
      code: 400,
      entities: [],
      transactional_error_count: 1,
    });
    expect((await gen3.putTable([HEADER], gen3.gen3)).body).toMatchObject({
      code: 200,
      entities: [],
    });
    expect((await gen3.put({ data: [] })).status).toBe(200);
    expect(await gen3.newestCommit()).toBeUndefined();
  });

  test('a failed dry run is a 400, and under the Gen3 prefix a 200, and cannot be committed', async () => {
    expect((await gdc.put({}, `${gdc.gdc}/_dry_run`)).status).toBe(400);
    const { status, body } = await gdc.put({}, `${gdc.gen3}/_dry_run`);
    expect([status, body.success]).toEqual([200, false]);
    expect(
      (await gdc.post(`${gdc.gdc}/transactions/${body.transaction_id}/commit`)).body.message,
    ).toContain('FAILED');
    expect((await gdc.put(gdc.aCase('C'), `${gdc.gdc}?async=yes`)).status).toBe(400);
  });

  test('the documents of a bulk request are one transaction', async () => {
    const documents = (parent) => [
      {
        name: 'samples.tsv',
        doc_format: 'TSV',
        doc: `type\tsubmitter_id\tcases.submitter_id\nsample\tS1\t${parent}`,
      },
      { name: 'case.json', doc_format: 'Json', doc: JSON.stringify(gdc.aCase('C1')) },
    ];
    expect((await gdc.post(`${gdc.gdc}/bulk`, documents('C2'))).body).toMatchObject({
      code: 400,
      document_error_count: 1,
      subtransactions: [
        { name: 'samples.tsv', response_json: { entities: [{ errors: [{ row: 2, column: 3 }] }] } },
        { name: 'case.json', response_json: { success: false, entities: [{ valid: true }] } },
      ],
    });
    const { transaction_id } = await ok(gdc.post(`${gdc.gdc}/bulk/_dry_run`, documents('C1')));
    const { body } = await gdc.post(`${gdc.gdc}/transactions/${transaction_id}/commit`);
    expect(body).toMatchObject({ code: 201, created_entity_count: 2, subtransactions: [{}, {}] });
    expect(
      (await gdc.post(`${gdc.gdc}/bulk`, [{ name: 'bad', doc_format: 'json', doc: '{' }])).body
        .message,
    ).toContain('document "bad"');
  });

  test('a large transaction spans chunks, and a small one that follows it cannot overtake', async () => {
    const samples = Array.from({ length: 5200 }, (_, index) =>
      entity('sample', `S${index}`, { cases: 'C1' }),
    );
    await ok(gdc.post(`${gdc.gdc}?async=true`, [...samples, gdc.aCase('C1', { label: 'first' })]));
    expect(await ok(gdc.put(gdc.aCase('C1', { label: 'second' })))).toMatchObject({
      updated_entity_count: 1,
    });
    expect((await ok(gdc.get(`${gdc.path}/commits`))).items).toMatchObject([
      { updated: 1 },
      { created: 5201 },
    ]);
  });

  test.each([0, 300])(
    'an Idempotency-Key gives the first reply again, with %i more cases',
    async (more) => {
      const cases = Array.from({ length: 1 + more }, (_, index) => gdc.aCase(`C${index}`));
      const send = () => ok(gdc.post(gdc.gdc, cases, { 'idempotency-key': 'once' }));
      expect(await send()).toEqual(await send());
      expect(await gdc.newestCommit()).toMatchObject({ number: 1 });
    },
  );

  test('an Idempotency-Key also holds for the commit of a dry run', async () => {
    const { transaction_id } = await ok(gdc.post(`${gdc.gdc}/_dry_run`, gdc.aCase('C1')));
    const commit = (key) =>
      gdc.post(`${gdc.gdc}/transactions/${transaction_id}/commit`, undefined, {
        'idempotency-key': key,
      });
    expect(await ok(commit('first'))).toEqual(await ok(commit('first')));
    expect((await commit('other')).body).toMatchObject({
      code: 400,
      transactional_errors: [{ message: expect.stringContaining('has committed it') }],
    });
  });

  test('a table of too many lines is refused before it is parsed', async () => {
    const reply = await gdc.send('PUT', gdc.gdc, `type${'\nx'.repeat(600_000)}`, {
      'content-type': 'text/tsv',
    });
    expect([reply.status, reply.body.message]).toEqual([413, expect.stringContaining('values')]);
  });

  test("each door refuses the other kind of dictionary's projects", async () => {
    const bank = await Tenant.create(admin);
    expect(
      await bank.send('PUT', `/v0/submission/${bank.projectId.replace('-', '/')}`, {}),
    ).toMatchObject({
      status: 400,
      body: { message: expect.stringContaining('biobank') },
    });
    expect(
      (await admin.send('DELETE', `/v0/submission/${bank.projectId.replace('-', '/')}`)).status,
    ).toBe(400);
    const replace = await gdc.post(`${gdc.path}/commits`, { mode: 'replace', allow_empty: true });
    expect(replace).toMatchObject({
      status: 409,
      body: { detail: expect.stringContaining(gdc.gdc) },
    });
  });
});
