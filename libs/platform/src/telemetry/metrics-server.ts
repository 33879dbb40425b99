import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Server } from 'node:http';
import { Injectable } from '@nestjs/common';
import type { OnApplicationShutdown, OnModuleInit } from '@nestjs/common';
import { collectDefaultMetrics } from 'prom-client';
import { StartupError } from '../settings/load-settings.js';
import { HttpSettings } from '../settings/settings.js';
import { MetricsRegistry } from './metrics.js';

/** On a port of its own, so that the gateway's stay private and a scraper can reach nothing else. */
@Injectable()
export class MetricsServer implements OnModuleInit, OnApplicationShutdown {
  private server?: Server;

  constructor(
    private readonly registry: MetricsRegistry,
    private readonly settings: HttpSettings,
  ) {}

  async onModuleInit(): Promise<void> {
    const { registry } = this;
    const { metricsPort: port, host } = this.settings;
    if (!port) return;
    if (!registry.getSingleMetric('process_cpu_seconds_total'))
      collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });
    this.server = createServer((request, response) => {
      if (request.url?.split('?')[0] !== '/metrics') return void response.writeHead(404).end();
      registry.metrics().then(
        (text) => response.writeHead(200, { 'content-type': registry.contentType }).end(text),
        () => response.writeHead(500).end(),
      );
    });
    await once(this.server.listen(port, host), 'listening').catch(({ code }) => {
      throw new StartupError(`ACCESSION_METRICS_PORT ${port} cannot be listened on: ${code}.`);
    });
  }

  onApplicationShutdown(): void {
    this.server?.close().closeAllConnections();
  }
}
