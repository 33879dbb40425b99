import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { serveAsCluster } from './support/api-server.js';
import { scratchFolder } from './support/command.js';
import { NAMESPACE, Release, helmPath, profileFile } from './support/helm.js';
import type { Pod } from './support/helm.js';

const folder = scratchFolder();

function secretsOf({ spec, container }: Pod) {
  const variables = container.env.flatMap(({ valueFrom }) => valueFrom?.secretKeyRef ?? []);
  const files = spec.volumes
    .flatMap(({ projected }) => projected?.sources ?? [])
    .flatMap(({ secret }) => secret.items.map(({ key }) => ({ name: secret.name, key })));
  return [...variables, ...files]
    .map(({ name, key }) => `${name.replace('accession-', '')}/${key}`)
    .sort();
}

test('each pod gets only its own secrets, and only users of the bucket get its identity', () => {
  const release = Release.render('operators');
  const database = (name) => [`${name}-db-app/uri`, `${name}-db-ca/ca.crt`];
  const consumer = (name) => [
    'generated/service-secret',
    'cluster-ca-cert/ca.crt',
    `kafka-${name}/password`,
  ];
  const ofAuth = ['service-secret', 'signing-key-secret', 'admin-client-id', 'admin-client-secret'];
  const databases = ['auth', 'intake', 'search', 'staging'];
  expect(Object.fromEntries(release.pods.map((pod) => [pod.name, secretsOf(pod)]))).toEqual({
    gateway: [],
    test: [],
    auth: [...database('auth'), ...ofAuth.map((key) => `generated/${key}`)].sort(),
    validation: consumer('validation').sort(),
    ...Object.fromEntries(
      ['intake', 'search', 'staging'].map((name) => [
        name,
        [...database(name), ...consumer(name)].sort(),
      ]),
    ),
    ...Object.fromEntries(databases.map((name) => [`${name}-migrate`, database(name)])),
    backup: databases.flatMap(database),
  });

  const withIdentity = release.pods.filter(
    ({ spec }) => release.named('ServiceAccount', spec.serviceAccountName).metadata.annotations,
  );
  expect(withIdentity.map(({ name }) => name).sort()).toEqual([
    'backup',
    'intake',
    'staging',
    'validation',
  ]);
});

test('with existing secrets, the chart makes none', () => {
  expect(Release.render('external').all('Secret')).toEqual([]);
});

test('no two installs share a secret', () => {
  const values = [1, 2].flatMap(() =>
    Release.render('evaluation')
      .all('Secret')
      .flatMap(({ data }) => Object.values<string>(data)),
  );
  expect(new Set(values).size).toBe(2 * 11);
  for (const value of values) expect(atob(value)).toMatch(/^\w{40}$/);
});

test('an upgrade keeps the secrets that are in the cluster', async () => {
  const installed = Release.render('evaluation');
  await using apiServer = await serveAsCluster(installed);
  const options = ['--dry-run=server', '--is-upgrade', '--disable-openapi-validation'];
  const { stdout } = await promisify(execFile)(
    helmPath(),
    ['template', 'accession', 'helm', '-n', NAMESPACE, '-f', profileFile('evaluation'), ...options],
    { env: { KUBECONFIG: '/dev/null', HELM_KUBEAPISERVER: apiServer.url, HOME: folder } },
  );
  expect(new Release(stdout).all('Secret')).toEqual(installed.all('Secret'));
});
