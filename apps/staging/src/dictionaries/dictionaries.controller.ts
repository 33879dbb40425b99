import { Controller, Get, Header, Param, Post, Query, Req } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiCreatedResponse,
  ApiOkResponse,
  ApiOperation,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { isArchive } from '#gdc';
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
import { StagingSettings } from '../staging-settings.js';
import { DictionaryRegistry } from './dictionary-registry.js';
import { DictionaryStore } from './dictionary-store.js';
import {
  DictionaryView,
  RegisterDictionary,
  RegisterQuery,
  RegisterResult,
} from './dictionary.dto.js';
import { readRegistration } from './read-registration.js';

@ApiTags('Dictionaries')
@Controller('api/v1')
export class DictionariesController {
  constructor(
    private readonly store: DictionaryStore,
    private readonly registry: DictionaryRegistry,
    private readonly bodies: Bodies,
    private readonly settings: StagingSettings,
  ) {}

  @Post('dictionaries')
  @AdminOnly()
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Register a dictionary version' })
  @ApiConsumes('application/json', 'application/gzip', 'application/x-tar', 'application/zip')
  @ApiBody({ type: RegisterDictionary })
  @ApiCreatedResponse({ type: RegisterResult })
  register(
    @CurrentActor() actor: Actor,
    @Query() query: RegisterQuery,
    @Req() request: FastifyRequest,
  ): Promise<RegisterResult> {
    const register = async (bytes: Buffer): Promise<RegisterResult> => {
      const { warnings, ...read } = await readRegistration(
        bytes,
        query,
        this.bodies.jsonLimits,
        this.settings.maxArchiveExpansion,
      );
      const registration = await this.registry.register(actor, read);
      return { ...registration, dialect: read.dictionary.graph?.dialect, warnings };
    };
    return this.bodies.large(request, register, isArchive);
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
  @Header('content-type', 'application/json')
  get(@Param('dictionary') reference: string): Promise<string> {
    return this.store.jsonByReference(reference);
  }

  @Get('projects/:project/dictionary')
  @ProjectRole('reader')
  @ApiOperation({ summary: 'Read which dictionary version a project uses' })
  @ApiOkResponse({ type: DictionaryView })
  ofProject(@CurrentTenant() { project }: Tenant): Promise<DictionaryView> {
    return this.store.ofProject(project.id);
  }

  @Get('projects/:project/dictionary/content')
  @ProjectRole('reader')
  @ApiOperation({ summary: "Read the whole of a project's dictionary" })
  @ApiOkResponse({ type: Object })
  @Header('content-type', 'application/json')
  contentOfProject(@CurrentTenant() { project }: Tenant): Promise<string> {
    return this.store.jsonOfProject(project.id);
  }
}
