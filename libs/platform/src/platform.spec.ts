import { setImmediate } from 'node:timers/promises';
import { KafkaSettings, Semaphore, ServiceSettings, describeError, loadSettings } from './index.js';

const REQUIRED = {
  ACCESSION_AUTH_URL: 'http://auth',
  ACCESSION_STAGING_URL: 'http://staging',
  ACCESSION_SERVICE_SECRET: 's'.repeat(32),
};

test('settings are typed, and default where the variable is missing or empty', () => {
  const settings = loadSettings(ServiceSettings, {
    ...REQUIRED,
    ACCESSION_PORT: '',
    ACCESSION_MAX_JSON_DEPTH: '8',
  });
  expect(settings).toMatchObject({ port: 8080, maxJsonDepth: 8 });
  expect(loadSettings(KafkaSettings, { ACCESSION_KAFKA_BROKERS: 'a:1, b:2' })).toMatchObject({
    kafkaBrokers: ['a:1', 'b:2'],
  });
});

test('by default a revoked token ends within a minute', () => {
  expect(loadSettings(ServiceSettings, REQUIRED).accessCacheSeconds).toBeLessThan(60);
  expect(() =>
    loadSettings(ServiceSettings, { ...REQUIRED, ACCESSION_ACCESS_CACHE_SECONDS: '60' }),
  ).toThrow('ACCESSION_ACCESS_CACHE_SECONDS');
});

test('a missing setting is named', () => {
  expect(() => loadSettings(ServiceSettings, {})).toThrow('ACCESSION_SERVICE_SECRET is required');
});

test('an error that quotes data is logged without it', () => {
  const fromPostgres = Object.assign(new Error('invalid input syntax for type uuid: "donor-1"'), {
    code: '22P02',
  });
  expect([describeError(fromPostgres), describeError(new Error('disk full'))]).toEqual([
    'Error 22P02',
    'Error: disk full',
  ]);
});

test('a semaphore admits in order, within its capacity, and frees what a failure held', async () => {
  const semaphore = new Semaphore(3);
  const started: string[] = [];
  const first = Promise.withResolvers<void>();
  const run = (name, weight, until?) =>
    semaphore.run(async () => (started.push(name), until), weight);
  const all = Promise.allSettled([run('a', 2, first.promise), run('too heavy', 9), run('c', 1)]);
  await setImmediate();
  expect(started).toEqual(['a']);
  first.reject(new Error('failed'));
  await all;
  expect(started).toEqual(['a', 'too heavy', 'c']);
});
