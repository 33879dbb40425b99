import { ALL_CHANNELS } from '#contracts';
import { Release, SERVICES, componentOf, helm } from './support/helm.js';

test('with no values, it names everything that is missing at once', () => {
  expect(() => helm(['template', 'helm'])).toThrow(
    /postgres.external.existingSecret.*kafka.external.brokers.*s3.external.bucket/s,
  );
});

test.each([
  ['evaluation', { ingres: {} }, "'ingres' not allowed"],
  ['evaluation', { services: { validator: {} } }, "'validator' not allowed"],
  ['evaluation', { services: { search: { replica: 2 } } }, "'replica' not allowed"],
  ['evaluation', { services: { gateway: { lagThreshold: 2 } } }, "'lagThreshold' not allowed"],
  ['evaluation', { defaults: { env: { A: { secretRef: {} } } } }, "'secretRef' not allowed"],
  ['evaluation', { postgres: { mode: 'bundled' } }, '/postgres/mode'],
  ['evaluation', { networkPolicy: { to: { s3: [{}] } } }, '/networkPolicy/to/s3'],
  ['evaluation', { fullnameOverride: 'a'.repeat(37) }, 'fullnameOverride is needed'],
  ['evaluation', { services: { validation: { replicas: 4 } } }, 'gives work to only 3'],
  ['evaluation', { backup: { target: '/backups' } }, 'backup.target is a folder'],
  ['evaluation', { restore: { source: '/backups/a' } }, 'restore.source is a folder'],
  ['evaluation', { postgres: { mode: 'cnpg' } }, 'destinationPath is needed'],
  ['evaluation', { monitoring: { alerts: true } }, 'needs monitoring.podMonitor'],
  ['evaluation', { ingress: { enabled: true } }, 'ingress.host is needed'],
  ['evaluation', { httpRoute: { enabled: true } }, 'httpRoute.parentRefs must'],
  ['external', { trustedProxies: [] }, 'trustedProxies must'],
  ['external', { kafka: { external: { tls: false } } }, 'tls must be true'],
  ['external', { kafka: { external: { sasl: { mechanism: '' } } } }, 'sasl needs both'],
  ['external', { networkPolicy: { from: { gateway: [] } } }, 'networkPolicy.from.gateway must'],
  ['external', { networkPolicy: { to: { kafka: [] } } }, 'networkPolicy.to.kafka must'],
  ['external', { networkPolicy: { to: { otlp: [] } } }, 'networkPolicy.to.otlp must'],
])('the %s profile refuses %j', (profile, values, message) => {
  expect(() => Release.render(profile, values)).toThrow(message);
});

test("a service's variables win over the defaults, and those over the chart's", () => {
  const release = Release.render('external', {
    defaults: { env: { ACCESSION_MAX_BODY_BYTES: 134217728, ACCESSION_S3_PATH_STYLE: true } },
    services: {
      intake: { env: { ACCESSION_S3_PATH_STYLE: false, ACCESSION_KAFKA_PASSWORD: 'own' } },
    },
  });
  expect(release.env('staging')).toMatchObject({ ACCESSION_S3_PATH_STYLE: 'true' });
  expect(release.env('intake')).toMatchObject({
    ACCESSION_MAX_BODY_BYTES: '134217728',
    ACCESSION_S3_PATH_STYLE: 'false',
    ACCESSION_KAFKA_PASSWORD: 'own',
  });
  const { env } = release.pod('intake').container;
  expect(env).toHaveLength(Object.keys(release.env('intake')).length);
});

test.each([
  ['keda', ['staging', 'validation'], ['gateway', 'intake', 'search'], ['auth']],
  ['hpa', [], ['gateway', 'intake', 'search', 'staging', 'validation'], ['auth']],
  ['none', [], [], SERVICES],
])(
  'with autoscaling by %s, one thing sets each number of replicas',
  (mode, onLag, onCpu, fixed) => {
    const release = Release.render('operators', { autoscaling: { mode } });
    expect(release.all('ScaledObject').map(componentOf)).toEqual(onLag);
    expect(release.all('HorizontalPodAutoscaler').map(componentOf)).toEqual(onCpu);
    const withReplicas = release.all('Deployment').filter(({ spec }) => 'replicas' in spec);
    expect(withReplicas.map(componentOf)).toEqual(fixed);
  },
);

