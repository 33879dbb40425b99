import { Controller, Get, Redirect, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { GatewaySettings, SERVICES } from './gateway-settings.js';
import type { Service } from './gateway-settings.js';

@Controller()
export class StatusController {
  constructor(private readonly settings: GatewaySettings) {}

  @Get()
  @Redirect('/docs')
  home(): void {}

  @Get('healthz')
  alive(): object {
    return { status: 'alive' };
  }

  @Get('readyz')
  async ready(@Res({ passthrough: true }) reply: FastifyReply): Promise<object> {
    const states = await Promise.all(
      SERVICES.map(async (name) => [name, await this.isReady(name)] as const),
    );
    const ready = states.every(([, isReady]) => isReady);
    reply.status(ready ? 200 : 503);
    return { status: ready ? 'ready' : 'not ready', services: Object.fromEntries(states) };
  }

  /** Readiness, as Gen3's clients ask for it. */
  @Get(['_status', 'api/_status'])
  async gen3Status(@Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    const states = await Promise.all(SERVICES.map((name) => this.isReady(name)));
    const ready = states.every(Boolean);
    reply.status(ready ? 200 : 503).type('text/plain; charset=utf-8');
    return ready ? 'Healthy' : 'Unhealthy';
  }

  private async isReady(service: Service): Promise<boolean> {
    try {
      const response = await fetch(`${this.settings.originOf(service)}/readyz`, {
        signal: AbortSignal.timeout(3000),
      });
      await response.arrayBuffer();
      return response.ok;
    } catch {
      return false;
    }
  }
}
