import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Client, eventually, ok } from '../support/client.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';
import { samples, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

// One site's life, in order.
let settings, site;
beforeAll(async () => {
  settings = { ...(await isolatedSettings()), ACCESSION_DEMO: '' };
  site = await launch('embedded', settings);
});
afterAll(async () => {
  await site.stop();
  removeData(settings);
});

const inData = (name) => join(settings.ACCESSION_DATA_DIR, name);
const postgresPid = () =>
  Number(readFileSync(inData('postgres/data/postmaster.pid'), 'utf8').split('\n')[0]);
const childrenOf = (pid) =>
  spawnSync('pgrep', ['-P', String(pid)], { encoding: 'utf8' })
    .stdout.split('\n')
    .filter(Boolean)
    .map(Number);
const demoSamples = async () =>
  (
    await ok(
      (await Client.signIn(site.admin)).get('/api/v1/projects/DEMO-BIOBANK/records?type=sample'),
    )
  ).total;

test('the first start loads the demo and keeps its secrets private', async () => {
  expect(site.output()).toMatch(/synthetic demo biobank.*\n +4000 samples and 1000 diagnoses/);
  expect(site.output()).not.toContain(site.admin.client_secret);
  expect(Object.keys(site.admin)).toEqual(['url', 'client_id', 'client_secret']);
  for (const name of ['admin.json', 'site.json', 'admin.curlrc'])
    expect(statSync(inData(name)).mode & 0o777).toBe(0o600);
});

test('the demo has the example file set as a dataset', async () => {
  expect(site.output()).toMatch(/dataset DEMO-COHORT.*\n +30 participants, with 46 visits and 62 /);
  const admin = await Client.signIn(site.admin);
  const records = await admin.all('/api/v1/projects/DEMO-COHORT/records?type=baseline');
  expect(records.map(({ properties }) => properties)).toContainEqual({
    participant_id: 'P002',
    height: 174.5,
    cigarettes: -1,
    exercise: [2, 3, 4],
  });
});

test('the demo has a genomics study with mutations and survival times', async () => {
  expect(site.output()).toMatch(/DEMO-GENOMICS.*\n +120 cases .* 240 samples and \d{3} mutations/);
  const admin = await Client.signIn(site.admin);
  const people = await admin.all('/api/v1/projects/DEMO-GENOMICS/records?type=demographic');
  const dead = people.filter(({ properties }) => properties.vital_status === 'Dead');
  expect(dead.length).toBeGreaterThan(30);
  expect(dead.every(({ properties }) => properties.days_to_death > 0)).toBe(true);
});

test('the printed curl lines work when pasted', async () => {
  const lines = site
    .output()
    .split('\n')
    .filter((line) => line.startsWith('curl'));
  const replies = lines.map((line) =>
    JSON.parse(execFileSync('sh', ['-c', line], { encoding: 'utf8' })),
  );
  expect(replies).toMatchObject([
    { total: 3 },
    { total: 2 },
    { totalRecords: 1 },
    { status: 'committed' },
    { total: 3 },
    { data: { pagination: { total: 120 }, aggregations: { primary_site: {} } } },
  ]);
  expect(await demoSamples()).toBe(4001);
});

test('a second start is turned away and harms nothing', async () => {
  await expect(launch('embedded', settings)).rejects.toThrow(/it is in use/);
  const other = await isolatedSettings();
  removeData(other);
  await expect(
    launch('embedded', { ...settings, ACCESSION_PORT: other.ACCESSION_PORT }),
  ).rejects.toThrow(/already running/);
  expect(await demoSamples()).toBe(4001);
});

test('bad settings are all named at once', async () => {
  await expect(
    launch('embedded', { ...settings, ACCESSION_PORT: 'http', ACCESSION_DEMO: 'perhaps' }),
  ).rejects.toThrow(/ACCESSION_PORT.*\n.*ACCESSION_DEMO/);
});

test('Ctrl-C stops everything, and a restart finds the data and loads no second demo', async () => {
  // A browser opens such a connection ahead of need.
  await once(connect(Number(settings.ACCESSION_PORT), '127.0.0.1').resume(), 'connect');
  expect(await site.stop('SIGINT')).toBe(0);
  expect(site.output()).not.toContain('"level"');
  expect(existsSync(inData('postgres/data/postmaster.pid'))).toBe(false);
  site = await launch('embedded', settings);
  expect(site.output()).not.toContain('Committed a synthetic');
  // Search makes its copy anew, and gives no answer before it has.
  const admin = await Client.signIn(site.admin);
  const found = await eventually(() =>
    ok(admin.get('/api/v1/search?project=DEMO-BIOBANK&type=sample&limit=0')),
  );
  expect(found.total).toBe(4001);
  expect(await demoSamples()).toBe(4001);
});

test.each([
  ['the launcher', () => []],
  [
    'the launcher and its watchdog',
    () =>
      childrenOf(site.pid)
        .flatMap((shell) => childrenOf(shell))
        .filter((pid) => pid !== postgresPid()),
  ],
  ['every process', () => [...childrenOf(postgresPid()), postgresPid()]],
])('after kill -9 of %s, all that was acknowledged is carried out', async (_, others) => {
  const bank = await Tenant.create(await Client.signIn(site.admin));
  const victims = others();
  await ok(bank.post(`/submit/${bank.id}`, submit(samples('S', 10_000))));
  const { id } = await ok(bank.post(`${bank.path}/commits`, { mode: 'update' }));
  spawnSync('kill', ['-9', ...victims.map(String), String(site.pid)]);
  await site.stop('SIGKILL');

  site = await launch('embedded', settings);
  expect(await ok(bank.get(`${bank.path}/changesets/${id}?wait=60`))).toMatchObject({
    status: 'committed',
  });
  expect(await bank.all(`${bank.path}/commits`)).toMatchObject([{ created: 10_000 }]);
  await eventually(async () =>
    expect((await bank.collections()).items).toMatchObject([{ donors: '5001 - 10000' }]),
  );
});

test('without admin.json, a start makes a new admin', async () => {
  const { client_id } = site.admin;
  await site.stop();
  rmSync(inData('admin.json'));
  site = await launch('embedded', settings);
  expect(site.admin.client_id).not.toBe(client_id);
  expect(await demoSamples()).toBe(4001);
});
