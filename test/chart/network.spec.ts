import { NAMESPACE, PROFILES, Release, selects } from './support/helm.js';
import { allows } from './support/network.js';
import type { Place } from './support/network.js';

interface Destination extends Place {
  name: string;
  port: number;
  /** Text in the variables of every pod that is meant to connect. */
  namedBy?: string;
}

const inRelease = (labels) => ({ namespace: NAMESPACE, labels });
const database = (name) => inRelease({ 'cnpg.io/cluster': `accession-${name}-db` });
const BROKER = inRelease({
  'strimzi.io/cluster': 'accession',
  'strimzi.io/name': 'accession-kafka',
});
const DNS = { namespace: 'kube-system' };

/** The stores that the chart does not run itself. */
const STORES: Record<string, Destination[]> = {
  evaluation: [],
  external: [
    { name: 'postgres', ip: '192.0.2.1', port: 5432, namedBy: 'accession-databases' },
    { name: 'kafka', ip: '198.51.100.1', port: 9093, namedBy: 'kafka-1.example.org:9093' },
    { name: 's3', ip: '203.0.113.1', port: 443, namedBy: 's3.example.org' },
    {
      name: 'collector',
      namespace: 'monitoring',
      port: 4318,
      namedBy: 'collector.monitoring:4318',
    },
    { name: 'another host', ip: '192.0.2.1', port: 443 },
  ],
  operators: [
    ...['auth', 'intake', 'search', 'staging'].flatMap((name) => [
      { name: `${name}-db`, ...database(name), port: 5432, namedBy: `${name}-db-app` },
      { name: `${name}-db`, ...database(name), port: 9187 },
    ]),
    { name: 'kafka', ...BROKER, port: 9093, namedBy: `kafka-bootstrap.${NAMESPACE}.svc:9093` },
    { name: 's3', ip: '203.0.113.1', port: 443, namedBy: 'ACCESSION_S3_BUCKET' },
  ],
};

function destinations(release: Release, profile: string): Destination[] {
  const own = release.pods.flatMap(({ name, labels, container }) =>
    (container.ports ?? []).map(({ containerPort: port }) => {
      const service = release.all('Service').find(({ spec }) => selects(spec.selector, labels));
      const host = service.metadata.name + (name === 'kafka' ? `.${NAMESPACE}.svc` : '');
      return { name, ...inRelease(labels), port, namedBy: `${host}:${port}` };
    }),
  );
  return [...own, ...STORES[profile], { name: 'neighbour', ...inRelease({}), port: 8080 }];
}

const label = ({ name, port }) => `${name}:${port}`;

describe.each(PROFILES)('in the %s profile', (profile) => {
  test.each([{}, { restore: { source: 's3://old/site' } }])(
    'with %j, a pod reaches DNS and what its variables name, and nothing else',
    (values) => {
      const release = Release.render(profile, values);
      const places = destinations(release, profile);
      for (const { name, labels, container, kind } of release.pods) {
        const variables = kind === 'StatefulSet' ? '' : JSON.stringify(container.env);
        const reached = places.filter((to) => allows(release, inRelease(labels), to, to.port));
        const named = places.filter(({ namedBy }) => namedBy && variables.includes(namedBy));
        expect({ [name]: reached.map(label) }).toEqual({ [name]: named.map(label) });
        expect(allows(release, inRelease(labels), DNS, 53)).toBe(true);
      }
    },
  );
});

function reachedFrom(release: Release, profile: string, from: Place) {
  return destinations(release, profile)
    .filter((to) => to.namespace === NAMESPACE && to.name !== 'neighbour')
    .filter((to) => allows(release, from, to, to.port))
    .map(label);
}

describe('from outside the release', () => {
  const release = Release.render('operators');
  const databases = (port) =>
    ['auth', 'intake', 'search', 'staging'].map((name) => `${name}-db:${port}`);
  const metrics = ['auth', 'gateway', 'intake', 'search', 'staging', 'validation'].map(
    (name) => `${name}:9464`,
  );
  const otherRelease = Release.render('operators', {}, 'other').pod('staging').labels;

  test.each([
    ['the proxy', { namespace: 'gateways' }, ['gateway:8080']],
    ['Prometheus', { namespace: 'monitoring' }, [...metrics, ...databases(9187)]],
    ['KEDA', { namespace: 'keda' }, ['kafka:9093']],
    ['CloudNativePG', { namespace: 'cnpg-system' }, databases(5432)],
    ['another release', inRelease(otherRelease), []],
    ['a namesake elsewhere', { namespace: 'other', labels: release.pod('gateway').labels }, []],
  ])('%s reaches only what it needs', (_, from, expected) => {
    expect(reachedFrom(release, 'operators', from)).toEqual(expected);
  });

  test('an empty list of peers lets nobody in', () => {
    const closed = Release.render('evaluation', { networkPolicy: { from: { prometheus: [] } } });
    expect(reachedFrom(closed, 'evaluation', { namespace: 'monitoring' })).toEqual([]);
  });

  test("the operators' pods reach each other, DNS and the Kubernetes API", () => {
    expect(allows(release, { namespace: 'cnpg-system' }, database('auth'), 8000)).toBe(true);
    expect(allows(release, database('auth'), database('auth'), 5432)).toBe(true);
    expect(allows(release, database('auth'), database('search'), 5432)).toBe(false);
    for (const pod of [database('auth'), BROKER]) {
      expect(allows(release, pod, DNS, 53)).toBe(true);
      expect(allows(release, pod, { ip: '192.0.2.1' }, 6443)).toBe(true);
      expect(allows(release, pod, { ip: '192.0.2.1' }, 80)).toBe(false);
    }
  });
});

test('policies can be turned off', () => {
  for (const profile of PROFILES)
    expect(
      Release.render(profile, { networkPolicy: { enabled: false } }).all('NetworkPolicy'),
    ).toEqual([]);
});
