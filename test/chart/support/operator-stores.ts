import { randomUUID } from 'node:crypto';
import { chownSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import kafkajs from 'kafkajs';
import pg from 'pg';
import { PostgresServer, freePort } from '#apps/launcher';
import { brokerSettings, startKafkaOnJvm } from '#cluster';
import { output } from './command.js';
import { NAMESPACE } from './helm.js';
import type { LocalCluster } from './local-cluster.js';

const { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } = kafkajs;

/**
 * Stands in for CloudNativePG and Strimzi: makes on real servers, with TLS, what the custom
 * resources ask for, and then the Secrets and addresses that those operators document.
 */
export async function startOperatorStores(cluster: LocalCluster, users: any[]) {
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out ca.pem';
  const names = ['-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost'];
  output(['openssl', ...request.split(' '), ...names], { cwd: cluster.folder });
  const [key, ca] = ['key.pem', 'ca.pem'].map((name) =>
    readFileSync(join(cluster.folder, name), 'utf8'),
  );
  await startClusters(cluster, key, ca);
  await startKafka(cluster, users, key, ca);
}

async function startClusters(cluster: LocalCluster, key: string, ca: string) {
  const password = randomUUID();
  const server = cluster.own(
    await PostgresServer.start(join(cluster.folder, 'postgres'), password),
  );
  let port;
  for (const { metadata, spec } of cluster.release.all('Cluster')) {
    const url = new URL(await server.database(spec.bootstrap.initdb.database));
    port = url.port;
    url.host = `${metadata.name}-rw.${NAMESPACE}:5432`;
    cluster.addresses.set(url.host, `127.0.0.1:${port}`);
    cluster.secrets[`${metadata.name}-app`] = { uri: url.href };
    cluster.secrets[`${metadata.name}-ca`] = { 'ca.crt': ca };
  }

  const admin = new pg.Client({ host: '127.0.0.1', port, user: 'postgres', password });
  await admin.connect();
  const data = join(cluster.folder, 'postgres/data');
  const { uid, gid } = statSync(data);
  for (const [name, text] of Object.entries({ 'server.key': key, 'server.crt': ca })) {
    writeFileSync(join(data, name), text, { mode: 0o600 });
    chownSync(join(data, name), uid, gid);
  }
  await admin.query('ALTER SYSTEM SET ssl = on');
  await admin.query('SELECT pg_reload_conf()');
  await admin.end();
}

async function startKafka(cluster: LocalCluster, users: any[], key: string, ca: string) {
  const { release, secrets, addresses, folder } = cluster;
  const [{ metadata, spec }] = release.all('Kafka');
  const [port, adminPort, controllerPort] = [await freePort(), await freePort(), await freePort()];
  addresses.set(
    `${metadata.name}-kafka-bootstrap.${NAMESPACE}.svc:${spec.kafka.listeners[0].port}`,
    `127.0.0.1:${port}`,
  );
  secrets[`${metadata.name}-cluster-ca-cert`] = { 'ca.crt': ca };
  const logins = users.map(({ metadata: { name } }) => {
    secrets[name] = { password: randomUUID() };
    return `--add-scram=SCRAM-SHA-512=[name=${name},password=${secrets[name].password}]`;
  });

  writeFileSync(join(folder, 'broker.pem'), key + ca);
  const plain = brokerSettings(adminPort, controllerPort, '127.0.0.1');
  const settings = {
    ...plain,
    listeners: `${plain.listeners},SASL_SSL://127.0.0.1:${port}`,
    'advertised.listeners': `${plain['advertised.listeners']},SASL_SSL://127.0.0.1:${port}`,
    'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL',
    'sasl.enabled.mechanisms': 'SCRAM-SHA-512',
    'listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config':
      'org.apache.kafka.common.security.scram.ScramLoginModule required;',
    'ssl.keystore.type': 'PEM',
    'ssl.keystore.location': join(folder, 'broker.pem'),
    'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
    'super.users': 'User:ANONYMOUS',
  };
  cluster.own(await startKafkaOnJvm(join(folder, 'kafka'), settings, logins));

  const admin = new kafkajs.Kafka({ brokers: [`127.0.0.1:${adminPort}`], logLevel: 0 }).admin();
  await admin.connect();
  await admin.createTopics({
    waitForLeaders: false,
    topics: release
      .all('KafkaTopic')
      .map(({ spec }) => ({ topic: spec.topicName, numPartitions: spec.partitions })),
  });
  await admin.createAcls({ acl: users.flatMap(aclsOf) });
  await admin.disconnect();
}

function aclsOf({ metadata, spec }) {
  return spec.authorization.acls.flatMap(({ resource, operations }) =>
    operations.map((operation) => ({
      principal: `User:${metadata.name}`,
      host: '*',
      permissionType: AclPermissionTypes.ALLOW,
      operation: AclOperationTypes[operation.toUpperCase()],
      resourceType: AclResourceTypes[resource.type.toUpperCase()],
      resourceName: resource.name,
      resourcePatternType:
        ResourcePatternTypes[resource.patternType === 'prefix' ? 'PREFIXED' : 'LITERAL'],
    })),
  );
}
