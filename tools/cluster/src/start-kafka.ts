import { spawnSync } from 'node:child_process';
import { freePort } from '#apps/launcher';
import type { Stoppable } from '#platform';
import { startKafkaOnJvm } from './kafka-on-jvm.js';

export interface RunningKafka extends Stoppable {
  broker: string;
}

const IMAGE = 'apache/kafka:4.1.1';

/** One broker that is its own controller. */
export function brokerSettings(
  port: number,
  controllerPort: number,
  host: string,
): Record<string, string | number> {
  return {
    'node.id': 1,
    'process.roles': 'broker,controller',
    listeners: `PLAINTEXT://${host}:${port},CONTROLLER://127.0.0.1:${controllerPort}`,
    'advertised.listeners': `PLAINTEXT://127.0.0.1:${port}`,
    'controller.listener.names': 'CONTROLLER',
    'controller.quorum.voters': `1@127.0.0.1:${controllerPort}`,
    'offsets.topic.replication.factor': 1,
    'offsets.topic.num.partitions': 3,
    'group.initial.rebalance.delay.ms': 0,
    'auto.create.topics.enable': 'false',
    // With no replica to fall back on, only a flush makes a message durable.
    'log.flush.interval.messages': 1,
  };
}

/** Real Apache Kafka: in a container where Docker answers, and on the JVM otherwise. */
export async function startKafka(folder: string): Promise<RunningKafka> {
  const [port, controllerPort] = [await freePort(), await freePort()];
  const dockerAnswers =
    spawnSync('docker', ['info'], { stdio: 'ignore', timeout: 10_000 }).status === 0;
  const kafka = dockerAnswers
    ? await startInContainer(port, brokerSettings(port, controllerPort, '0.0.0.0'))
    : await startKafkaOnJvm(folder, brokerSettings(port, controllerPort, '127.0.0.1'));
  return { broker: `127.0.0.1:${port}`, stop: () => kafka.stop() };
}

async function startInContainer(
  port: number,
  settings: Record<string, string | number>,
): Promise<Stoppable> {
  const { GenericContainer, Wait } = await import('testcontainers');
  const variables = Object.entries(settings).map(
    ([name, value]) => [`KAFKA_${name.replaceAll('.', '_').toUpperCase()}`, String(value)] as const,
  );
  const container = await new GenericContainer(IMAGE)
    .withEnvironment(Object.fromEntries(variables))
    .withExposedPorts({ container: port, host: port })
    .withWaitStrategy(Wait.forLogMessage('Kafka Server started'))
    .start();
  return { stop: async () => void (await container.stop()) };
}