test.each([
  ['plain', 'plaintext'],
  ['scram-sha-256', 'scram_sha256'],
])('KEDA is told of SASL %s and mutual TLS in its own words', (mechanism, sasl) => {
  const release = Release.render('external', {
    autoscaling: { mode: 'keda' },
    kafka: { external: { clientCertSecret: 'client', sasl: { mechanism } } },
  });
  const [trigger] = release.all('ScaledObject')[0].spec.triggers;
  expect(trigger.metadata).toMatchObject({ sasl, tls: 'enable' });
  expect(
    release.named('TriggerAuthentication', trigger.authenticationRef.name).spec.secretTargetRef,
  ).toEqual([
    { parameter: 'ca', name: 'kafka-ca', key: 'ca.crt' },
    { parameter: 'cert', name: 'client', key: 'tls.crt' },
    { parameter: 'key', name: 'client', key: 'tls.key' },
    { parameter: 'password', name: 'accession-kafka', key: 'password' },
    { parameter: 'username', name: 'accession-kafka', key: 'username' },
  ]);
});

test('Strimzi gets the topics of the contract, and only staging may write the commit feed', () => {
  const release = Release.render('operators');
  const topics = release.all('KafkaTopic').map(({ spec }) => spec.topicName);
  expect(topics.sort()).toEqual([...ALL_CHANNELS].sort());
  const writers = (topic) =>
    release
      .all('KafkaUser')
      .filter(({ spec }) =>
        spec.authorization.acls.some(
          (acl) => acl.resource.name === topic && acl.operations.includes('Write'),
        ),
      )
      .map(componentOf);
  expect(writers('accession.commits.v1')).toEqual(['kafka-staging']);
  expect(writers('accession.dead-letters.v1')).toHaveLength(4);
  expect(topics.filter((topic) => !writers(topic).includes('kafka-intake'))).toEqual([
    'accession.commits.v1',
  ]);
});

test('a database has room for every replica that its service can reach', () => {
  const release = Release.render('operators', { services: { staging: { maxReplicas: 10 } } });
  const { parameters } = release.named('Cluster', 'accession-staging-db').spec.postgresql;
  expect(Number(parameters.max_connections)).toBeGreaterThan(11 * 29);
});

test('a changed migration Job gets a new name, since a Job cannot be edited', () => {
  const names = ['1', '1', '2'].map(
    (tag) => Release.render('external', { image: { tag } }).all('Job')[0].metadata.name,
  );
  expect(names[1]).toBe(names[0]);
  expect(names[2]).not.toBe(names[0]);
});

test('restore mode runs the restore and nothing else', () => {
  const release = Release.render('operators', {
    restore: { source: 's3://old/site', replace: true },
  });
  expect(release.all('Deployment').map(({ spec }) => spec.replicas)).toEqual(SERVICES.map(() => 0));
  expect(release.all('HorizontalPodAutoscaler')).toEqual([]);
  const paused = { 'autoscaling.keda.sh/paused-replicas': '0' };
  expect(release.all('ScaledObject').map(({ metadata }) => metadata.annotations)).toEqual([
    paused,
    paused,
  ]);
  const [, seconds] = release.pod('restore').spec.initContainers[0].command;
  expect(Number(seconds)).toBeGreaterThan(
    release.pod('staging').spec.terminationGracePeriodSeconds,
  );
  expect(release.all('CronJob')[0].spec.suspend).toBe(true);
  expect(release.all('Job').map(componentOf)).toEqual(['restore']);
  expect(release.pod('restore').container.args).toEqual(['restore', 's3://old/site', '--replace']);
});

test('uninstalling keeps the data, and the secrets that open it', () => {
  const kept = [
    ...Release.render('evaluation').all('Secret'),
    ...Release.render('operators').all(
      'Cluster',
      'ObjectStore',
      'Kafka',
      'KafkaNodePool',
      'KafkaTopic',
    ),
  ];
  expect(
    new Set(kept.map(({ metadata }) => metadata.annotations?.['helm.sh/resource-policy'])),
  ).toEqual(new Set(['keep']));
});
