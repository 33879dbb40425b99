import kafkajs from 'kafkajs';
import { Client, eventually } from '../support/client.js';
import { samples, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';
import { scratchFolder } from './support/command.js';
import { startEvaluationStores } from './support/evaluation-stores.js';
import { startBuckets, startCollector, startExternalStores } from './support/external-stores.js';
import { Release, SERVICES } from './support/helm.js';
import { LocalCluster } from './support/local-cluster.js';
import { alertRules, dashboardQueries } from './support/monitoring-files.js';
import { startOperatorStores } from './support/operator-stores.js';

async function newTenant(cluster: LocalCluster) {
  const auth = cluster.environment(cluster.release.pod('auth'));
  const admin = await Client.signIn({
    url: cluster.localise('http://accession-gateway:8080'),
    client_id: auth.ACCESSION_ADMIN_CLIENT_ID,
    client_secret: auth.ACCESSION_ADMIN_CLIENT_SECRET,
  });
  return Tenant.create(admin);
}

/** Installs the profile for the enclosing block, and tests what every profile must do. */
function running(profile: string, values: object, startStores) {
  // Hooks run in the order of declaring, so the processes stop before their folder goes.
  afterAll(() => cluster.stop());
  const cluster = new LocalCluster(Release.render(profile, values), scratchFolder());
  beforeAll(async () => {
    await cluster.assignPorts();
    await startStores(cluster);
    await cluster.apply(cluster.release);
  });

  test('`helm test` passes, and a submission gets through the gateway to search', async () => {
    await cluster.runToEnd('test');
    const tenant = await newTenant(cluster);
    expect(await tenant.load(submit(samples('S', 6)))).toMatchObject({ created: 6 });
    // Large enough for the bulk lanes.
    expect(await tenant.load(submit(samples('L', 3000)))).toMatchObject({ created: 3000 });
    expect(await tenant.collections()).toMatchObject({ total: 1 });
  });
  return cluster;
}

describe('the evaluation profile', () => {
  const cluster = running('evaluation', {}, startEvaluationStores);

  test('serves every metric that the alerts and the dashboard name', async () => {
    const lines: string[] = [];
    for (const name of SERVICES) {
      const address = cluster.addressOf(cluster.release.pod(name), 'metrics');
      lines.push(...(await (await fetch(`http://${address}/metrics`)).text()).split('\n'));
    }
    const served = lines.filter((line) => line.startsWith('process_start_time_seconds'));
    expect(served).toHaveLength(SERVICES.length);

    for (const query of [...alertRules.map(({ expr }) => expr), ...dashboardQueries]) {
      const grouping = /by \((.*?)\)/.exec(query)?.[1].split(', ') ?? [];
      for (const [, metric] of query.matchAll(/\b((?:accession|process)_\w+)\{/g)) {
        const sample = lines.find((line) => line.split(/[{ ]/)[0] === metric);
        expect(sample).toEqual(expect.stringContaining(metric));
        // The process's own metrics get `service` when they are scraped.
        if (metric.startsWith('accession_'))
          for (const label of grouping) expect(sample).toMatch(new RegExp(`[{,]${label}=`));
      }
    }
  });
});

describe('the external profile, on a broker with TLS and SASL', () => {
  let tracePaths: string[];
  running('external', {}, async (cluster) => {
    await startExternalStores(cluster);
    tracePaths = await startCollector(cluster);
  });

  test('sends traces to the collector', () =>
    eventually(() => expect(tracePaths).toContain('/v1/traces')));
});

describe("the operators profile, with TLS to Postgres and each user's Kafka rights enforced", () => {
  // There is no workload identity here.
  const s3 = {
    endpoint: 'https://s3.example.org',
    region: 'us-east-1',
    existingSecret: 'accession-s3',
  };
  const restore = { source: 's3://example-backups/site', replace: true };
  const restoring = Release.render('operators', { s3: { external: s3 }, restore });
  const cluster = running('operators', { s3: { external: s3 } }, async (cluster) => {
    await startOperatorStores(cluster, restoring.all('KafkaUser'));
    await startBuckets(cluster, ['example-accession', 'example-backups']);
  });

  test("KEDA's credentials show progress in each group and topic that it watches", async () => {
    const { release } = cluster;
    const triggers = release.all('ScaledObject').flatMap(({ spec }) => spec.triggers);
    expect(triggers).toHaveLength(4);
    for (const { metadata, authenticationRef } of triggers) {
      const { spec } = release.named('TriggerAuthentication', authenticationRef.name);
      const { ca, username, password } = Object.fromEntries([
        ...spec.secretTargetRef.map((ref) => [ref.parameter, cluster.secret(ref)]),
        ...spec.configMapTargetRef.map((ref) => [
          ref.parameter,
          release.named('ConfigMap', ref.name).data[ref.key],
        ]),
      ]);
      const admin = new kafkajs.Kafka({
        brokers: [cluster.localise(metadata.bootstrapServers)],
        ssl: { ca },
        sasl: { mechanism: metadata.sasl.replace('_sha', '-sha-'), username, password },
      }).admin();
      await admin.connect();
      await eventually(async () => {
        const [{ partitions }] = await admin.fetchOffsets({
          groupId: metadata.consumerGroup,
          topics: [metadata.topic],
        });
        expect(Math.max(...partitions.map(({ offset }) => Number(offset)))).toBeGreaterThan(0);
      }, 20).finally(() => admin.disconnect());
    }
  });

  test("restore mode takes the site back to the CronJob's backup", async () => {
    const serving = cluster.release;
    const tenant = await newTenant(cluster);
    await tenant.load(submit(samples('before', 1)));
    await cluster.runToEnd('backup');
    await tenant.load(submit(samples('lost', 1)));

    await cluster.apply(restoring);
    await cluster.apply(serving);
    await tenant.load(submit(samples('after', 1)));
    expect(await tenant.barcodes()).toEqual(['after0', 'before0']);
  });
});
