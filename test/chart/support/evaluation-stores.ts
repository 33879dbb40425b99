import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { PostgresServer, freePort } from '#apps/launcher';
import { goTool, startKafkaOnJvm } from '#cluster';
import { output } from './command.js';
import type { LocalCluster } from './local-cluster.js';

/** Local builds of the three servers, set up from the rendered StatefulSets and ConfigMaps. */
export async function startEvaluationStores(cluster: LocalCluster) {
  await Promise.all([startPostgres(cluster), startKafka(cluster), startS3(cluster)]);
}

function configOf({ release }: LocalCluster, pod: string) {
  const { configMap } = release.pod(pod).spec.volumes.find((volume) => volume.configMap);
  return release.named('ConfigMap', configMap.name).data;
}

async function startPostgres(cluster: LocalCluster) {
  const env = cluster.environment(cluster.release.pod('postgres'));
  const server = cluster.own(
    await PostgresServer.start(join(cluster.folder, 'postgres'), env.POSTGRES_PASSWORD),
  );
  const { host, hostname, port } = new URL(await server.database('unused'));
  cluster.addresses.set('accession-postgres:5432', host);
  const connection = { PGHOST: hostname, PGPORT: port, PGPASSWORD: env.POSTGRES_PASSWORD };
  output(['bash', '-c', configOf(cluster, 'postgres')['create-databases.sh']], {
    env: { PATH: process.env.PATH, ...env, ...connection },
  });
}

async function startKafka(cluster: LocalCluster) {
  const rendered = configOf(cluster, 'kafka')['server.properties'];
  const properties = rendered
    .replaceAll('127.0.0.1:9093', `127.0.0.1:${await freePort()}`)
    .replace('//:9092', `//${cluster.addressOf(cluster.release.pod('kafka'), 9092)}`);
  const settings = [...properties.matchAll(/^([\w.]+)=(.*)$/gm)].map(([, name, value]) => [
    name,
    cluster.localise(value),
  ]);
  cluster.own(await startKafkaOnJvm(join(cluster.folder, 'kafka'), Object.fromEntries(settings)));
}

async function startS3(cluster: LocalCluster) {
  const pod = cluster.release.pod('s3');
  const local = { ':7070': cluster.addressOf(pod, 7070), '/data': join(cluster.folder, 's3') };
  mkdirSync(local['/data']);
  await cluster.start(pod, [
    goTool('versitygw'),
    ...pod.container.args.map((word) => local[word] ?? word),
  ]);
}
