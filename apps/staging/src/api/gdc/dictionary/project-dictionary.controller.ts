import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Dialect } from '#contracts';
import { CurrentDialect, CurrentTenant, GDC_PATH, ProgramProjectRole } from '#platform';
import type { Tenant } from '#platform';
import { MEDIA_TYPES, sendDownload } from '../../../download.js';
import { PublishedDictionaries } from './published-dictionaries.js';
import { schemaLinks, sendSchema } from './schema-replies.js';
import type { SchemaLinks } from './schema-replies.js';
import { allTemplates, oneTemplate } from './template-files.js';
import { TemplateQuery, TemplatesQuery } from './template.dto.js';

@ApiTags('GDC and Gen3')
@Controller(`${GDC_PATH}/:program/:code`)
export class ProjectDictionaryController {
  constructor(private readonly dictionaries: PublishedDictionaries) {}

  @Get('_dictionary')
  @ProgramProjectRole('reader')
  @ApiOperation({ summary: "List the schemas of a project's dictionary" })
  async links(
    @CurrentTenant() { project }: Tenant,
    @Req() request: FastifyRequest,
  ): Promise<SchemaLinks> {
    return schemaLinks(
      await this.dictionaries.ofProject(project),
      request,
      `/${project.program}/${project.code}`,
    );
  }

  @Get('_dictionary/:name')
  @ProgramProjectRole('reader')
  @ApiOperation({ summary: "Read one schema of a project's dictionary, or `_all`" })
  async schema(
    @CurrentTenant() { project }: Tenant,
    @Param('name') name: string,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    sendSchema(await this.dictionaries.ofProject(project), name, reply);
  }

  @Get('template')
  @ProgramProjectRole('reader')
  @ApiOperation({ summary: "Download the templates of a project's dictionary" })
  @ApiProduces(MEDIA_TYPES['tar.gz'], MEDIA_TYPES.json)
  async templates(
    @CurrentTenant() { project }: Tenant,
    @CurrentDialect() dialect: Dialect,
    @Query() query: TemplatesQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const published = await this.dictionaries.ofProject(project);
    sendDownload(await allTemplates(published, dialect, query), reply);
  }

  @Get('template/:type')
  @ProgramProjectRole('reader')
  @ApiOperation({ summary: "Download one template of a project's dictionary" })
  @ApiProduces(MEDIA_TYPES.tsv, MEDIA_TYPES.csv, MEDIA_TYPES.json)
  async template(
    @CurrentTenant() { project }: Tenant,
    @CurrentDialect() dialect: Dialect,
    @Param('type') type: string,
    @Query() { format }: TemplateQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const published = await this.dictionaries.ofProject(project);
    sendDownload(oneTemplate(published, dialect, type, format), reply);
  }
}
