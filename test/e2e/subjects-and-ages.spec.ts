import { writeFileSync } from 'node:fs';
import { CliUser } from '../support/cli.js';
import { ok, sharedAdmin } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { Tenant } from '../support/tenant.js';

let admin;

beforeAll(async () => {
  admin = await sharedAdmin();
});

describe('registered subjects', () => {
  test('a list binds every write, and names the cases that it leaves out', async () => {
    const tenant = await GdcTenant.create(admin, { role: 'steward' });
    const path = `${tenant.path}/subjects`;
    const [old, kept] = await tenant.write(tenant.aCase('OLD-9'), tenant.aCase('LUNG-001'));
    expect(await ok(tenant.get(path))).toEqual({
      enforced: false,
      total: 0,
      items: [],
      next: null,
    });
    expect((await tenant.send('PUT', path, { ids: ['X'] })).status).toBe(403);
    expect((await tenant.send('DELETE', path)).status).toBe(403);

    expect((await admin.send('PUT', path, '{"subjects": ["X"]}')).body.detail).toMatch(/^ids:/);

    const table = 'site,Subject ID\nA,LUNG-001\nB,LUNG-017\nB,LUNG-017\n';
    expect(await ok(admin.send('PUT', path, table, { 'content-type': 'text/csv' }))).toMatchObject({
      total: 2,
      unregistered: 1,
      unregistered_cases: [{ id: old, submitter_id: 'OLD-9' }],
    });
    expect(await tenant.all(`${path}?limit=1`)).toEqual([
      { submitter_id: 'LUNG-001' },
      { submitter_id: 'LUNG-017' },
    ]);

    const slip = tenant.aCase('lung-17');
    const header = ['type', 'submitter_id', 'projects.code'];
    for (const reply of [
      await tenant.put([slip]),
      await tenant.put([slip], `${tenant.gdc}/_dry_run`),
      await tenant.put([{ ...slip, id: kept }]),
      await tenant.putTable([header, ['case', 'lung-17', tenant.code]]),
    ]) {
      expect(reply.status).toBe(400);
      expect(reply.body.entities[0].errors).toMatchObject([
        { keys: ['submitter_id'], message: expect.stringMatching(/"lung-17".*"LUNG-017"/) },
      ]);
    }
    await tenant.write(tenant.aCase('LUNG-017'));

    await ok(tenant.post(`${tenant.path}/life/review`));
    const refused = await tenant.post(`${tenant.path}/life/submit`);
    expect([refused.status, JSON.stringify(refused.body)]).toEqual([
      409,
      expect.stringMatching(/not registered subjects: \\"OLD-9/),
    ]);
    await ok(tenant.post(`${tenant.path}/life/open`));
    await ok(tenant.remove([old]));

    const replaced = await ok(admin.send('PUT', path, ['LUNG-001', 'LUNG-002']));
    expect(replaced).toMatchObject({ total: 2, added: 1, removed: 1, unregistered: 1 });
    await ok(admin.post(`${path}/remove`, { ids: ['LUNG-001', 'LUNG-002'] }));
    expect((await tenant.put([tenant.aCase('LUNG-002')])).status).toBe(400);
    await ok(admin.send('DELETE', path));
    await tenant.write(tenant.aCase('ANY'));
  });

  test('the command keeps a list, and an upload is held to it', async () => {
    const { projectId, code } = await GdcTenant.create(admin);
    const user = new CliUser();
    try {
      user.env.ACCESSION_CREDENTIALS = user.path('admin.json');
      writeFileSync(user.path('admin.json'), process.env[`TEST_ADMIN_${globalThis.wayToRun}`]!);
      writeFileSync(user.path('ids.txt'), 'S-1\r\nS-2\r\n');
      writeFileSync(
        user.path('case.csv'),
        `submitter_id,projects.code\nS-1,${code}\nS-3,${code}\n`,
      );
      await user.json(`project subjects set ${projectId} ids.txt`);
      const upload = `submit case.csv -p ${projectId} --commit`;
      expect(await user.run(upload)).toMatchObject({
        exit: 1,
        stdout: expect.stringContaining('"S-3" is not a registered subject'),
      });
      await user.json(`project subjects add ${projectId} --id S-3`);
      expect((await user.run(`project subjects list ${projectId}`)).stdout).toBe('S-1\nS-2\nS-3\n');
    } finally {
      user.remove();
    }
  });

  test('a dictionary with no cases takes no list', async () => {
    const { path } = await Tenant.create(admin);
    expect((await admin.post(`${path}/subjects`, ['A'])).body.code).toBe('wrong_dictionary');
  });
});

test('a timeline over 90 is stored as sent, with a warning that counts what is stored', async () => {
  const tenant = await GdcTenant.create(admin);
  const warnings = async (...entities) =>
    (await ok(tenant.put(entities))).entities.map((each) =>
      each.warnings.map(({ message }) => message),
    );
  const born = (name, days) =>
    entity('demographic', `${name}-demo`, { cases: name }, { gender: 'female', ...days });
  const diagnosis = (name) =>
    entity('diagnosis', `${name}-dx`, { cases: name }, { primary_diagnosis: 'Adenocarcinoma' });

  expect(
    await warnings(
      tenant.aCase('OLD'),
      tenant.aCase('YOUNG'),
      born('OLD', { days_to_birth: -32142, days_to_death: 4748 }),
      born('YOUNG', { days_to_birth: -9000, days_to_death: 4748 }),
      diagnosis('YOUNG'),
    ),
  ).toEqual([[], [], [expect.stringContaining('Send 730 instead')], [], []]);
  expect((await tenant.stored('OLD-demo')).days_to_death).toBe(4748);
  expect(await warnings(born('OLD', { days_to_death: 730 }))).toEqual([[]]);

  const treatment = entity(
    'treatment',
    'tx',
    { diagnoses: 'YOUNG-dx' },
    { days_to_treatment: 900 },
  );
  expect(await warnings(treatment)).toEqual([[]]);
  expect(await warnings(born('YOUNG', { days_to_birth: -32000, days_to_death: 872 }))).toEqual([
    [expect.stringMatching(/stored treatment "tx", days_to_treatment is 900.*Send 872/)],
  ]);
  expect(await warnings(treatment)).toEqual([[expect.stringContaining('Send 872 instead')]]);
  const late = entity('treatment', 'tx-2', { diagnoses: 'OLD-dx' }, { days_to_treatment: 900 });
  expect(await warnings(diagnosis('OLD'), late)).toEqual([
    [],
    [expect.stringContaining('Send 730 instead')],
  ]);
});
