import { readFileSync } from 'node:fs';
import { Logger } from '@nestjs/common';
import kafkajs from 'kafkajs';
import type { KafkaConfig, LogEntry, SASLOptions } from 'kafkajs';
import { StartupError } from '../../settings/load-settings.js';
import type { KafkaSettings } from '../../settings/store-settings.js';
import { stopIdleTimer } from './kafka-idle-timer.js';

// Short, because every caller tries again itself and a long back-off would outlast the outage.
export const RETRY = { retries: 5, maxRetryTime: 1500 };

const logger = new Logger('Kafka');

stopIdleTimer();

export function kafkaConfig(name: string, settings: KafkaSettings): KafkaConfig {
  if (settings.kafkaBrokers.length === 0) throw new StartupError('Set ACCESSION_KAFKA_BROKERS.');
  return {
    clientId: `accession-${name}`,
    brokers: settings.kafkaBrokers,
    ssl: tlsOf(settings),
    sasl: saslOf(settings),
    connectionTimeout: 10_000,
    retry: RETRY,
    // The library calls even a rebalance an error. What it cannot mend reaches our own logging.
    logLevel: kafkajs.logLevel.WARN,
    logCreator: () => logAsDetail,
  };
}

export function logAsDetail({ log }: LogEntry): void {
  logger.debug([log.message, log.error].filter(Boolean).join(': '));
}

function tlsOf(settings: KafkaSettings): KafkaConfig['ssl'] {
  const { kafkaCaFile, kafkaCertFile, kafkaKeyFile } = settings;
  const [ca, cert, key] = [kafkaCaFile, kafkaCertFile, kafkaKeyFile].map(readIfNamed);
  if (!settings.kafkaTls && (ca ?? cert ?? key))
    throw new StartupError('A certificate for Kafka needs ACCESSION_KAFKA_TLS=true.');
  return settings.kafkaTls && { ca, cert, key };
}

function readIfNamed(path: string | undefined): Buffer | undefined {
  try {
    return path ? readFileSync(path) : undefined;
  } catch (error) {
    throw new StartupError(`${path} cannot be read: ${(error as NodeJS.ErrnoException).code}.`);
  }
}

function saslOf(settings: KafkaSettings): SASLOptions | undefined {
  const { kafkaSaslMechanism: mechanism, kafkaUsername: username } = settings;
  const password = settings.kafkaPassword;
  if (mechanism && username && password) return { mechanism, username, password };
  if (!mechanism && !username && !password) return undefined;
  throw new StartupError(
    'Set all of ACCESSION_KAFKA_SASL_MECHANISM, ACCESSION_KAFKA_USERNAME and ACCESSION_KAFKA_PASSWORD, or none.',
  );
}
