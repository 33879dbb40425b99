import { setTimeout } from 'node:timers/promises';
import { TestCluster } from '#cluster';
import { ObjectStoreSettings, loadSettings, openObjectStore } from '#platform';
import { Client, eventually, ok } from '../../support/client.js';
import { SEED } from '../../support/seed.js';
import { Tenant } from '../../support/tenant.js';
import { BusyTenant, stateOf } from './busy-tenant.js';
import { schedule } from './faults.js';
import { HANG_SECONDS, PatientClient } from './patient-client.js';
import { Random } from './random.js';
import { indexNow, Watcher, countsOf, fingerprint, rows } from './watchers.js';

const FAULT_COUNT = Number(process.env.TEST_FAULTS ?? 60);
const TENANTS = 4;
const LONGEST_RUN_MS = (600 + FAULT_COUNT * 60) * 1000;
const SETTINGS = { ACCESSION_CHUNK_OPERATIONS: '250', ACCESSION_REQUESTS_PER_SECOND: '100000' };

const say = (line) => process.stderr.write(`${line}\n`);

describe.each([1, 2])(`${FAULT_COUNT} faults, seed ${SEED}, replicas: %i`, (replicas) => {
  let cluster: TestCluster, admin: PatientClient, watcher: Watcher;
  const tenants: BusyTenant[] = [];
  const commits = () => tenants.reduce((sum, { states }) => sum + states.length - 1, 0);

  /** One fault in four strikes while the one before is still being mended. */
  async function injectFaults(failed: AbortSignal) {
    const random = new Random(`${SEED} faults`);
    const faults = schedule(FAULT_COUNT, random, replicas > 1);
    for (let done = 0; done < faults.length && !failed.aborted;) {
      const [first, next] = faults.slice(done);
      const overlap = random.below(4) === 0 && next && next.target !== first.target;
      const struck =
        overlap && !/mid-commit/.test(first.name + next.name) ? [first, next] : [first];
      const start = Date.now();
      await Promise.all(
        struck.map(async (fault, index) => {
          await setTimeout(random.below(1500));
          await fault.inject(cluster, new Random(`${SEED} ${done + index}`));
        }),
      );
      const before = commits();
      await eventually(
        () => failed.aborted || expect(commits()).toBeGreaterThan(before + 1),
        HANG_SECONDS,
      );
      done += struck.length;
      const seconds = Math.round((Date.now() - start) / 1000);
      say(
        `${done}: ${struck.map(({ name }) => name).join(' + ')}; committing again after ${seconds} s`,
      );
    }
  }

  beforeAll(async () => {
    cluster = await TestCluster.start(replicas, SETTINGS);
    const { url, authorization } = await Client.signIn(cluster.site.admin);
    admin = new PatientClient(url, authorization);
    for (let index = 0; index < TENANTS; index++) {
      const tenant = await Tenant.create(admin);
      const client = new PatientClient(url, tenant.authorization);
      tenants.push(new BusyTenant(tenant.id, client, new Random(`${SEED} tenant ${index}`)));
    }
    watcher = new Watcher(cluster, admin);

    const end = new AbortController();
    const repeat = async (work, pause) => {
      for (let turn = 0; !end.signal.aborted; await setTimeout(pause)) await work(turn++);
    };
    const outcomes = await Promise.allSettled(
      [
        injectFaults(end.signal),
        ...tenants.map((tenant) => repeat(() => tenant.round(), 200)),
        repeat(() => watcher.lookAtLedger(), 300),
        repeat((turn) => watcher.lookAtIndex(tenants[turn % TENANTS]), 300),
        repeat((turn) => watcher.readRecords(tenants[turn % TENANTS]), 1000),
        repeat(() => watcher.followFeed(), 300),
      ].map((work) => work.finally(() => end.abort())),
    );
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failure) say(cluster.output().slice(-20_000));
    if (failure) throw failure.reason;
    const operations = tenants.reduce((sum, tenant) => sum + tenant.operations, 0);
    say(`${operations} operations in ${commits()} commits were acknowledged.`);
  }, LONGEST_RUN_MS);
  afterAll(() => cluster?.stop());

  test('every acknowledged submission was processed once, and none hangs', async () => {
    for (const { path, submissions } of tenants)
      expect((await admin.all(`${path}/submissions`)).reverse()).toMatchObject(submissions);
    expect(await admin.all('/api/v1/dead-letters')).toEqual([]);
  });

  test('every commit did exactly what its operations ask, once', async () => {
    for (const tenant of tenants) {
      const { total } = await ok(admin.get(`${tenant.path}/commits`));
      expect(total).toBe(tenant.states.length - 1);
      for (let commit = 1; commit <= total; commit++) {
        const changes = await admin.all(`${tenant.path}/commits/${commit}/changes?limit=1000`);
        const seen = [...stateOf(changes)].map(
          ([barcode, age], index) => [barcode, `${changes[index].change} ${age}`] as const,
        );
        expect(fingerprint(seen)).toBe(fingerprint(tenant.changesOf(commit)));
      }
      const records = await admin.all(`${tenant.path}/records?limit=1000`);
      expect(fingerprint(stateOf(records))).toBe(fingerprint(tenant.states.at(-1)));
    }
  }, 600_000);

  test('no commit was ever half visible, in the ledger, the index or the API', () => {
    expect(Math.min(watcher.counts.length, watcher.reads.length)).toBeGreaterThan(0);
    for (const { project, commit, ...counts } of watcher.counts)
      expect(counts).toEqual(countsOf(tenants.find(({ id }) => id === project)!.states[commit]));
    const whole = new Map(tenants.map((each) => [each, new Set(each.states.map(fingerprint))]));
    expect(watcher.reads.filter(({ tenant, seen }) => !whole.get(tenant)!.has(seen))).toEqual([]);
  });

  test('search ends equal to the ledger, and to an index built from nothing', async () => {
    const expected = tenants.map(({ id, states }) => ({
      project: id,
      commit: states.length - 1,
      ...countsOf(states.at(-1)),
    }));
    const counts = () => Promise.all(tenants.map((tenant) => indexNow(admin, tenant)));
    await eventually(async () => expect(await counts()).toEqual(expected));

    const published = () => ok(admin.get('/api/v1/collections?limit=100'));
    const followed = await published();
    await ok(admin.post('/api/v1/index/rebuild'));
    await eventually(async () => expect((await ok(admin.get('/api/v1/index'))).rebuilding).toBe(0));
    expect([await counts(), await published()]).toEqual([expected, followed]);
  });

  test('the commit feed gave each commit once and in order', async () => {
    while (await watcher.followFeed());
    for (const { id, states } of tenants) {
      const numbers = watcher.feed
        .filter(({ project }) => project === id)
        .map((each) => each.number);
      expect(numbers).toEqual(states.slice(1).map((_, index) => index + 1));
    }
  });

  test('the audit log has each submission once', async () => {
    for (const { path, submissions } of tenants) {
      await eventually(async () => {
        const { total } = await ok(admin.get(`${path}/audit?action=submission.received`));
        expect(total).toBe(submissions.length);
      });
    }
  });

  test('no chunk of a closed submission is left', async () => {
    // A new replica sweeps as it starts.
    await cluster.services.intake.add();
    const closed = (await rows(cluster, 'intake', 'SELECT folder FROM submissions')).map(
      ({ folder }) => folder,
    );
    const store = await openObjectStore(
      loadSettings(ObjectStoreSettings, cluster.site.environments.intake),
    );
    await eventually(async () => {
      const keys = (await Array.fromAsync(store.list('submissions'))).map(({ key }) => key);
      expect(keys.filter((key) => closed.some((folder) => key.startsWith(folder)))).toEqual([]);
    });
  });

  test('no service crashed of its own accord or answered 500', () => {
    expect(Object.values(cluster.services).flatMap(({ crashes }) => crashes)).toEqual([]);
    const lines = cluster.output().split('\n');
    expect(lines.filter((line) => line.includes('"context":"Http"'))).toEqual([]);
  });
});
