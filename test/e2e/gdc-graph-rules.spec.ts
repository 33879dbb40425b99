import { randomUUID } from 'node:crypto';
import { ok, sharedAdmin, unique } from '../support/client.js';
import { GdcTenant, entity, errorsIn } from '../support/gdc.js';
import { registerSmallGraph } from '../support/small-graph.js';

let admin, dictionaries, tenant;
const project = (dialect = 'gdc', more = {}) =>
  GdcTenant.create(admin, { dictionary: dictionaries[dialect], ...more });
const sample = (name, parent: string | string[] = 'C1', more = {}) =>
  entity('sample', name, { cases: parent }, more);
const demographic = (name, parent = 'C1') =>
  entity('demographic', name, { cases: parent }, { age: 40 });

beforeAll(async () => {
  admin = await sharedAdmin();
  dictionaries = {
    gdc: await registerSmallGraph(admin, 'gdc'),
    gen3: await registerSmallGraph(admin, 'gen3'),
  };
});
beforeEach(async () => (tenant = await project()));

describe('links', () => {
  test('lead to stored records and to any place in the transaction, and find their cases', async () => {
    const [first] = await tenant.write(
      tenant.aCase('C1'),
      sample('S1'),
      entity('analyte', 'N1', { samples: 'S1' }),
    );
    const { entities, cases_related_to_created_entities_count } = await ok(
      tenant.put([
        entity('aliquot', 'A1', { samples: ['S1', 'S2'] }),
        entity('aliquot', 'A2', { analytes: 'N1' }),
        sample('S2', 'C2'),
        tenant.aCase('C2'),
      ]),
    );
    expect(
      entities.map(({ related_cases }) => related_cases.map((each) => each.submitter_id)),
    ).toEqual([['C1', 'C2'], ['C1'], ['C2'], []]);
    expect([entities[1].related_cases[0].id, cases_related_to_created_entities_count]).toEqual([
      first,
      2,
    ]);
  });

  test('each broken rule is reported at once, and nothing is written', async () => {
    const [, , sampleId] = await tenant.write(
      tenant.aCase('C1'),
      tenant.aCase('C2'),
      sample('S1'),
      entity('analyte', 'N1', { samples: 'S1' }),
      entity('aliquot', 'A0', { samples: 'S1' }),
      demographic('D0'),
    );
    const cases = [
      [sample('missing', 'nobody'), 'INVALID_LINK cases'],
      [entity('sample', 'unlinked'), 'INVALID_LINK cases'],
      [sample('two', ['C1', 'C2']), 'INVALID_LINK cases'],
      [sample('wrong type', 'S1'), 'INVALID_LINK cases'],
      [sample('no key', 'C1', { cases: { label: 'x' } }), 'INVALID_LINK cases'],
      [sample('text', 'C1', { cases: 'C1' }), 'INVALID_VALUE cases'],
      [
        sample('two names', 'C1', { parent_samples: { id: sampleId, submitter_id: 'fine' } }),
        'INVALID_LINK parent_samples',
      ],
      [
        sample('own parent', 'C1', { parent_samples: { submitter_id: 'own parent' } }),
        'INVALID_LINK parent_samples',
      ],
      [sample('S1', 'C2'), 'INVALID_LINK cases'],
      [entity('aliquot', 'neither'), 'INVALID_LINK samples'],
      [entity('aliquot', 'both', { samples: 'S1', analytes: 'N1' }), 'INVALID_LINK samples'],
      [entity('aliquot', 'A0', { analytes: 'N1' }), 'INVALID_LINK samples'],
      [entity('reads', 'nested', { samples: 'S1', aliquots: 'A0' }), 'INVALID_LINK samples'],
      [demographic('second'), 'INVALID_LINK cases'],
      [demographic('first', 'C2')],
      [demographic('and another', 'C2'), 'INVALID_LINK cases'],
      [sample('fine')],
      [entity('reads', 'allowed', { cases: 'C1', samples: 'S1' })],
    ];
    const reply = await tenant.put(cases.map(([each]) => each));
    expect(errorsIn(reply)).toEqual(cases.map(([, ...errors]) => errors));
    expect(reply.body).toMatchObject({
      code: 400,
      entity_error_count: 15,
      created_entity_count: 0,
    });
    expect(await tenant.newestCommit()).toMatchObject({ number: 1 });
  });

  test("a record's schema and link faults come together, and do not spread to its children", async () => {
    const reply = await tenant.put([
      tenant.aCase('C1', { visits: -1, lable: 'x', projects: { code: 'OTHER' } }),
      sample('S1'),
    ]);
    expect(errorsIn(reply)).toEqual([
      ['INVALID_PROPERTY lable', 'ERROR visits', 'INVALID_LINK projects'],
      [],
    ]);
    expect(reply.body.entities.map(({ valid }) => valid)).toEqual([false, true]);
  });

  test('add up, and only a Gen3 dictionary lets null remove one', async () => {
    for (const dialect of ['gdc', 'gen3']) {
      const own = await project(dialect);
      const [, first, second] = await own.write(
        own.aCase('C1'),
        sample('S1'),
        sample('S2'),
        entity('sample', 'S3', { cases: 'C1', parent_samples: 'S1' }),
      );
      await own.write(entity('sample', 'S3', { parent_samples: 'S2' }));
      expect((await own.stored('S3')).parent_samples).toEqual([{ id: first }, { id: second }]);
      const { status } = await own.put(sample('S3', 'C1', { parent_samples: null }));
      expect([status, 'parent_samples' in (await own.stored('S3'))]).toEqual(
        dialect === 'gen3' ? [200, false] : [400, true],
      );
      expect((await own.put(sample('S3', 'C1', { cases: null }))).status).toBe(400);
    }
  });
});

