import { Module } from '@nestjs/common';
import type { Provider, Type } from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import { AccessGuard } from './access/access.guard.js';
import { Authoriser } from './access/authoriser.js';
import { TokenVerifier } from './access/token-verifier.js';
import { Actions } from './audit/actions.js';
import { AuditTrail } from './audit/audit-trail.js';
import { Database } from './database/database.js';
import type { Schema } from './database/database.js';
import { Idempotency } from './database/idempotency.js';
import { Signals } from './database/signals.js';
import { createApp, listen } from './http/create-app.js';
import type { RunningService } from './http/create-app.js';
import { HealthController } from './http/health.controller.js';
import { serveOpenApi } from './http/openapi.js';
import { Readiness } from './http/readiness.js';
import { Bodies, JsonBodyInterceptor } from './http/request-body.js';
import { Lifetime } from './lifetime.js';
import { useJsonLogs } from './logging.js';
import { Consumers, SERVICE_NAME } from './messaging/consumers.js';
import { Transport } from './messaging/transport.js';
import { ObjectStore } from './objects/object-store.js';
import { openObjectStore } from './objects/open-object-store.js';
import { AuthPeer } from './peers/auth-peer.js';
import { StagingPeer } from './peers/staging-peer.js';
import { loadSettings } from './settings/load-settings.js';
import type { Environment } from './settings/load-settings.js';
import { ServiceSettings } from './settings/settings.js';
import { DatabaseSettings, KafkaSettings, ObjectStoreSettings } from './settings/store-settings.js';
import type { MetricsRegistry } from './telemetry/metrics.js';

export interface Feature {
  controllers: Type[];
  providers: Provider[];
}

export interface ServiceDefinition extends Feature {
  name: string;
  settings: new () => ServiceSettings;
  /** Present when the service has a database. */
  schema?: Schema;
  uses: ('messages' | 'objects')[];
}

@Module({})
class ServiceModule {}

/** Embedded services share a transport and a registry. Without them, a service has Kafka and its own. */
export async function startService(
  definition: ServiceDefinition,
  env: Environment,
  transport?: Transport,
  registry?: MetricsRegistry,
): Promise<RunningService> {
  const { name } = definition;
  const settings = loadSettings(definition.settings, env);
  useJsonLogs(settings.logLevel);
  const module = {
    module: ServiceModule,
    controllers: [HealthController, ...definition.controllers],
    providers: [
      ...[ServiceSettings, definition.settings].map((provide) => ({ provide, useValue: settings })),
      { provide: SERVICE_NAME, useValue: name },
      { provide: APP_GUARD, useClass: AccessGuard },
      { provide: APP_INTERCEPTOR, useClass: JsonBodyInterceptor },
      Lifetime,
      Readiness,
      Bodies,
      TokenVerifier,
      Authoriser,
      AuthPeer,
      StagingPeer,
      ...(await storeProviders(definition, env, transport)),
      ...definition.providers,
    ],
  };
  const app = await createApp(module, { name, settings, registry });
  serveOpenApi(app);
  return listen(app, settings);
}

async function storeProviders(
  { name, schema, uses }: ServiceDefinition,
  env: Environment,
  transport: Transport | undefined,
): Promise<Provider[]> {
  const providers: Provider[] = [];
  if (schema) {
    const { databaseUrl, migrations } = loadSettings(DatabaseSettings, env);
    const useValue = await Database.open(databaseUrl, schema, migrations);
    providers.push({ provide: Database, useValue }, Idempotency, Signals, AuditTrail, Actions);
  }
  if (uses.includes('objects')) {
    const useValue = await openObjectStore(loadSettings(ObjectStoreSettings, env));
    providers.push({ provide: ObjectStore, useValue });
  }
  if (uses.includes('messages')) {
    const useValue = transport ?? (await connectKafka(name, loadSettings(KafkaSettings, env)));
    providers.push({ provide: Transport, useValue }, Consumers);
  }
  return providers;
}

/** Loaded on demand, to spare an embedded site the memory. */
async function connectKafka(service: string, settings: KafkaSettings): Promise<Transport> {
  const { KafkaTransport } = await import('./messaging/kafka/kafka-transport.js');
  return KafkaTransport.connect(service, settings);
}
