import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '#apps/launcher';
import { startKafkaOnJvm } from './kafka-on-jvm.js';
import { brokerSettings } from './start-kafka.js';
import type { RunningKafka } from './start-kafka.js';
import { run } from './tool-cache.js';

export interface SecureKafka extends RunningKafka {
  caFile: string;
  username: string;
  password: string;
}

/** A broker whose clients need TLS and SCRAM-SHA-512, in a new folder. */
export async function startSecureKafka(folder: string): Promise<SecureKafka> {
  const [port, innerPort, controllerPort] = [await freePort(), await freePort(), await freePort()];
  const [username, password] = ['accession', randomBytes(24).toString('hex')];
  mkdirSync(folder, { recursive: true });
  for (const command of [
    '-genkeypair -keyalg EC -dname CN=kafka -ext SAN=ip:127.0.0.1',
    '-exportcert -rfc -file ca.pem',
  ]) {
    const store = `-alias kafka -keystore keys.p12 -storepass ${password}`;
    run(['keytool', ...`${command} ${store}`.split(' ')], { cwd: folder });
  }

  const plain = brokerSettings(innerPort, controllerPort, '127.0.0.1');
  const listener = `SASL_SSL://127.0.0.1:${port}`;
  const settings = {
    ...plain,
    listeners: `${plain.listeners},${listener}`,
    'advertised.listeners': `${plain['advertised.listeners']},${listener}`,
    'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL',
    'sasl.enabled.mechanisms': 'SCRAM-SHA-512',
    'listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config':
      'org.apache.kafka.common.security.scram.ScramLoginModule required;',
    'ssl.keystore.type': 'PKCS12',
    'ssl.keystore.location': 'keys.p12',
    'ssl.keystore.password': password,
  };
  const kafka = await startKafkaOnJvm(folder, settings, [
    `--add-scram=SCRAM-SHA-512=[name=${username},password=${password}]`,
  ]);
  const caFile = join(folder, 'ca.pem');
  return { ...kafka, broker: `127.0.0.1:${port}`, caFile, username, password };
}
