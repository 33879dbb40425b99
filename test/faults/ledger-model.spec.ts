import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { eventually, ok } from '../support/client.js';
import { startInProcess } from '../support/in-process-site.js';
import { sample } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';
import { LedgerModel } from './ledger-model.js';
import { UnrulyTransport } from '../support/unruly-transport.js';

const MATERIALS = ['DNA', 'RNA', 'Serum'];
const MINIMUM_DONORS = 2;
const donorOf = (key) => key >> 1;

const step = fc.record({
  op: fc.constantFrom('put', 'put', 'put', 'delete'),
  key: fc.nat(13),
  material: fc.constantFrom(...MATERIALS, ...MATERIALS, undefined),
  upperCase: fc.boolean(),
});
const steps = (maxLength) =>
  fc.uniqueArray(step, { selector: ({ key }) => key, minLength: 1, maxLength, size: 'max' });
const action = fc.oneof(
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('submit'), steps: steps(12) }) },
  // Small beside the project, so that commits also take the path that looks records up.
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('submit'), steps: steps(1) }) },
  { weight: 3, arbitrary: fc.constant({ kind: 'update' }) },
  { weight: 1, arbitrary: fc.constant({ kind: 'replace' }) },
  { weight: 1, arbitrary: fc.constant({ kind: 'reject' }) },
);
const history = fc.array(action, { minLength: 4, maxLength: 16, size: 'max' });
const deliveryPlan = fc.array(
  fc.array(fc.constantFrom(0, 0, 5, 30, 120), { minLength: 1, maxLength: 3 }),
  { minLength: 5, maxLength: 13 },
);

const transport = new UnrulyTransport();
let site;
beforeAll(async () => {
  site = await startInProcess(
    { ACCESSION_CHUNK_OPERATIONS: '4', ACCESSION_MINIMUM_DONORS: String(MINIMUM_DONORS) },
    transport,
  );
});
afterAll(() => site.stop());

/** Never waits for the pipeline: every request races with the work of those before it. */
async function play(tenant, actions) {
  const model = new LedgerModel();
  for (const { kind, steps } of actions) {
    if (kind === 'submit') {
      const samples = steps.map(({ op, key, material, upperCase }) => ({
        op: op === 'put' ? 'Submit' : 'Delete',
        sample: sample(`${op === 'delete' && upperCase ? 'K' : 'k'}${key}`, {
          individualReferenceId: `d${donorOf(key)}`,
          materialType: material ?? 'unknown',
        }),
      }));
      await ok(tenant.post(`/submit/${tenant.id}`, { samples }));
      model.submit(steps);
    } else if (kind === 'reject') {
      await ok(tenant.post(`/${tenant.id}/reject`));
      model.reject();
    } else {
      await ok(
        tenant.post(`${tenant.path}/commits`, { mode: kind, allow_empty: !model.hasStagedRecord }),
      );
      model.commit(kind);
    }
  }
  return model;
}

async function expectSame(tenant, model) {
  await eventually(async () => {
    const submissions = (await tenant.all(`${tenant.path}/submissions`)).reverse();
    expect(submissions).toMatchObject(
      model.submissions.map(({ steps, state }) => ({
        state,
        processed: steps.length,
        errors: steps.filter(({ op, material }) => op === 'put' && !material).length,
      })),
    );
    expect(
      (await tenant.all(`${tenant.path}/changesets`)).filter(({ status }) => status === 'pending'),
    ).toEqual([]);
  }, 30);
  await transport.settled();

  expect((await tenant.all(`${tenant.path}/commits`)).reverse()).toMatchObject(
    model.commits.map(({ counts }) => counts),
  );
  for (const [index, { live }] of model.commits.entries()) {
    const { total, items } = await ok(tenant.get(`${tenant.path}/records?as_of=${index + 1}`));
    const stored = items.map(
      ({ properties }) => `${properties.barcode} ${properties.material_type}`,
    );
    expect([total, stored.sort()]).toEqual([
      live.size,
      [...live].map(([key, material]) => `k${key} ${material}`).sort(),
    ]);
  }

  await ok(tenant.get(`${tenant.path}/index?commit=${model.commits.length}&wait=30`));
  const donorsOf = (wanted?) =>
    new Set(
      [...model.live]
        .filter(([, material]) => !wanted || material === wanted)
        .map(([key]) => donorOf(key)),
    ).size;
  const { total, facets } = await tenant.collections();
  expect(total).toBe(donorsOf() >= MINIMUM_DONORS ? 1 : 0);
  expect(facets.material_type.map(({ value }) => value)).toEqual(
    MATERIALS.filter((each) => donorsOf(each) >= MINIMUM_DONORS),
  );
  const { items } = await ok(tenant.get(`${tenant.path}/collections`));
  expect(items).toMatchObject(
    model.live.size > 0 ? [{ donors: donorsOf(), samples: model.live.size }] : [],
  );

  const stillOpen = model.submissions.filter(({ state }) => state === 'open').length;
  if (model.submissions.length > 0) {
    await eventually(
      () =>
        expect(readdirSync(site.folder.pathOf(`objects/submissions/${tenant.id}`))).toHaveLength(
          stillOpen,
        ),
      10,
    );
  }
}

test('random histories of two tenants match the model, with messages duplicated and delayed', async () => {
  await fc.assert(
    fc.asyncProperty(history, history, deliveryPlan, async (first, second, plan) => {
      transport.plan = plan;
      const tenants = [await Tenant.create(site.admin), await Tenant.create(site.admin)];
      const models = await Promise.all([play(tenants[0], first), play(tenants[1], second)]);
      await Promise.all(tenants.map((tenant, index) => expectSame(tenant, models[index])));
      expect(transport.failures).toEqual([]);
      expect(await site.sql('intake', 'SELECT letter FROM dead_letters')).toEqual([]);
    }),
    { numRuns: 15, endOnFailure: true },
  );
});
