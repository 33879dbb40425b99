import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import kafkajs from 'kafkajs';
import { DataFolder } from '#apps/launcher';
import { s3Settings, startKafka, startS3 } from '#cluster';
import { Connection } from '../../apps/backup/src/create/connection.js';
import { takeSnapshots } from '../../apps/backup/src/create/take-snapshots.js';
import { perService } from '../../apps/backup/src/services.js';
import { Client, eventually, ok } from '../support/client.js';
import { startInProcess } from '../support/in-process-site.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';
import { sample, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';
import { UnrulyTransport } from '../support/unruly-transport.js';
import {
  expectGraphProject,
  graphProject,
  keepBusy,
  projectWithHistory,
  projectsWithPendingWork,
  signInAt,
  viewOf,
} from './backup-scenario.js';
import {
  backup,
  scratchFolder,
  sql,
  structureOf,
  urlSettings,
  urlsOf,
  withPostgres,
} from './backup-support.js';

// One site's data, in order: embedded, restored, moved to a cluster, and restored there.
const scratch = scratchFolder();
const target = join(scratch, 'backups');
const cleanUps: (() => unknown)[] = [() => rmSync(scratch, { recursive: true })];
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

let history, graph, view, cursor, pending, busy, structure;

async function newSettings(more = {}) {
  const settings = {
    ...(await isolatedSettings()),
    ACCESSION_REQUESTS_PER_SECOND: '100000',
    ...more,
  };
  cleanUps.push(() => removeData(settings));
  return settings;
}

async function expectAllThatWasBackedUp(site) {
  const { url } = site.admin;
  const admin = await Client.signIn(site.admin);
  const bank = await signInAt(url, history);
  expect(await viewOf(bank)).toEqual(view);
  await expectGraphProject(url, graph);

  for (const each of pending) {
    const bank = await signInAt(url, each);
    await eventually(async () =>
      expect(await bank.all(`${bank.path}/changesets`)).toMatchObject([{ status: 'committed' }]),
    );
    expect(await bank.all(`${bank.path}/commits`)).toMatchObject([{ number: 1, created: 2 }]);
  }

  for (const { bank: old, acknowledged } of busy) {
    const bank = await signInAt(url, old);
    const { total } = await ok(bank.get(`${bank.path}/submissions`));
    expect(total).toBeGreaterThanOrEqual(acknowledged);
    await bank.load(submit(sample('new')));
    const expected = Array.from({ length: total }, (_, index) => `T${index + 1}`);
    expect(await bank.barcodes()).toEqual([...expected, 'new'].sort());
  }

  expect(await bank.commit()).toMatchObject({ number: 4, created: 1 });
  expect((await ok(bank.get(`/api/v1/commit-feed?cursor=${cursor}`))).items).toMatchObject([
    { number: 4 },
  ]);
  expect((await ok(admin.get('/api/v1/projects'))).total).toBe(2 + pending.length + busy.length);
  expect((await ok(admin.get('/api/v1/dead-letters'))).total).toBe(0);
}

describe('a running embedded site', () => {
  let site, traffic;
  beforeAll(async () => {
    const transport = new UnrulyTransport();
    site = await startInProcess({ ACCESSION_LOG_LEVEL: 'fatal' }, transport);
    history = await projectWithHistory(site.admin);
    view = await viewOf(history);
    cursor = (await ok(history.get('/api/v1/commit-feed'))).next;
    graph = await graphProject(site.admin);
    pending = await projectsWithPendingWork(site.admin, transport, graph);
    structure = await perService((name) => structureOf(urlsOf(site)[name]));
    traffic = await Promise.all(
      [1, 2, 3].map(async () => keepBusy(await Tenant.create(site.admin))),
    );
  });
  afterAll(async () => {
    await Promise.all(traffic.map((each) => each.stop())).finally(site.stop);
  });

  test('has snapshots that agree with each other, however late each is taken', async () => {
    for (let round = 0; round < 5; round++) {
      const connections = await perService((name) => Connection.open(urlsOf(site)[name]));
      const { auth, intake, staging, search } = connections;
      // The gaps between the snapshots are widened, so that work would slip through them.
      for (const connection of Object.values(connections)) {
        const run = connection.run.bind(connection);
        connection.run = (text) => run(text === 'SELECT 1' ? 'SELECT pg_sleep(0.15)' : text);
      }
      await takeSnapshots(connections);
      const keys = async (connection, columns, table) =>
        (await connection.rows(`SELECT concat_ws('/', ${columns}) AS key FROM ${table}`)).map(
          ({ key }) => key,
        );
      for (const [some, all] of [
        [
          [staging, 'project_id, submission', 'staged_chunks'],
          [intake, 'project_id, number', 'submissions'],
        ],
        [
          [staging, 'id', 'changesets'],
          [intake, 'id', 'changesets'],
        ],
        [
          [intake, 'project_id, submission', 'chunk_results'],
          [staging, 'project_id, submission', 'staged_chunks'],
        ],
        [
          [intake, 'id', `changesets WHERE status = 'committed'`],
          [staging, 'changeset_id', 'commits'],
        ],
        [
          [search, 'project_id, commit', 'search_positions'],
          [staging, 'project_id, number', 'commits'],
        ],
      ])
        expect(await keys(...all)).toEqual(expect.arrayContaining(await keys(...some)));
      const received = `= 'submission.received'`;
      const events = new Set([
        ...(await keys(auth, 'id', `audit_events WHERE action ${received}`)),
        ...(await keys(
          intake,
          `event::json->>'id'`,
          `unsent_audit_events WHERE event::json->>'action' ${received}`,
        )),
      ]);
      expect(await keys(intake, 'id', 'submissions')).toHaveLength(events.size);
      await perService((name) => connections[name].close());
    }
  });

  test('is backed up while it takes submissions and commits', async () => {
    busy = traffic.map((each) => ({ ...each }));
    expect(await backup(['create', target], { ACCESSION_DATA_DIR: site.folder.root })).toMatch(
      /^Backed up \d+ rows and \d+ objects/,
    );
    for (const [index, { acknowledged }] of traffic.entries())
      expect(acknowledged).toBeGreaterThan(busy[index].acknowledged);
  });
});

test('a restore into a new folder has it all, guarded as before, and gets no demo', async () => {
  const settings = await newSettings({ ACCESSION_DEMO: 'true' });
  await backup(['restore', target], settings);
  const site = await launch('embedded', settings);
  try {
    await withPostgres(settings, async (urls) => {
      expect(await perService((name) => structureOf(urls[name]))).toEqual(structure);
      const analysed = `SELECT FROM pg_class WHERE relname = 'record_versions_bulk' AND reltuples > 0`;
      expect(await sql(urls.staging, analysed)).toHaveLength(1);
    });
    await expectAllThatWasBackedUp(site);
  } finally {
    await site.stop();
  }
});

describe('a cluster', () => {
  const inS3 = 's3://backups/nightly';
  let settings, site;
  const run = (...args) =>
    withPostgres(settings, (urls) => backup(args, { ...settings, ...urlSettings(urls) }));

  beforeAll(async () => {
    const [kafka, s3] = await Promise.all([
      startKafka(join(scratch, 'kafka')),
      startS3(join(scratch, 's3')),
    ]);
    cleanUps.push(kafka.stop, s3.stop);
    settings = await newSettings({
      ...s3Settings(s3, 'site'),
      ACCESSION_KAFKA_BROKERS: kafka.broker,
    });
    await new DataFolder(settings.ACCESSION_DATA_DIR).loadState(false);
    cleanUps.push(() => site?.stop());
  });

  test("takes the embedded site's backup", async () => {
    await run('restore', join(target, readdirSync(target)[0]));
    site = await launch('kafka', settings);
    await expectAllThatWasBackedUp(site);
  });

  test('goes back to a backup in S3, and no later message takes effect', async () => {
    const bank = await signInAt(site.admin.url, history);
    await run('create', inS3);
    await bank.stage(submit(sample('before')));
    expect(await run('create', inS3, '--keep=1')).toMatch(/\nRemoved accession-\S+\n$/);
    await bank.load(submit(sample('after')));
    await expect(run('restore', inS3, '--replace')).rejects.toThrow(/in use: auth, intake/);
    await site.stop();

    // The groups go back to the start, as if no message had been handled.
    const admin = new kafkajs.Kafka({
      brokers: [settings.ACCESSION_KAFKA_BROKERS],
      logLevel: 0,
    }).admin();
    await admin.connect();
    for (const { groupId } of (await admin.listGroups()).groups) {
      for (const { topic, partitions } of await admin.fetchOffsets({ groupId })) {
        const rewound = partitions.map(({ partition }) => ({ partition, offset: '0' }));
        await admin.setOffsets({ groupId, topic, partitions: rewound });
      }
    }
    await admin.disconnect();

    await run('restore', inS3, '--replace');
    site = await launch('kafka', settings);
    expect(await bank.all(`${bank.path}/commits`)).toHaveLength(4);
    expect(await bank.load(submit(sample('instead')))).toMatchObject({ number: 5, created: 2 });
    const barcodes = await bank.barcodes();
    expect(barcodes).toEqual(expect.arrayContaining(['before', 'instead']));
    expect(barcodes).not.toContain('after');
    const letters = await ok((await Client.signIn(site.admin)).get('/api/v1/dead-letters'));
    expect(letters.total).toBe(0);
  });
});
