import { randomBytes } from 'node:crypto';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { spawnWatched } from '#apps/launcher';
import type { WatchedProcess } from '#apps/launcher';
import { StartupError } from '#platform';
import { REPOSITORY, cached, digestOf, run } from './tool-cache.js';

const POM = join(REPOSITORY, 'tools/cluster/pom.xml');
const LONGEST_START_MS = 120_000;
// The broker carries only small messages, so start-up time matters more than peak speed.
const JVM_FLAGS = ['-Xmx512m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];

function kafkaJars(): string {
  return cached(`kafka-${digestOf(POM)}`, (draft) =>
    run([
      'mvn',
      '-q',
      '-B',
      '-f',
      POM,
      'dependency:copy-dependencies',
      `-DoutputDirectory=${draft}`,
    ]),
  );
}

export async function startKafkaOnJvm(
  folder: string,
  settings: Record<string, string | number>,
  formatOptions: string[] = [],
): Promise<WatchedProcess> {
  const java = [...JVM_FLAGS, '-cp', join(kafkaJars(), '*')];
  const [config, data, logFile] = ['server.properties', 'data', 'kafka.log'].map((name) =>
    join(folder, name),
  ) as [string, string, string];
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    config,
    Object.entries({ ...settings, 'log.dirs': 'data' })
      .map(([name, value]) => `${name}=${value}\n`)
      .join(''),
  );
  if (!existsSync(join(data, 'meta.properties'))) {
    const cluster = `--cluster-id=${randomBytes(16).toString('base64url')}`;
    const format = ['kafka.tools.StorageTool', 'format', cluster, '-c', config, ...formatOptions];
    run(['java', ...java, ...format], { cwd: folder });
  }

  const log = openSync(logFile, 'w');
  const broker = spawnWatched(['java', ...java, 'kafka.Kafka', config], 'TERM', [log, log], {
    cwd: folder,
  });
  closeSync(log);
  for (
    const deadline = Date.now() + LONGEST_START_MS;
    !broker.hasEnded() && Date.now() < deadline;
    await setTimeout(200)
  ) {
    if (readFileSync(logFile, 'utf8').includes('Kafka Server started')) return broker;
  }
  await broker.stop();
  throw new StartupError(`Kafka did not start. See ${logFile}.`);
}
