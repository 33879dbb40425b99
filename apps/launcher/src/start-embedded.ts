import { setTimeout } from 'node:timers/promises';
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

async function untilReady(origin: string): Promise<void> {
  for (;;) {
    const reply = await fetch(`${origin}/readyz`);
    await reply.arrayBuffer();
    if (reply.ok) return;
    await setTimeout(50);
  }
}

/** Every service in this process. */
export function startEmbedded(
  env: Environment,
  transport: LocalTransport = new LocalTransport(),
): Promise<Site> {
  const registry = new MetricsRegistry();
  return startSite(env, {
    startService: async (name, settings) => {
      // The gateway serves the metrics of all.
      const inner = { ...settings, ACCESSION_METRICS_PORT: undefined };
      if (name !== 'gateway') return startService(DEFINITIONS[name], inner, transport, registry);
      // A gateway starts last, so every consumer has subscribed by now.
      transport.open();
      const gateway = await startGateway(settings, registry);
      // Search refuses queries until it has copied the ledger.
      await untilReady(settings.ACCESSION_SEARCH_URL!);
      return gateway;
    },
  });
}
