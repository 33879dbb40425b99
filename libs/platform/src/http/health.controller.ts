import { Controller, Get } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Refusal } from '#contracts';
import { Public } from '../access/access-policy.js';
import { Readiness } from './readiness.js';

@ApiExcludeController()
@Controller()
export class HealthController {
  constructor(private readonly readiness: Readiness) {}

  @Public()
  @Get('healthz')
  alive(): object {
    return { status: 'alive' };
  }

  @Public()
  @Get('readyz')
  async ready(): Promise<object> {
    const obstacle = await this.readiness.obstacle();
    if (obstacle) throw new Refusal('unavailable', 'not_ready', obstacle);
    return { status: 'ready' };
  }
}
