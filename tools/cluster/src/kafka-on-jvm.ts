import { spawnSync } from 'node:child_process';
import { hash, randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { spawnWatched } from '#apps/launcher';
import { StartupError } from '#platform';
import type { Stoppable } from '#platform';

const REPOSITORY = fileURLToPath(new URL('../../../../', import.meta.url));
const POM = join(REPOSITORY, 'tools/cluster/pom.xml');
const LONGEST_START_MS = 120_000;
// The broker carries only small messages, so start-up time matters more than peak speed.
const JVM_FLAGS = ['-Xmx512m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];

function run(command: string, args: string[], cwd?: string): void {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', cwd });
  if (status === 0) return;
  throw new StartupError(
    error
      ? `Kafka needs a Docker engine, or Java 17 and Maven. "${command}" was not found.`
      : `${command} failed:\n${stdout}${stderr}`,
  );
}

function kafkaJars(): string {
  const jars = join(
    REPOSITORY,
    'node_modules/.cache',
    `kafka-${hash('sha256', readFileSync(POM)).slice(0, 12)}`,
  );
  if (!existsSync(jars)) {
    console.log('Fetching Apache Kafka...');
    const draft = `${jars}.${process.pid}`;
    run('mvn', [
      '-q',
      '-B',
      '-f',
      POM,
      'dependency:copy-dependencies',
      `-DoutputDirectory=${draft}`,
    ]);
    if (!existsSync(jars)) renameSync(draft, jars);
  }
  return jars;
}

export async function startKafkaOnJvm(
  folder: string,
  settings: Record<string, string | number>,
): Promise<Stoppable> {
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
    run(
      'java',
      [
        ...java,
        'kafka.tools.StorageTool',
        'format',
        `--cluster-id=${randomBytes(16).toString('base64url')}`,
        '-c',
        config,
      ],
      folder,
    );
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
