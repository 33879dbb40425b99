import { Controller, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiCreatedResponse,
  ApiOkResponse,
  ApiOperation,
  ApiProduces,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import {
  AdminOnly,
  AnyClient,
  ApiPage,
  Bodies,
  CurrentActor,
  PageQuery,
  ReadsOwnBody,
  SerialPipe,
  pageOfAll,
} from '#platform';
import type { Actor, Page } from '#platform';
import { mediaTypesOf, sendDownload } from '../download.js';
import { CaptureKitView, RegisterKitQuery } from './capture-kit.dto.js';
import { CaptureKits, isGzip } from './capture-kits.js';

@ApiTags('Readiness')
@Controller('api/v1/capture-kits')
export class CaptureKitsController {
  constructor(
    private readonly kits: CaptureKits,
    private readonly bodies: Bodies,
  ) {}

  @Post()
  @AdminOnly()
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Register a capture kit with its BED file' })
  @ApiConsumes('text/plain', 'application/gzip')
  @ApiBody({ schema: { type: 'string', example: 'chr1\t65509\t65625\n' } })
  @ApiCreatedResponse({ type: CaptureKitView })
  register(
    @CurrentActor() actor: Actor,
    @Query() query: RegisterKitQuery,
    @Req() request: FastifyRequest,
  ): Promise<CaptureKitView> {
    return this.bodies.large(request, (bytes) => this.kits.register(actor, query, bytes), isGzip);
  }

  @Get()
  @AnyClient()
  @ApiOperation({ summary: 'List the registered capture kits' })
  @ApiPage(CaptureKitView)
  async list(@Query() query: PageQuery): Promise<Page<CaptureKitView>> {
    return pageOfAll(await this.kits.list(), query);
  }

  @Get(':kit/bed')
  @AnyClient()
  @ApiOperation({ summary: "Download a capture kit's BED file" })
  @ApiProduces(...mediaTypesOf('bed'))
  @ApiOkResponse({ schema: { type: 'string' } })
  async bed(@Param('kit', SerialPipe) id: number, @Res() reply: FastifyReply): Promise<void> {
    const content = await this.kits.bed(id);
    sendDownload({ name: `capture-kit-${id}`, extension: 'bed', content }, reply);
  }
}
