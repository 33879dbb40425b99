import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import kafkajs from 'kafkajs';
import { startSecureKafka } from '#cluster';
import {
  KafkaSettings,
  describeError,
  loadKafkaTopics,
  loadSettings,
  useJsonLogs,
} from '#platform';

const folder = mkdtempSync(join(tmpdir(), 'accession-kafka-'));
let kafka;
useJsonLogs('fatal');
beforeAll(async () => (kafka = await startSecureKafka(folder)));
afterAll(async () => {
  await kafka.stop();
  rmSync(folder, { recursive: true });
});

/** What an operator would read. */
async function outcome(change, use = 'require') {
  const { KafkaTopics } = await loadKafkaTopics();
  const settings = loadSettings(KafkaSettings, {
    ACCESSION_KAFKA_BROKERS: kafka.broker,
    ACCESSION_KAFKA_TLS: 'true',
    ACCESSION_KAFKA_CA_FILE: kafka.caFile,
    ACCESSION_KAFKA_SASL_MECHANISM: 'SCRAM-SHA-512',
    ACCESSION_KAFKA_USERNAME: kafka.username,
    ACCESSION_KAFKA_PASSWORD: kafka.password,
    ...change,
  });
  try {
    const topics = new KafkaTopics('test', settings);
    await topics[use]().finally(() => topics.close());
    return 'connected';
  } catch (error) {
    return describeError(error);
  }
}

test.each([
  [{ ACCESSION_KAFKA_PASSWORD: 'wrong' }, 'Kafka refuses the user name, password'],
  [{ ACCESSION_KAFKA_USERNAME: '' }, 'Set all of'],
  [{ ACCESSION_KAFKA_CA_FILE: '' }, 'self-signed certificate'],
  [{ ACCESSION_KAFKA_CA_FILE: 'nowhere.pem' }, 'nowhere.pem cannot be read'],
  [{ ACCESSION_KAFKA_TLS: 'false' }, 'needs ACCESSION_KAFKA_TLS=true'],
  [{ ACCESSION_KAFKA_CREATE_TOPICS: 'false' }, 'lacks the topics accession.chunks.v1.quick'],
  [{}, 'connected'],
])('a broker with TLS and SASL, and %j: %s', async (change, expected) => {
  expect(await outcome(change)).toContain(expected);
});

test('topics are not emptied under a worker that still runs', async () => {
  expect([await outcome({}), await outcome({}, 'empty')]).toEqual(['connected', 'connected']);
  const { broker, caFile, username, password } = kafka;
  const worker = new kafkajs.Kafka({
    brokers: [broker],
    ssl: { ca: readFileSync(caFile) },
    sasl: { mechanism: 'scram-sha-512', username, password },
    logLevel: kafkajs.logLevel.NOTHING,
  }).consumer({ groupId: 'accession-validation-bulk', maxWaitTimeInMs: 200 });
  await worker.subscribe({ topic: 'accession.chunks.v1.bulk' });
  await new Promise((joined) => {
    worker.on(worker.events.GROUP_JOIN, joined);
    void worker.run({ eachMessage: async () => undefined });
  });
  const refusal = await outcome({}, 'empty');
  await worker.disconnect();
  expect(refusal).toContain('still consume: accession-validation-bulk');
  expect(await outcome({}, 'empty')).toBe('connected');
});
