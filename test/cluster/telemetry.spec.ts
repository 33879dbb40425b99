import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import kafkajs from 'kafkajs';
import { INNER_SERVICES } from '#apps/launcher';
import { TestCluster } from '#cluster';
import { Client, eventually, ok } from '../support/client.js';
import { isolatedSettings, removeData } from '../support/launch.mjs';
import { scrape } from '../support/metrics.js';
import { sample, samples, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

const spans: any[] = [];
const collector = createServer(async (request, response) => {
  for (const { resource, scopeSpans } of JSON.parse(await text(request)).resourceSpans) {
    const service = resource.attributes.find(({ key }) => key === 'service.name').value.stringValue;
    spans.push(...scopeSpans[0].spans.map((span) => ({ ...span, service })));
  }
  response.end('{}');
});

let cluster, admin, bank, firstMetricsPort;
beforeAll(async () => {
  await once(collector.listen(0, '127.0.0.1'), 'listening');
  const free = await isolatedSettings();
  removeData(free);
  firstMetricsPort = Number(free.ACCESSION_PORT);
  cluster = await TestCluster.start(1, {
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${(collector.address() as AddressInfo).port}`,
    OTEL_BSP_SCHEDULE_DELAY: '200',
    ACCESSION_METRICS_PORT: String(firstMetricsPort),
    ACCESSION_LOG_LEVEL: 'log',
    ACCESSION_CHUNK_OPERATIONS: '500',
  });
  admin = await Client.signIn(cluster.site.admin);
});
afterAll(async () => {
  await cluster.stop();
  collector.close().closeAllConnections();
});
beforeEach(async () => (bank = await Tenant.create(admin)));

const metricsOf = (service) => scrape(firstMetricsPort + 1 + INNER_SERVICES.indexOf(service));
const traceparent = (id) => ({ traceparent: `00-${id}-${'1'.repeat(16)}-01` });

/** From the root of its trace down to the span that matches. */
function pathTo(traceId, name) {
  const path: string[] = [];
  let span = spans.find((each) => each.traceId === traceId && each.name.includes(name));
  for (; span; span = spans.find(({ spanId }) => spanId === span.parentSpanId))
    path.unshift(`${span.service.replace('accession-', '')}: ${span.name}`);
  return path;
}

test('a trace follows a submission, and its commit, across Kafka', async () => {
  const [ofSubmission, ofCommit] = ['a'.repeat(32), 'b'.repeat(32)];
  await ok(bank.post(`/submit/${bank.id}`, submit(sample('A')), traceparent(ofSubmission)));
  await ok(bank.post(`${bank.path}/commits`, { mode: 'update' }, traceparent(ofCommit)));

  await eventually(() => {
    expect(pathTo(ofSubmission, 'chunk-results')).toEqual([
      'gateway: POST /submit/:biobankId',
      'intake: POST /submit/:biobankId',
      'validation: process accession.chunks.v1.quick',
      'staging: process accession.validated.v1',
      'intake: process accession.chunk-results.v1',
    ]);
    expect(pathTo(ofCommit, 'index commits')).toEqual([
      'gateway: POST /api/v1/projects/:project/commits',
      'intake: POST /api/v1/projects/:project/commits',
      'intake: dispatch changeset',
      'staging: process accession.changesets.v1.quick',
      'search: process accession.commits.v1',
      'search: index commits',
    ]);
  });
  const dispatch = spans.find(({ traceId, name }) => traceId === ofCommit && /dispatch/.test(name));
  expect(dispatch.links).toMatchObject([{ traceId: ofSubmission }]);
});

test('logs are JSON that leads to the trace, and neither holds a record value or a secret', async () => {
  await bank.stage(submit(sample('marker'), sample('B', { sex: 'marker' })));
  await bank.commit();
  const { headers } = await bank.get('/api/v1/collections?disease=marker');
  const requestId = headers.get('x-request-id');
  const lines = await eventually(() => {
    const all = cluster
      .output()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const found = all.filter(({ request_id }) => request_id === requestId);
    expect(found.map(({ service }) => service).sort()).toEqual(['gateway', 'search']);
    expect(spans.map(({ traceId }) => traceId)).toContain(found[0].trace_id);
    return found;
  });
  expect(lines[0]).toMatchObject({ level: 'log', message: 'GET /api/v1/collections', status: 200 });
  const told = cluster.output() + JSON.stringify(spans);
  for (const secret of ['marker', bank.credentials.client_secret, bank.authorization.slice(7)])
    expect(told).not.toContain(secret);
});

test('an outside consumer reads the same commit from Kafka as over HTTP', async () => {
  await bank.load(submit(samples('S', 2)));
  const consumer = new kafkajs.Kafka({
    brokers: [cluster.site.environments.search.ACCESSION_KAFKA_BROKERS],
    logLevel: kafkajs.logLevel.NOTHING,
  }).consumer({ groupId: 'outside', maxWaitTimeInMs: 200 });
  const { address } = (await ok(bank.get('/api/v1/asyncapi.json'))).channels.commits;
  await consumer.subscribe({ topic: address, fromBeginning: true });
  const entry = await new Promise((resolve) =>
    consumer.run({
      eachMessage: async ({ message: { key, value } }) => {
        if (String(key) === String(bank.id)) resolve(JSON.parse(String(value)));
      },
    }),
  );
  await consumer.disconnect();
  expect((await ok(bank.get('/api/v1/commit-feed'))).items).toEqual([entry]);
});

test('a worker that gets SIGTERM finishes the chunks it holds and hands back the rest', async () => {
  const { validation, staging } = cluster.services;
  const stopWorker = () => validation.remove(validation.serving[0], 'SIGTERM');
  const lag = async () =>
    (await metricsOf('validation'))('accession_consumer_lag_messages', 'chunks.v1.bulk');
  // A worker sends its last spans as it stops.
  const checks = () => spans.filter(({ name }) => name.endsWith('chunks.v1.bulk')).length;
  await stopWorker();
  await ok(bank.post(`/submit/${bank.id}`, submit(samples('S', 10_000))));

  // A new worker has to ask staging for the dictionary, so it holds its first chunks until then.
  process.kill(staging.serving[0].pid, 'SIGSTOP');
  await validation.add();
  await eventually(async () => expect(await lag()).toBe(20));
  await setTimeout(2000);
  const stopped = stopWorker();
  await setTimeout(1000);
  process.kill(staging.serving[0].pid, 'SIGCONT');
  expect(await stopped).toBe(0);
  expect([checks() > 0, checks() < 20]).toEqual([true, true]);

  await validation.add();
  expect(await ok(bank.get(`${bank.path}/submissions/1?wait=60`))).toMatchObject({
    passed: 10_000,
  });
  await eventually(async () => expect(await lag()).toBe(0));
  await stopWorker();
  expect(checks()).toBe(20);
  await validation.add();
});

test('while Kafka is away, intake accepts and its outbox shows it', async () => {
  await cluster.restart('kafka', 'stop', async () => {
    await ok(bank.post(`/submit/${bank.id}`, submit(sample('A'))));
    await setTimeout(1000);
    await eventually(async () => {
      const metric = await metricsOf('intake');
      expect([metric('accession_outbox_messages'), metric('accession_ready')]).toEqual([1, 0]);
      expect(metric('accession_outbox_oldest_seconds')).toBeGreaterThanOrEqual(1);
    });
  });
  expect(await bank.commit()).toMatchObject({ created: 1 });
});
