import { Module } from '@nestjs/common';
import type { Provider, Type } from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { AccessGuard } from './access/access.guard.js';
import { Authoriser } from './access/authoriser.js';
import { TokenVerifier } from './access/token-verifier.js';
import { Database } from './database/database.js';
import type { Schema } from './database/database.js';
import { Idempotency } from './database/idempotency.js';
import { Signals } from './database/signals.js';
import { createApp, listen } from './http/create-app.js';
import type { RunningService } from './http/create-app.js';
import { HealthController } from './http/health.controller.js';
import { serveOpenApi } from './http/openapi.js';
import { Bodies, JsonBodyInterceptor } from './http/request-body.js';
import { Lifetime } from './lifetime.js';
import { Consumers, SERVICE_NAME } from './messaging/consumers.js';
import { Transport } from './messaging/transport.js';
import { FolderStore } from './objects/folder-store.js';
import { ObjectStore } from './objects/object-store.js';
import { AuthPeer } from './peers/auth-peer.js';
import { StagingPeer } from './peers/staging-peer.js';
import { StartupError, loadSettings } from './settings/load-settings.js';
import type { Environment } from './settings/load-settings.js';
import { HttpSettings, ServiceSettings } from './settings/settings.js';

export interface ServiceDefinition {
  name: string;
  settings: new () => ServiceSettings;
  controllers: Type[];
  providers: Provider[];
  /** Present when the service has a database. */
  schema?: Schema;
  uses: ('messages' | 'objects')[];
}

@Module({})
class ServiceModule {}

/** Embedded services are given their transport. Without one, the service connects to Kafka. */
export async function startService(
  definition: ServiceDefinition,
  env: Environment,
  transport?: Transport,
): Promise<RunningService> {
  const settings = loadSettings(definition.settings, env);
  const app = await createApp({
    module: ServiceModule,
    controllers: [HealthController, ...definition.controllers],
    providers: [
      ...[HttpSettings, ServiceSettings, definition.settings].map((provide) => ({
        provide,
        useValue: settings,
      })),
      { provide: SERVICE_NAME, useValue: definition.name },
      { provide: APP_GUARD, useClass: AccessGuard },
      { provide: APP_INTERCEPTOR, useClass: JsonBodyInterceptor },
      Lifetime,
      Bodies,
      TokenVerifier,
      Authoriser,
      AuthPeer,
      StagingPeer,
      ...(await storeProviders(definition, settings, transport)),
      ...definition.providers,
    ],
  });
  serveOpenApi(app);
  return listen(app, settings);
}

async function storeProviders(
  { name, schema, uses }: ServiceDefinition,
  settings: ServiceSettings,
  transport: Transport | undefined,
): Promise<Provider[]> {
  const missing = (variable: string): never => {
    throw new StartupError(`The ${name} service needs ${variable}.`);
  };
  const providers: Provider[] = [];
  if (uses.includes('objects')) {
    const folder = settings.objectsDir ?? missing('ACCESSION_OBJECTS_DIR');
    providers.push({ provide: ObjectStore, useValue: new FolderStore(folder) });
  }
  if (uses.includes('messages')) {
    if (!transport && settings.kafkaBrokers.length === 0) missing('ACCESSION_KAFKA_BROKERS');
    providers.push(Consumers, {
      provide: Transport,
      useValue: transport ?? (await connectKafka(name, settings)),
    });
  }
  if (schema) {
    const database = await Database.open(
      settings.databaseUrl ?? missing('ACCESSION_DATABASE_URL'),
      schema,
    );
    providers.push({ provide: Database, useValue: database }, Idempotency, Signals);
  }
  return providers;
}

/** Loaded on demand, to spare an embedded site the memory. */
async function connectKafka(service: string, settings: ServiceSettings): Promise<Transport> {
  const { KafkaTransport } = await import('./messaging/kafka-transport.js');
  return KafkaTransport.connect(service, settings);
}
