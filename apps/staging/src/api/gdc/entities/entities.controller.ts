import { Controller, Get, HttpCode, Param, Post, Query, Req, Res } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiParam, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Dialect } from '#contracts';
import { isJsonObject } from '#formats';
import {
  CurrentDialect,
  CurrentTenant,
  GDC_PATH,
  ProgramProjectRole,
  ShowsRecords,
  parseInput,
  started,
} from '#platform';
import type { Tenant } from '#platform';
import { MEDIA_TYPES, sendDownload } from '../../../download.js';
import { EntitiesService } from './entities.service.js';
import { ExportRequest, splitList } from './export.dto.js';

const EXPORT = { summary: 'Export records, in a form that can be submitted again' };
const MOST_IDS_IN_HEADER = 50;

@ApiTags('GDC and Gen3')
@Controller(`${GDC_PATH}/:program/:code`)
export class EntitiesController {
  constructor(private readonly entities: EntitiesService) {}

  @Get('entities/:ids')
  @ProgramProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'Read records by id' })
  @ApiParam({ name: 'ids', description: 'UUIDs, with commas between them.' })
  async read(
    @CurrentTenant() { project }: Tenant,
    @CurrentDialect() dialect: Dialect,
    @Param('ids') ids: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const body = await started(await this.entities.read(project, dialect, splitList(ids)));
    void reply.type(MEDIA_TYPES.json).send(body);
  }

  @Get('export')
  @ProgramProjectRole('reader')
  @ShowsRecords()
  @ApiOperation(EXPORT)
  @ApiProduces(...Object.values(MEDIA_TYPES))
  async export(
    @CurrentTenant() { project }: Tenant,
    @CurrentDialect() dialect: Dialect,
    @Query() request: ExportRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const file = await this.entities.export(project, dialect, request);
    const content = Buffer.isBuffer(file.content) ? file.content : await started(file.content);
    if (file.unknownIds.length > 0) reply.header('x-unknown-ids', inHeader(file.unknownIds));
    sendDownload({ ...file, content }, reply);
  }

  @Post('export')
  @HttpCode(200)
  @ProgramProjectRole('reader')
  @ShowsRecords()
  @ApiOperation(EXPORT)
  @ApiBody({ type: ExportRequest })
  @ApiProduces(...Object.values(MEDIA_TYPES))
  exportByPost(
    @CurrentTenant() tenant: Tenant,
    @CurrentDialect() dialect: Dialect,
    @Req() { query, body }: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const request = parseInput(
      ExportRequest,
      isJsonObject(body) ? { ...(query as object), ...body } : body,
    );
    return this.export(tenant, dialect, request, reply);
  }
}

function inHeader(ids: string[]): string {
  const shown = ids
    .slice(0, MOST_IDS_IN_HEADER)
    .map((id) => id.slice(0, 40).replace(/[^\w.-]/g, '?'));
  return [...shown, ...(ids.length > shown.length ? ['...'] : [])].join(',');
}
