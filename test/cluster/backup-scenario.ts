import { Client, eventually, ok } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { diagnosis, remove, sample, samples, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

// A message of each kind, and how its key names the project.
const STEPS = {
  'chunks.v1': (id) => `submissions/${id}/`,
  validated: (id) => `submissions/${id}/`,
  'chunk-results': (id) => `submissions/${id}/`,
  changesets: (id) => `${id}$`,
  'changeset-results': (id) => `${id}$`,
};

/** The same client, signed in with its old secret at another site. */
export async function signInAt(url, tenant) {
  const { authorization } = await Client.signIn({ ...tenant.credentials, url });
  const { id, projectId, credentials } = tenant;
  return Object.assign(new Tenant(url, authorization), { id, projectId, credentials });
}

/** Three commits, and then a submission with findings that stays open. */
export async function projectWithHistory(admin) {
  const bank = await Tenant.create(admin, { role: 'steward' });
  const first = samples('S', 12);
  const diagnoses = first.map((each) => diagnosis(each.individualReferenceId));
  await bank.load(submit(first, diagnoses, sample('tab\t "quote" \\N 😀')));
  await bank.load(submit(samples('S', 6, { sex: 'Male' })));
  await bank.load(remove(sample('S11')));
  await bank.stage(submit(sample('open'), sample('wrong', { sex: '?' })));
  await eventually(async () => {
    const events = await bank.all(`${bank.path}/audit?action=submission.received`);
    expect(events).toHaveLength(4);
  });
  return bank;
}

/** All that such a project shows its client. */
export async function viewOf(bank) {
  const list = (path) => bank.all(`${bank.path}/${path}`);
  return {
    records: await Promise.all([1, 2, 3].map((commit) => list(`records?as_of=${commit}`))),
    commits: await list('commits'),
    submissions: await list('submissions'),
    changesets: await list('changesets'),
    findings: await list('submissions/4/findings'),
    collections: (await bank.collections()).items,
    audit: await list('audit?action=submission.received'),
    feed: (await ok(bank.get('/api/v1/commit-feed'))).items,
  };
}

/** Linked records, and a dry run that is still open. */
export async function graphProject(admin) {
  const tenant = await GdcTenant.create(admin);
  await tenant.write(
    tenant.aCase('C1'),
    entity('sample', 'S1', { cases: 'C1' }, { sample_type: 'Primary Tumor' }),
  );
  const dryRun = await ok(
    tenant.post(`${tenant.gdc}/_dry_run`, entity('aliquot', 'A1', { samples: 'S1' })),
  );
  return Object.assign(tenant, { dryRun: dryRun.transaction_id });
}

/** The commit waits its turn behind the transaction that `projectsWithPendingWork` left. */
export async function expectGraphProject(url, old) {
  const tenant = await signInAt(url, old);
  const { entities } = await ok(tenant.post(`${old.gdc}/transactions/${old.dryRun}/commit`));
  expect(entities).toMatchObject([{ related_cases: [{ submitter_id: 'C1' }] }]);
  const query = '{ _case_count transaction_log { state } }';
  expect((await ok(tenant.post('/v0/submission/graphql', { query }))).data).toEqual({
    _case_count: 2,
    transaction_log: Array(4).fill({ state: 'SUCCEEDED' }),
  });
}

/** A project for each step of the pipeline, with a commit whose message is in the broker there. */
export async function projectsWithPendingWork(admin, transport, graph) {
  const banks: Tenant[] = [];
  const patterns: string[] = [];
  for (const [channel, key] of Object.entries(STEPS)) {
    banks.push(await Tenant.create(admin));
    patterns.push(`\\.${channel}\\S* ${key(banks.at(-1)!.id)}`);
  }
  patterns.push(`\\.changesets\\S* ${graph.id}$`);
  transport.hold(patterns.join('|'));
  await ok(graph.post(`${graph.gdc}?async=true`, graph.aCase('C2')));
  for (const bank of banks) {
    await ok(bank.post(`/submit/${bank.id}`, submit(samples('P', 2))));
    await ok(bank.post(`${bank.path}/commits`, { mode: 'update' }));
  }
  await eventually(() => {
    const seen = transport.seen.map(({ channel, key }) => `${channel} ${key}`).join('\n');
    for (const pattern of patterns) expect(seen).toMatch(new RegExp(pattern, 'm'));
  });
  return banks;
}

/** Submits and commits without a pause. Submission n holds the one sample `T<n>`. */
export function keepBusy(bank) {
  let stopped = false;
  const traffic = { bank, acknowledged: 0, stop: () => ((stopped = true), running) };
  const running = (async () => {
    while (!stopped) {
      await ok(bank.post(`/submit/${bank.id}`, submit(sample(`T${traffic.acknowledged + 1}`))));
      const wait = ++traffic.acknowledged % 3 ? 0 : 60;
      await ok(bank.post(`${bank.path}/commits?wait=${wait}`, { mode: 'update' }));
    }
  })();
  return traffic;
}
