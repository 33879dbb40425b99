import { auth } from '#apps/auth';
import { startGateway } from '#apps/gateway';
import { intake } from '#apps/intake';
import { search } from '#apps/search';
import { staging } from '#apps/staging';
import { validation } from '#apps/validation';
import { LocalTransport, MetricsRegistry, startService } from '#platform';
import type { Environment } from '#platform';
import { startSite } from './site.js';
import type { Site } from './site.js';

const DEFINITIONS = { auth, staging, validation, search, intake };

/** Every service in this process. */
export function startEmbedded(
  env: Environment,
  transport: LocalTransport = new LocalTransport(),
): Promise<Site> {
  const registry = new MetricsRegistry();
  return startSite(env, {
    startService: (name, settings) => {
      // The gateway serves the metrics of all.
      const inner = { ...settings, ACCESSION_METRICS_PORT: undefined };
      if (name !== 'gateway') return startService(DEFINITIONS[name], inner, transport, registry);
      // A gateway starts last, so every consumer has subscribed by now.
      transport.open();
      return startGateway(settings, registry);
    },
  });
}
