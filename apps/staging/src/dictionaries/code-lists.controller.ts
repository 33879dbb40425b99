import { Controller, Get, Param, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiCreatedResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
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
import { StagingSettings } from '../staging-settings.js';
import { readCodeListFile } from './code-list-file.js';
import { codeListOf } from './dictionary-queries.js';
import { DictionaryRegistry } from './dictionary-registry.js';
import { DictionaryStore } from './dictionary-store.js';
import { CodeView, ImportQuery, ImportResult } from './dictionary.dto.js';

@ApiTags('Dictionaries')
@Controller('api/v1/dictionaries/:dictionary/code-lists/:list')
export class CodeListsController {
  constructor(
    private readonly store: DictionaryStore,
    private readonly registry: DictionaryRegistry,
    private readonly bodies: Bodies,
    private readonly settings: StagingSettings,
  ) {}

  @Get()
  @AnyClient()
  @ApiOperation({ summary: 'Read the codes of a list' })
  @ApiPage(CodeView)
  async codes(
    @Param('dictionary') dictionary: string,
    @Param('list') list: string,
    @Query() query: PageQuery,
  ): Promise<Page<CodeView>> {
    return pageOfAll(codeListOf(await this.store.byReference(dictionary), list).codes, query);
  }

  @Post()
  @AdminOnly()
  @ReadsOwnBody()
  @ApiOperation({
    summary: 'Import codes or terms from a table, which makes a new dictionary version',
  })
  @ApiConsumes('text/csv', 'application/octet-stream')
  @ApiBody({ schema: { type: 'string', example: 'value,label\nC50,Breast cancer\n' } })
  @ApiCreatedResponse({ type: ImportResult })
  import(
    @CurrentActor() actor: Actor,
    @Param('dictionary') dictionary: string,
    @Param('list') list: string,
    @Query() { mode }: ImportQuery,
    @Req() request: FastifyRequest,
  ): Promise<ImportResult> {
    const contentType = request.headers['content-type'];
    const importFile = async (bytes: Buffer): Promise<ImportResult> => {
      const { table, warnings } = await readCodeListFile(bytes, contentType, list, this.settings);
      const result = await this.registry.importCodeList(actor, { dictionary, list, mode, table });
      return warnings.length > 0 ? { ...result, warnings } : result;
    };
    return this.bodies.large(request, importFile, () => true);
  }
}
