import type { Environment } from '#platform';
import type { ClientCredentials, DataFolder, SiteState } from './data-folder.js';
import { freePort } from './free-port.js';
import type { PostgresServer } from './postgres/postgres-server.js';

/** Those behind the gateway, in the order of starting. */
export const INNER_SERVICES = ['auth', 'staging', 'validation', 'search', 'intake'] as const;
export type ServiceName = (typeof INNER_SERVICES)[number] | 'gateway';

export interface SiteResources {
  folder: DataFolder;
  state: SiteState;
  admin: ClientCredentials;
  postgres: PostgresServer;
}

/** The settings that an operator would give each service. Each gets only its own secrets. */
export async function serviceEnvironments(
  { folder, state, admin, postgres }: SiteResources,
  env: Environment,
): Promise<Record<ServiceName, Environment>> {
  const shared: Environment = { ACCESSION_LOG_LEVEL: 'warn', ...env };
  const ports = await Promise.all(INNER_SERVICES.map(freePort));
  for (const [index, name] of INNER_SERVICES.entries()) {
    shared[`ACCESSION_${name.toUpperCase()}_URL`] = `http://127.0.0.1:${ports[index]}`;
  }
  const metricsPort = Number(env.ACCESSION_METRICS_PORT);
  const environments = { gateway: shared } as Record<ServiceName, Environment>;
  for (const [index, name] of INNER_SERVICES.entries()) {
    environments[name] = {
      ...shared,
      ACCESSION_HOST: '127.0.0.1',
      ACCESSION_PORT: String(ports[index]),
      ACCESSION_SERVICE_SECRET: state.service_secret,
      ACCESSION_METRICS_PORT: metricsPort ? String(metricsPort + 1 + index) : undefined,
      ACCESSION_OBJECTS_DIR: folder.objectsDir(env),
      ACCESSION_DATABASE_URL: name === 'validation' ? undefined : await postgres.database(name),
    };
  }
  Object.assign(environments.auth, {
    ACCESSION_SIGNING_KEY_SECRET: state.signing_key_secret,
    ACCESSION_ADMIN_CLIENT_ID: admin.client_id,
    ACCESSION_ADMIN_CLIENT_SECRET: admin.client_secret,
  });
  environments.search.ACCESSION_SEARCH_DIR ||= await folder.emptySearchDir();
  return environments;
}
