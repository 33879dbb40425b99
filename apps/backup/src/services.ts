import { auth } from '#apps/auth';
import { intake } from '#apps/intake';
import { search } from '#apps/search';
import { staging } from '#apps/staging';
import { PLATFORM_MIGRATIONS } from '#platform';
import type { Migration } from '#platform';

const DEFINITIONS = { auth, intake, staging, search };

/** A service that has a database. */
export type Service = keyof typeof DEFINITIONS;
export type PerService<Value> = Record<Service, Value>;

export const SERVICES = Object.keys(DEFINITIONS) as Service[];

export function ownMigrations(service: Service): Migration[] {
  return DEFINITIONS[service].schema!.migrations;
}

export function allMigrations(service: Service): Migration[] {
  return [...PLATFORM_MIGRATIONS, ...ownMigrations(service)];
}

export function urlVariable(service: Service): string {
  return `ACCESSION_${service.toUpperCase()}_DATABASE_URL`;
}

/** One after another and always in the same order, so that two runs cannot deadlock. */
export async function perService<Value>(
  make: (service: Service) => Promise<Value>,
): Promise<PerService<Value>> {
  const values = {} as PerService<Value>;
  for (const service of SERVICES) values[service] = await make(service);
  return values;
}
