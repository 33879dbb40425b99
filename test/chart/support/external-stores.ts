import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { PostgresServer, freePort } from '#apps/launcher';
import { startS3, startSecureKafka } from '#cluster';
import type { LocalCluster } from './local-cluster.js';

/** What an operator has in place before installing profiles/external.yaml. */
export async function startExternalStores(cluster: LocalCluster) {
  const { addresses, secrets, folder } = cluster;
  secrets['accession-secrets'] = {
    'service-secret': randomUUID(),
    'signing-key-secret': randomUUID(),
    'admin-client-id': 'admin',
    'admin-client-secret': randomUUID(),
  };

  const postgres = cluster.own(await PostgresServer.start(join(folder, 'postgres'), randomUUID()));
  secrets['accession-databases'] = {};
  for (const name of ['auth', 'intake', 'staging', 'search'])
    secrets['accession-databases'][name] = await postgres.database(name);

  const { broker, caFile, username, password } = cluster.own(
    await startSecureKafka(join(folder, 'kafka')),
  );
  for (const number of [1, 2]) addresses.set(`kafka-${number}.example.org:9093`, broker);
  secrets['kafka-ca'] = { 'ca.crt': readFileSync(caFile, 'utf8') };
  secrets['accession-kafka'] = { username, password };

  await startBuckets(cluster, ['accession', 'accession-backups']);
}

/** At https://s3.example.org, with its keys in the Secret accession-s3. */
export async function startBuckets(cluster: LocalCluster, buckets: string[]) {
  const folder = join(cluster.folder, 's3');
  for (const bucket of buckets) mkdirSync(join(folder, 'buckets', bucket), { recursive: true });
  const { endpoint, accessKeyId, secretAccessKey } = cluster.own(await startS3(folder));
  cluster.addresses.set('https://s3.example.org', endpoint);
  cluster.secrets['accession-s3'] = {
    'access-key-id': accessKeyId,
    'secret-access-key': secretAccessKey,
  };
}

/** Returns the paths that are posted to, as they come. */
export async function startCollector(cluster: LocalCluster) {
  const paths: string[] = [];
  const port = await freePort();
  const server = createServer((request, response) => {
    paths.push(request.url!);
    request.resume().on('end', () => response.end());
  }).listen(port, '127.0.0.1');
  await once(server, 'listening');
  cluster.own({ stop: () => server[Symbol.asyncDispose]() });
  cluster.addresses.set('collector.monitoring:4318', `127.0.0.1:${port}`);
  return paths;
}
