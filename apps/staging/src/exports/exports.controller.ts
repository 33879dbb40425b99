import { Controller, Get, Param, Query, Res, applyDecorators } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { AnyClient, CurrentTenant, ProjectRole, ShowsRecords } from '#platform';
import type { Tenant } from '#platform';
import { mediaTypesOf, sendDownload } from '../download.js';
import type { Download } from '../download.js';
import { ExportQuery, TableTemplateQuery } from './export.dto.js';
import { ExportsService } from './exports.service.js';

function ApiFile(...extensions: Download['extension'][]): MethodDecorator {
  return applyDecorators(
    ApiProduces(...mediaTypesOf(...extensions)),
    ApiOkResponse({ description: 'The file.', schema: { type: 'string', format: 'binary' } }),
  );
}

@Controller('api/v1')
export class ExportsController {
  constructor(private readonly exports: ExportsService) {}

  @Get('projects/:project/export')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiTags('Records')
  @ApiOperation({ summary: 'Export committed records, as a file that uploads again' })
  @ApiFile('csv', 'tsv', 'jsonl', 'xlsx', 'zip')
  async export(
    @CurrentTenant() { project }: Tenant,
    @Query() query: ExportQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const file = await this.exports.records(project, query, () => reply.raw.destroyed);
    sendDownload(file, reply.header('accession-commit', file.commit));
  }

  @Get('projects/:project/template')
  @ProjectRole('reader')
  @ApiTags('Dictionaries')
  @ApiOperation({ summary: "Download tables to fill in, for a project's dictionary" })
  @ApiFile('xlsx', 'csv', 'tsv', 'zip')
  async projectTemplate(
    @CurrentTenant() { project }: Tenant,
    @Query() query: TableTemplateQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    sendDownload(await this.exports.projectTemplate(project, query), reply);
  }

  @Get('dictionaries/:dictionary/template')
  @AnyClient()
  @ApiTags('Dictionaries')
  @ApiOperation({ summary: 'Download tables to fill in, for `name` or `name@version`' })
  @ApiFile('xlsx', 'csv', 'tsv', 'zip')
  async dictionaryTemplate(
    @Param('dictionary') reference: string,
    @Query() query: TableTemplateQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    sendDownload(await this.exports.dictionaryTemplate(reference, query), reply);
  }
}
