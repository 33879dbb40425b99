import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { freePort } from '#apps/launcher';
import { envelope, topics } from '#contracts';
import { eventually, ok } from '../support/client.js';
import { startInProcess } from '../support/in-process-site.js';
import { scrape } from '../support/metrics.js';
import { sample, samples, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';
import { UnrulyTransport } from '../support/unruly-transport.js';

const transport = new UnrulyTransport();
let site, admin, bank, metricsPort;
beforeAll(async () => {
  metricsPort = await freePort();
  const settings = {
    ACCESSION_CHUNK_OPERATIONS: '2',
    ACCESSION_MESSAGE_ATTEMPTS: '1',
    ACCESSION_RESEND_AFTER_SECONDS: '3',
    ACCESSION_ACCESS_CACHE_SECONDS: '1',
    ACCESSION_MAX_PROJECT_BACKLOG: '10',
    ACCESSION_MAX_BACKLOG: '16',
    ACCESSION_METRICS_PORT: String(metricsPort),
    ACCESSION_LOG_LEVEL: 'fatal',
  };
  site = await startInProcess(settings, transport);
  admin = site.admin;
});
afterAll(() => site.stop());
beforeEach(async () => (bank = await Tenant.create(admin)));

const projectFolder = () => site.folder.pathOf(`objects/submissions/${bank.id}`);
const objectPath = (name) => join(projectFolder(), readdirSync(projectFolder())[0], name);
const submission = () => ok(bank.get(`${bank.path}/submissions/1?wait=60`));
const metric = async (name) => (await scrape(metricsPort))(name);

/** Takes an object away, and returns what puts it back. */
function hide(name) {
  const path = objectPath(name);
  renameSync(path, `${path}.away`);
  return () => renameSync(`${path}.away`, path);
}

const letter = () =>
  eventually(async () => {
    const all = await admin.all('/api/v1/dead-letters');
    const [newest] = all.filter(({ project }) => project === bank.id);
    expect(newest).toBeDefined();
    return { ...newest, path: `/api/v1/dead-letters/${newest.id}` };
  });

/** Holds a transaction open as a service's role, until the returned function ends it. */
async function inTransaction(service, statement) {
  const postgres = new pg.Client(site.environments[service].ACCESSION_DATABASE_URL);
  await postgres.connect();
  await postgres.query(`BEGIN; ${statement}`);
  return () => postgres.end();
}

describe('dead letters', () => {
  /** Submits three samples, and returns what mends the chunk that holds the first two. */
  async function loseAChunk() {
    const release = transport.hold('chunks.v1');
    await ok(
      bank.post(`/submit/${bank.id}`, submit(sample('A'), sample('B', { sex: '?' }), sample('C'))),
    );
    const path = objectPath('0.operations');
    const whole = readFileSync(path);
    writeFileSync(path, 'damaged');
    release();
    expect(await submission()).toMatchObject({ processing: 'failed', passed: 1 });
    return () => writeFileSync(path, whole);
  }

  test('a retry takes the failure back, whatever copies of it arrive later', async () => {
    const mend = await loseAChunk();
    const first = await letter();
    expect(first).toMatchObject({
      status: 'waiting',
      topic: 'accession.chunks.v1',
      consumer: 'validation',
      message: { submission: 1, chunk: 0 },
    });
    expect(await metric('accession_dead_letters')).toBeGreaterThan(0);

    await ok(admin.post(`${first.path}/retry`));
    expect(await submission()).toMatchObject({ processing: 'failed', errors: 1 });
    expect((await admin.post(`${first.path}/retry`)).body.code).toBe('already_settled');
    const second = await letter();

    mend();
    await transport.settled();
    const copies = transport.seen.filter(({ channel }) => /dead-letters|results/.test(channel));
    const release = transport.hold('chunks.v1');
    expect(await ok(admin.post(`${second.path}/retry`))).toMatchObject({ status: 'retried' });
    await transport.publish(copies);
    await transport.settled('not held');
    release();

    expect(await submission()).toMatchObject({ processing: 'done', passed: 2, errors: 1 });
    expect(await bank.all(`${bank.path}/submissions/1/findings`)).toMatchObject([
      { code: 'unknown_code' },
    ]);
    await bank.commit('replace');
    expect(await bank.barcodes()).toEqual(['A', 'C']);
    const retried = await admin.all('/api/v1/dead-letters?status=retried');
    expect(retried.map(({ id }) => id)).toEqual([second.id, first.id]);
  });

  test('a chunk is not retried once its submission is committed, and can be dismissed', async () => {
    await loseAChunk();
    await bank.commit();
    const { path } = await letter();
    expect(await admin.post(`${path}/retry`)).toMatchObject({
      status: 409,
      body: { code: 'cannot_retry', detail: expect.stringContaining('must send it again') },
    });
    expect(await ok(admin.post(`${path}/dismiss`))).toMatchObject({ status: 'dismissed' });
    expect((await admin.post('/api/v1/dead-letters/99999/retry')).status).toBe(404);
  });

  async function failACommit() {
    await bank.stage(submit(sample('A')));
    const putBack = hide('0.records');
    const { status } = await ok(bank.post(`${bank.path}/commits?wait=60`, { mode: 'replace' }));
    expect(status).toBe('failed');
    putBack();
    return letter();
  }

  test('a retried commit covers what it did, and nothing submitted since', async () => {
    const { path } = await failACommit();
    await bank.stage(submit(sample('B')));
    await ok(admin.post(`${path}/retry`));
    await eventually(async () => expect(await bank.barcodes()).toEqual(['A']));
    await bank.commit();
    expect(await bank.barcodes()).toEqual(['A', 'B']);
  });

  test('a commit is not retried over a later one', async () => {
    const { path } = await failACommit();
    await bank.load(submit(sample('B')));
    expect((await admin.post(`${path}/retry`)).body.code).toBe('cannot_retry');
    expect(await bank.barcodes()).toEqual(['A', 'B']);
  });

  test('a retry brings back findings that could not be read', async () => {
    const release = transport.hold('chunk-results');
    await ok(bank.post(`/submit/${bank.id}`, submit(samples('S', 2, { sex: '?' }))));
    const putBack = await eventually(() => hide('0.findings'));
    release();
    expect(await submission()).toMatchObject({ errors: 1 });
    putBack();
    await ok(admin.post(`${(await letter()).path}/retry`));
    expect(await submission()).toMatchObject({ errors: 2 });
    expect(await bank.all(`${bank.path}/submissions/1/findings`)).toHaveLength(2);
  });
});

test('past a backlog limit a flood gets 429 on every front door, and its neighbours do not', async () => {
  const [second, small] = [await Tenant.create(admin), await Tenant.create(admin)];
  const send = (tenant, count) => tenant.post(`/submit/${tenant.id}`, submit(samples('S', count)));
  const release = transport.hold('chunks.v1');
  await ok(send(bank, 10));
  const refused = await send(bank, 10_000);
  expect([refused.status, refused.headers.get('retry-after'), refused.body]).toMatchObject([
    429,
    '5',
    { code: 'backlog_full', detail: expect.stringContaining('its limit is 10') },
  ]);
  expect((await bank.post(`${bank.path}/submissions`, {})).status).toBe(429);

  await ok(send(second, 8));
  expect((await send(second, 1)).body.detail).toContain('its limit of 16');
  await ok(send(small, 1));
  await ok(send(small, 1));
  expect(await metric('accession_backlog_operations')).toBe(20);
  expect(await metric('accession_backlog_refusals_total')).toBe(3);

  release();
  await submission();
  expect((await send(bank, 1)).status).toBe(202);
  expect(await bank.all(`${bank.path}/submissions`)).toHaveLength(2);
});

test('requests that arrive together cannot pass the backlog limit together', async () => {
  const release = transport.hold('chunks.v1');
  const replies = await Promise.all(
    Array.from({ length: 8 }, () => bank.post(`/submit/${bank.id}`, submit(samples('S', 5)))),
  );
  release();
  expect(replies.map(({ status }) => status).sort()).toEqual([202, 202, ...Array(6).fill(429)]);
  await bank.commit();
});

test.each([null, { puts: 1, deletes: 0, errors: 0, warnings: 0 }])(
  'the outcome %j of a submission that intake does not have is dropped',
  async (counts) => {
    const chunk = { project: bank.id, submission: 1, chunk: 0, operations: 1, folder: 'other' };
    await transport.publish([envelope(topics.chunkResults, { ...chunk, attempt: 0, counts })]);
    await transport.settled();
    expect(transport.failures).toEqual([]);
    expect(await bank.stage(submit(samples('S', 2)))).toMatchObject({ recordsPassed: 2 });
  },
);

test('the sweep removes chunks that nothing needs, and only those', async () => {
  await bank.stage(submit(sample('A')));
  const staged = readdirSync(projectFolder());
  const hoursAgo = Date.now() / 1000 - 2 * 3600;
  for (const part of ['operations', 'records', 'manifest'])
    utimesSync(objectPath(`0.${part}`), hoursAgo, hoursAgo);
  for (const name of ['young', 'old']) {
    mkdirSync(join(projectFolder(), name));
    writeFileSync(join(projectFolder(), name, '0.operations'), '');
  }
  utimesSync(join(projectFolder(), 'old/0.operations'), hoursAgo, hoursAgo);
  await eventually(() => expect(existsSync(join(projectFolder(), 'old'))).toBe(false));
  expect(readdirSync(projectFolder())).toEqual([...staged, 'young']);

  await bank.commit();
  await eventually(() => expect(readdirSync(projectFolder())).toEqual(['young']));
});

describe('the search index', () => {
  const inProject = (statement) =>
    site.sql('search', `SET accession.project = ${bank.id}; ${statement}`);
  const donors = async () => (await ok(bank.get(`${bank.path}/collections`))).items[0].donors;
  const progress = () => ok(admin.get('/api/v1/index'));

  test('is rebuilt while it serves', async () => {
    await bank.load(submit(samples('S', 7)));
    // With no commit to tell of it, this makes the index wrong.
    await site.sql(
      'staging',
      `SET accession.project = ${bank.id};
       UPDATE record_versions SET valid_to = 1 WHERE properties LIKE '%"S0"%'`,
    );

    const release = await inTransaction('staging', 'LOCK ledgers');
    await ok(admin.post('/api/v1/index/rebuild', { project: bank.id }));
    const waiting = `SELECT 1 FROM pg_locks WHERE relation = 'ledgers'::regclass AND NOT granted`;
    await eventually(async () => expect(await site.sql('staging', waiting)).not.toEqual([]));
    expect([await donors(), (await progress()).rebuilding]).toEqual([7, 1]);
    await release();

    await eventually(async () => expect((await progress()).rebuilding).toBe(0));
    expect(await donors()).toBe(6);
    expect((await admin.post('/api/v1/index/rebuild', { project: 'NO-\ud800' })).status).toBe(404);
  });

  test('says how far it lags', async () => {
    const release = await inTransaction('search', 'LOCK search_positions IN SHARE MODE');
    await bank.stage(submit(sample('meanwhile')));
    await ok(bank.post(`${bank.path}/commits?wait=60`, { mode: 'update' }));
    expect(await metric('accession_index_lag_seconds')).toBeGreaterThan(0);
    await release();
    expect(await ok(bank.get(`${bank.path}/index?commit=1&wait=60`))).toEqual({ commit: 1 });
    expect(await metric('accession_index_lag_seconds')).toBe(0);
  });

  test('rebuilds itself when it is ahead of the ledger', async () => {
    await bank.load(submit(samples('S', 7)));
    await inProject('UPDATE search_positions SET commit = 9');
    await eventually(async () =>
      expect(await inProject('SELECT commit, rebuilds_done FROM search_positions')).toEqual([
        { commit: 1, rebuilds_done: 1 },
      ]),
    );
    expect(await ok(bank.get(`${bank.path}/index`))).toEqual({ commit: 1 });
  });
});

test("an embedded site serves every service's metrics, and not through the gateway", async () => {
  const before = await scrape(metricsPort);
  await bank.stage(submit(samples('S', 3), sample('bad', { sex: '?' })));
  await bank.commit();
  await eventually(async () => {
    const after = await scrape(metricsPort);
    const rise = (name, labels?) => after(name, labels) - before(name, labels);
    expect([
      rise('accession_operations_received_total'),
      rise('accession_operations_checked_total', 'result="failed"'),
      rise('accession_records_committed_total', 'change="created"'),
      rise('accession_commit_to_searchable_seconds_count'),
      after('accession_outbox_messages'),
      after('accession_ready'),
    ]).toEqual([4, 1, 3, 1, 0, 5]);
  });
  expect((await bank.get('/metrics')).status).toBe(404);
});