describe('identity', () => {
  test('a submitter_id is unique across types under the GDC, and within one under Gen3', async () => {
    for (const [dialect, errors] of [
      ['gdc', ['NOT_UNIQUE submitter_id']],
      ['gen3', []],
    ] as const) {
      const own = await project(dialect);
      expect(
        errorsIn(await own.put([own.aCase('X'), sample('X', 'X')], `${own.gdc}/_dry_run`)),
      ).toEqual([[], errors]);
      await own.write(own.aCase('X'));
      expect(errorsIn(await own.put(sample('X', 'X')))).toEqual([errors]);
    }
  });

  test('ids and keys cannot be taken from another record', async () => {
    const [first] = await tenant.write(tenant.aCase('C1'), tenant.aCase('C2'));
    const twice = randomUUID();
    const reply = await tenant.put([
      tenant.aCase('C2', { id: first }),
      sample('S1', 'C1', { id: first }),
      tenant.aCase('C3', { id: twice }),
      tenant.aCase('C4', { id: twice.toUpperCase() }),
      tenant.aCase('C3'),
      tenant.aCase('C5', { id: '12' }),
      entity('reads', 'R1', { cases: 'C1' }, { id: randomUUID() }),
      tenant.aCase('C6', { project_id: 'OTHER-ONE' }),
    ]);
    expect(errorsIn(reply).map(([error]) => error)).toEqual([
      'NOT_UNIQUE submitter_id',
      'NOT_UNIQUE id',
      undefined,
      'NOT_UNIQUE id',
      'NOT_UNIQUE submitter_id',
      'INVALID_VALUE id',
      'INVALID_VALUE id',
      'INVALID_PERMISSIONS project_id',
    ]);
  });

  test('a key of two properties stays unique when an update gives only one of them', async () => {
    const [first, , third] = await tenant.write(
      ...['a', 'b', 'c'].map((site) => ({ type: 'visit', site, day: 1 })),
    );
    const move = (id, site) => ({ type: 'visit', id, site });
    expect(errorsIn(await tenant.put(move(first, 'b')))).toEqual([['NOT_UNIQUE site']]);
    expect(errorsIn(await tenant.put([move(first, 'd'), move(third, 'd')]))).toEqual([
      [],
      ['NOT_UNIQUE site'],
    ]);
    await tenant.write(move(first, 'd'));
    expect(await tenant.write({ type: 'visit', site: 'd', day: 1 })).toEqual([first]);
  });

  test('a long key is found again, up to a limit', async () => {
    const names = ['a', 'b'].map((end) => `${unique().repeat(90)}"\\é${end}`);
    const ids = await tenant.write(...names.map((name) => tenant.aCase(name)));
    const { entities } = await ok(tenant.put(sample('S1', names[1])));
    expect(entities[0].related_cases).toMatchObject([{ id: ids[1] }]);
    expect(errorsIn(await tenant.put(tenant.aCase('x'.repeat(1001))))).toEqual([
      ['ERROR submitter_id'],
    ]);
  });

  test('a record is renamed by its id, which frees the old name', async () => {
    const [id] = await tenant.write(tenant.aCase('old'));
    await tenant.write(tenant.aCase('new', { id }));
    const [renamed, other] = await tenant.write(tenant.aCase('new'), tenant.aCase('old'));
    expect([renamed === id, other === id]).toEqual([true, false]);
  });

  test("another project's ids and codes reveal nothing, and cannot be reached", async () => {
    const twin = await project('gdc', { program: unique('P'), code: tenant.code });
    const [theirs] = await twin.write(twin.aCase('C1'));
    const answers = async (id) => {
      const replies = [
        await tenant.put(sample('S', 'C1', { cases: { id } })),
        await tenant.remove([id]),
      ];
      return JSON.stringify(replies.map(({ body }) => body.entities)).replaceAll(id, 'ID');
    };
    expect(await answers(theirs)).toBe(await answers(randomUUID()));

    expect(await tenant.write(tenant.aCase('mine', { id: theirs }))).toEqual([theirs]);
    expect(
      errorsIn(
        await tenant.put(sample('S', 'C1', { cases: { id: theirs, project_id: twin.projectId } })),
      ),
    ).toEqual([['INVALID_LINK cases']]);
    await ok(tenant.remove([theirs]));
    expect(await twin.records()).toMatchObject([{ submitter_id: 'C1' }]);

    const { transaction_id } = await ok(twin.put(twin.aCase('C2'), `${twin.gdc}/_dry_run`));
    for (const action of ['commit', 'close'])
      expect(
        (await tenant.post(`${tenant.gdc}/transactions/${transaction_id}/${action}`)).status,
      ).toBe(404);
  });

  test('a type that is not submittable needs a steward, and a project is no entity', async () => {
    const center = { type: 'center', code: 'X1' };
    expect(errorsIn(await tenant.put([center, { type: 'project', code: 'NEW' }]))).toEqual([
      ['INVALID_TYPE type'],
      ['INVALID_TYPE type'],
    ]);
    expect(await ok(admin.send('PUT', tenant.gdc, center))).toMatchObject({
      entities: [{ unique_keys: [{ code: 'X1' }] }],
    });
  });
});

