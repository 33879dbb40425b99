import { Controller, Get, Param, Put, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import {
  AdminOnly,
  AnyClient,
  ApiPage,
  Bodies,
  CurrentActor,
  PageQuery,
  ReadsOwnBody,
  pageOfAll,
} from '#platform';
import type { Actor, Page } from '#platform';
import { CodingView } from './dataset.dto.js';
import { ReservedCodings, codingNamed } from './reserved-codings.js';

@ApiTags('Datasets')
@Controller('api/v1/codings')
export class CodingsController {
  constructor(
    private readonly codings: ReservedCodings,
    private readonly bodies: Bodies,
  ) {}

  @Get()
  @AnyClient()
  @ApiOperation({ summary: 'List the reserved ICD codings, and whether each is imported' })
  @ApiPage(CodingView)
  async list(@Query() query: PageQuery): Promise<Page<CodingView>> {
    return pageOfAll(await this.codings.list(), query);
  }

  @Put(':coding')
  @AdminOnly()
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Import the official release file of a reserved ICD coding' })
  @ApiConsumes('application/octet-stream', 'application/zip', 'text/plain')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiOkResponse({ type: CodingView })
  import(
    @CurrentActor() actor: Actor,
    @Param('coding') name: string,
    @Req() request: FastifyRequest,
  ): Promise<CodingView> {
    // A release is a zip or Latin-1 text, whatever its Content-Type says.
    return this.bodies.large(
      request,
      (bytes) => this.codings.import(actor, codingNamed(name), bytes),
      () => true,
    );
  }
}
