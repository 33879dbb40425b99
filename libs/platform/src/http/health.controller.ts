import { Controller, Get, Optional } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Refusal } from '#contracts';
import { Public } from '../access/access-policy.js';
import { Database } from '../database/database.js';
import { Transport } from '../messaging/transport.js';

@ApiExcludeController()
@Controller()
export class HealthController {
  constructor(
    @Optional() private readonly database?: Database,
    @Optional() private readonly transport?: Transport,
  ) {}

  @Public()
  @Get('healthz')
  alive(): object {
    return { status: 'alive' };
  }

  @Public()
  @Get('readyz')
  async ready(): Promise<object> {
    if ((await this.database?.answers()) === false) {
      throw new Refusal('unavailable', 'not_ready', 'The database does not answer.');
    }
    if (this.transport?.isReady() === false) {
      throw new Refusal('unavailable', 'not_ready', 'The message transport is not connected.');
    }
    return { status: 'ready' };
  }
}