describe('races', () => {
  // One goes through the queue for each that does not, so both ways contend for the ledger.
  const padding = (name) =>
    Array.from({ length: 201 }, (_, index) => tenant.aCase(`${name}-${index}`));

  test('of many that would each be the only child, one is', async () => {
    await tenant.write(tenant.aCase('C1'));
    const replies = await Promise.all(
      Array.from({ length: 8 }, (_, index) =>
        tenant.post(tenant.gdc, [demographic(`D${index}`), ...(index % 2 ? padding(index) : [])]),
      ),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([201, ...Array(7).fill(400)]);
    expect(await tenant.records('type=demographic')).toHaveLength(1);
  });

  test('a parent is not deleted while a child is added', async () => {
    const names = ['C0', 'C1', 'C2', 'C3'];
    const ids = await tenant.write(...names.map((name) => tenant.aCase(name)));
    await Promise.all(
      names.map(async (name, index) => {
        const replies = await Promise.all([
          tenant.put(sample(`S-${name}`, name)),
          tenant.remove([ids[index]]),
        ]);
        expect(replies.map(({ status }) => status).sort()).toEqual([200, 400]);
      }),
    );
  });

  test('a dry run is checked afresh, stays open when that fails, and commits once', async () => {
    const { transaction_id } = await ok(tenant.post(`${tenant.gdc}/_dry_run`, tenant.aCase('C1')));
    const commit = () => tenant.post(`${tenant.gdc}/transactions/${transaction_id}/commit`);
    const ids = await tenant.write(tenant.aCase('C1'));
    expect(errorsIn(await commit())).toEqual([['NOT_UNIQUE id']]);
    await ok(tenant.remove(ids));
    expect((await commit()).status).toBe(201);

    const repeatable = await ok(tenant.put(tenant.aCase('C2'), `${tenant.gdc}/_dry_run`));
    const replies = await Promise.all(
      [1, 2, 3].map(() =>
        tenant.post(`${tenant.gdc}/transactions/${repeatable.transaction_id}/commit`),
      ),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 400, 400]);
  });
});

