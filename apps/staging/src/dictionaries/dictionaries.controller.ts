import { Controller, Get, Param, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { Dictionary } from '#dictionary';
import {
  AdminOnly,
  AnyClient,
  ApiPage,
  Bodies,
  CurrentActor,
  CurrentTenant,
  PageQuery,
  ProjectRole,
  ReadsOwnBody,
  pageOfAll,
} from '#platform';
import type { Actor, Page, Tenant } from '#platform';
import { checkUseOfBuiltIns } from './bundled-dictionaries.js';
import { DictionaryRegistry } from './dictionary-registry.js';
import { DictionaryStore } from './dictionary-store.js';
import { DictionaryView, RegisterDictionary, Registration } from './dictionary.dto.js';
import { readDictionaryFiles } from './read-dictionary-files.js';

@ApiTags('Dictionaries')
@Controller('api/v1')
export class DictionariesController {
  constructor(
    private readonly store: DictionaryStore,
    private readonly registry: DictionaryRegistry,
    private readonly bodies: Bodies,
  ) {}

  @Post('dictionaries')
  @AdminOnly()
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Register a dictionary version' })
  @ApiBody({ type: RegisterDictionary })
  @ApiCreatedResponse({ type: Registration })
  register(@CurrentActor() actor: Actor, @Req() request: FastifyRequest): Promise<Registration> {
    return this.bodies.largeJson(request, (body) => {
      const dictionary = readDictionaryFiles(body, (bytes) => this.bodies.parseJson(bytes));
      checkUseOfBuiltIns(dictionary);
      return this.registry.register(actor, dictionary);
    });
  }

  @Get('dictionaries')
  @AnyClient()
  @ApiOperation({ summary: 'List dictionary versions' })
  @ApiPage(DictionaryView)
  async list(@Query() query: PageQuery): Promise<Page<DictionaryView>> {
    return pageOfAll(await this.store.list(), query);
  }

  @Get('dictionaries/:dictionary')
  @AnyClient()
  @ApiOperation({ summary: 'Read a whole dictionary, named as `name` or `name@version`' })
  @ApiOkResponse({ type: Object })
  get(@Param('dictionary') reference: string): Promise<Dictionary> {
    return this.store.byReference(reference);
  }

  @Get('projects/:project/dictionary')
  @ProjectRole('reader')
  @ApiOperation({ summary: 'Read which dictionary version a project uses' })
  @ApiOkResponse({ type: DictionaryView })
  ofProject(@CurrentTenant() { project }: Tenant): Promise<DictionaryView> {
    return this.store.ofProject(project.id);
  }
}
