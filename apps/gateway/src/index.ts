import { Module } from '@nestjs/common';
import { TokenVerifier, createApp, listen, loadSettings, useJsonLogs } from '#platform';
import type { Environment, MetricsRegistry, RunningService } from '#platform';
import { serveDocsPage } from './docs/docs-page.js';
import { OpenApiController } from './docs/openapi.controller.js';
import { GatewaySettings } from './gateway-settings.js';
import { serveGraphiql } from './graphiql/serve-graphiql.js';
import { watchDownloads } from './proxy/long-replies.js';
import { Proxy } from './proxy/proxy.js';
import { RateLimits } from './proxy/rate-limits.js';
import { StatusController } from './status.controller.js';

export { DOWNLOAD_ROUTES } from './proxy/download-routes.js';
export { GDC_SEARCH_ROUTES } from './proxy/gdc-search-routes.js';
export { ROUTES } from './proxy/routes.js';

@Module({
  controllers: [StatusController, OpenApiController],
  providers: [TokenVerifier, RateLimits, Proxy],
})
class GatewayModule {}

export async function startGateway(
  env: Environment,
  registry?: MetricsRegistry,
): Promise<RunningService> {
  const settings = loadSettings(GatewaySettings, env);
  useJsonLogs(settings.logLevel);
  const app = await createApp(
    { module: GatewayModule, providers: [{ provide: GatewaySettings, useValue: settings }] },
    { name: 'gateway', settings, registry, trustedProxies: settings.trustedProxies },
  );
  watchDownloads(app.getHttpAdapter().getInstance());
  await app.get(Proxy).attach(app.getHttpAdapter().getInstance());
  serveDocsPage(app);
  await serveGraphiql(app);
  return listen(app, settings);
}
