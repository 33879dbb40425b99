import { readdirSync } from 'node:fs';
import {
  PROFILES,
  Release,
  SERVICES,
  componentOf,
  helm,
  profileFile,
  selects,
} from './support/helm.js';
import { validate } from './support/validate.js';

test('every profile is tested', () => {
  expect(readdirSync('helm/profiles')).toEqual(PROFILES.map((name) => `${name}.yaml`));
});

describe.each(PROFILES)('the %s profile', (profile) => {
  const release = Release.render(profile);

  test('passes helm lint', () => {
    const report = helm(['lint', '--strict', 'helm', '--values', profileFile(profile)]);
    expect(report).toContain('0 chart(s) failed');
  });

  test("fits the schemas of Kubernetes and the operators' CRDs", () => {
    expect(() => validate(release.manifests)).not.toThrow();
  });

  test('has a Deployment, a Service and a disruption budget for each service', () => {
    for (const kind of ['Deployment', 'Service', 'PodDisruptionBudget']) {
      const selected = release
        .all(kind)
        .flatMap(({ spec: { selector } }) =>
          release.pods.filter(({ labels }) => selects(selector.matchLabels ?? selector, labels)),
        );
      const services = selected.filter((pod) => pod.kind !== 'StatefulSet');
      expect(services.map(({ name }) => name)).toEqual(SERVICES);
    }
  });

  test('confines every pod, and sizes it', () => {
    for (const { spec, container } of release.pods) {
      expect(spec).toMatchObject({
        automountServiceAccountToken: false,
        enableServiceLinks: false,
        securityContext: { runAsNonRoot: true, seccompProfile: { type: 'RuntimeDefault' } },
      });
      expect(spec.securityContext.runAsUser).toBeGreaterThan(0);
      expect(release.named('ServiceAccount', spec.serviceAccountName)).toBeDefined();
      expect(container.securityContext).toEqual({
        allowPrivilegeEscalation: false,
        readOnlyRootFilesystem: true,
        capabilities: { drop: ['ALL'] },
      });
      expect(Object.keys(container.resources.requests)).toEqual(['cpu', 'memory']);
      expect(container.resources.limits.memory).toBeDefined();
    }
  });

  test('leaves migrating to a Job for each database', () => {
    const databases = ['auth', 'intake', 'search', 'staging'];
    expect(release.all('Job').map(componentOf)).toEqual(databases.map((name) => `${name}-migrate`));
    for (const name of databases) expect(release.env(name).ACCESSION_MIGRATIONS).toBe('wait');
  });

  test('keeps names distinct and short enough under the longest release name', () => {
    const { manifests } = Release.render(profile, {}, 'a'.repeat(26));
    const names = manifests.map(({ kind, metadata }) => `${kind} ${metadata.name}`);
    expect(new Set(names).size).toBe(names.length);
    for (const { kind, metadata } of manifests)
      expect(metadata.name.length).toBeLessThanOrEqual({ CronJob: 52, Cluster: 50 }[kind] ?? 63);
  });
});

test('the options that no profile uses fit the schemas too', () => {
  const external = Release.render('external', {
    image: { digest: `sha256:${'0'.repeat(64)}`, pullSecrets: [{ name: 'pull' }] },
    defaults: {
      nodeSelector: { pool: 'apps' },
      tolerations: [{ key: 'apps', operator: 'Exists' }],
      priorityClassName: 'high',
      podAnnotations: { owner: 'biobank' },
    },
    autoscaling: { mode: 'keda' },
    kafka: { external: { clientCertSecret: 'client' } },
    backup: { target: '/backups', existingClaim: 'backups' },
    monitoring: { podMonitor: true, alerts: true, labels: { release: 'prometheus' } },
  });
  const restoring = Release.render('operators', { restore: { source: 's3://old/site' } });
  const unusual = [
    ...external.all(
      'Deployment',
      'CronJob',
      'ScaledObject',
      'TriggerAuthentication',
      'PodMonitor',
      'PrometheusRule',
    ),
    ...restoring.all('Job', 'KafkaUser'),
  ];
  expect(() => validate(unusual)).not.toThrow();
});

test.each([
  ['Deployment', (it) => (it.spec.template.spec.containers[0].livenesProbe = {}), /livenesProbe/],
  ['Service', (it) => (it.spec.ports[0].port = 'http'), /not of type 'integer'/],
  ['Cluster', (it) => (it.spec.storage.sise = '1Gi'), /sise/],
  ['Kafka', (it) => (it.spec.kafka.listeners[0].type = 'inner'), /allowed values/],
  ['ScaledObject', (it) => (it.apiVersion = 'keda.sh/v9'), /Couldn't find schema/],
])('validation refuses a broken %s', (kind, spoil, fault) => {
  const [manifest] = Release.render('operators').all(kind);
  spoil(manifest);
  expect(() => validate([manifest])).toThrow(fault);
});