describe('deleting', () => {
  test('lists all that needs a record, children first, and the list can be deleted with it', async () => {
    const [caseId, , s1, n1, a1, , pooled] = await tenant.write(
      tenant.aCase('C1'),
      tenant.aCase('C2'),
      sample('S1'),
      entity('analyte', 'N1', { samples: 'S1' }),
      entity('aliquot', 'A1', { analytes: 'N1' }),
      sample('S2', 'C2'),
      entity('aliquot', 'pooled', { samples: ['S1', 'S2'] }),
    );
    const blocked = await tenant.remove([caseId]);
    expect(blocked.body).toMatchObject({
      code: 400,
      deleted_entity_count: 0,
      dependent_ids: [a1, n1, s1].join(),
    });
    expect(blocked.body.entities[0].errors).toMatchObject([
      { type: 'INVALID_LINK', dependents: [{ id: a1, type: 'aliquot' }, { id: n1 }, { id: s1 }] },
    ]);

    const all = [caseId, a1, n1, s1];
    const dryRun = await ok(tenant.send('DELETE', `${tenant.gdc}/entities/_dry_run/${all.join()}`));
    expect(await tenant.records()).toHaveLength(7);
    const done = await ok(
      tenant.post(`${tenant.gdc}/transactions/${dryRun.transaction_id}/commit`),
    );
    expect(done).toMatchObject({ deleted_entity_count: 4 });
    expect(done.entities[3]).toMatchObject({
      related_cases: [{ id: caseId }],
      warnings: [{ message: expect.stringContaining('optional link') }],
    });
    expect((await tenant.stored('pooled')).samples).toHaveLength(1);
    expect(await tenant.newestCommit()).toMatchObject({ deleted: 4, updated: 1 });
    await ok(tenant.remove([pooled]));
    await ok(tenant.post(tenant.gdc, [tenant.aCase('C1'), demographic('D')]));
  });

  test('takes hundreds of ids, and fails whole for one that is unknown', async () => {
    const ids = await tenant.write(
      ...Array.from({ length: 250 }, (_, index) => tenant.aCase(`C${index}`)),
    );
    expect(errorsIn(await tenant.remove([ids[0], randomUUID(), 'nonsense']))).toEqual([
      [],
      ['NOT_FOUND id'],
      ['INVALID_VALUE id'],
    ]);
    expect(await ok(tenant.remove(ids))).toMatchObject({ deleted_entity_count: 250 });
  });

  test("cannot clear what a type's rule needs, nor a steward's record", async () => {
    expect(errorsIn(await tenant.put({ type: 'visit', id: randomUUID(), day: 1 }))).toEqual([
      ['MISSING_PROPERTY site'],
    ]);
    const ids = await tenant.write({ type: 'visit', site: 'a', day: 1 });
    expect(errorsIn(await tenant.remove(ids, '?fields=site'))).toEqual([['MISSING_PROPERTY site']]);
    const { entities } = await ok(admin.send('PUT', tenant.gdc, { type: 'center', code: 'X1' }));
    expect(errorsIn(await tenant.remove([entities[0].id]))).toEqual([['INVALID_TYPE type']]);
  });

  test('with fields clears optional properties', async () => {
    const ids = await tenant.write(tenant.aCase('C1', { label: 'x', visits: 2 }));
    expect(errorsIn(await tenant.remove(ids, '?fields=label,submitter_id,nothing'))).toEqual([
      ['INVALID_PROPERTY submitter_id', 'INVALID_PROPERTY nothing'],
    ]);
    expect((await tenant.remove(ids, '?fields=')).status).toBe(400);
    expect(await ok(tenant.remove(ids, '?fields=label'))).toMatchObject({
      updated_entity_count: 1,
    });
    const stored = await tenant.stored('C1');
    expect([stored.label, stored.visits]).toEqual([undefined, 2]);
  });
});
