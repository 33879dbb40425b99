import { Controller, Get, Param, Query, Req, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Dialect } from '#contracts';
import { CurrentDialect, GDC_PATH, Public } from '#platform';
import { MEDIA_TYPES, sendDownload } from '../../../download.js';
import { PublishedDictionaries } from './published-dictionaries.js';
import { schemaLinks, sendSchema } from './schema-replies.js';
import type { SchemaLinks } from './schema-replies.js';
import { allTemplates, oneTemplate } from './template-files.js';
import { TemplateQuery, TemplatesQuery } from './template.dto.js';

@ApiTags('GDC and Gen3')
@Controller(GDC_PATH)
export class DefaultDictionaryController {
  constructor(private readonly dictionaries: PublishedDictionaries) {}

  @Get('_dictionary')
  @Public()
  @ApiOperation({ summary: 'List the schemas of the default dictionary' })
  async links(@Req() request: FastifyRequest): Promise<SchemaLinks> {
    return schemaLinks(await this.dictionaries.instanceDefault(), request);
  }

  @Get('_dictionary/:name')
  @Public()
  @ApiOperation({ summary: 'Read one schema of the default dictionary, or `_all`' })
  async schema(@Param('name') name: string, @Res() reply: FastifyReply): Promise<void> {
    sendSchema(await this.dictionaries.instanceDefault(), name, reply);
  }

  @Get('template')
  @Public()
  @ApiOperation({ summary: 'Download the templates of the default dictionary' })
  @ApiProduces(MEDIA_TYPES['tar.gz'], MEDIA_TYPES.json)
  async templates(
    @CurrentDialect() dialect: Dialect,
    @Query() query: TemplatesQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const published = await this.dictionaries.instanceDefault();
    sendDownload(await allTemplates(published, dialect, query), reply);
  }

  @Get('template/:type')
  @Public()
  @ApiOperation({ summary: 'Download one template of the default dictionary' })
  @ApiProduces(MEDIA_TYPES.tsv, MEDIA_TYPES.csv, MEDIA_TYPES.json)
  async template(
    @CurrentDialect() dialect: Dialect,
    @Param('type') type: string,
    @Query() { format }: TemplateQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const published = await this.dictionaries.instanceDefault();
    sendDownload(oneTemplate(published, dialect, type, format), reply);
  }
}
