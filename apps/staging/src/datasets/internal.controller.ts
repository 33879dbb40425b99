import { Body, Controller, Get, Header, Param, Post } from '@nestjs/common';
import type { Dictionary } from '#dictionary';
import { Internal, SerialPipe } from '#platform';
import { PrivateDictionaries } from './private-dictionaries.js';
import { ReservedCodings } from './reserved-codings.js';

@Controller('internal')
export class InternalDatasetsController {
  constructor(
    private readonly dictionaries: PrivateDictionaries,
    private readonly codings: ReservedCodings,
  ) {}

  @Post('projects/:project/dictionaries')
  @Internal()
  async propose(
    @Param('project', SerialPipe) project: number,
    @Body('dictionary') dictionary: Dictionary,
  ): Promise<{ hash: string }> {
    return { hash: await this.dictionaries.propose(project, dictionary) };
  }

  @Get('codings/:coding')
  @Internal()
  @Header('content-type', 'application/json')
  coding(@Param('coding') name: string): Promise<string> {
    return this.codings.content(name);
  }
}
