import {
  Controller,
  Delete,
  Get,
  HttpCode,
  Post,
  Put,
  Query,
  Req,
  applyDecorators,
} from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiExtension,
  ApiOkResponse,
  ApiOperation,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { toUtf8 } from '#formats';
import {
  ApiPage,
  Authoriser,
  Bodies,
  CurrentTenant,
  PageQuery,
  ProjectRole,
  ReadsOwnBody,
  ShowsRecords,
  charsetOf,
} from '#platform';
import type { Page, Tenant } from '#platform';
import { StagingSettings } from '../staging-settings.js';
import { subjectsOfFile, subjectsOfJson } from './read-subjects.js';
import { SubjectFileQuery, SubjectPage, SubjectsChange, UnregisteredCase } from './subject.dto.js';
import { SubjectsService } from './subjects.service.js';
import type { ListChange } from './subjects.service.js';

const JSON_START = /^\s*[[{]/;

/** The role finds the project, and the handler asks for the admin. */
function ForAdmin(): MethodDecorator {
  return applyDecorators(ProjectRole('steward'), ApiExtension('x-requires', 'admin'));
}

function TakesIds(summary: string): MethodDecorator {
  const properties = { ids: { type: 'array', items: { type: 'string' } } };
  return applyDecorators(
    ForAdmin(),
    HttpCode(200),
    ReadsOwnBody(),
    ApiOperation({ summary, description: 'Takes JSON, one id a line, or a table.' }),
    ApiConsumes('application/json', 'text/plain', 'text/csv', 'application/octet-stream'),
    ApiBody({ schema: { type: 'object', required: ['ids'], properties } }),
    ApiOkResponse({ type: SubjectsChange }),
  );
}

@ApiTags('Subjects')
@Controller('api/v1/projects/:project/subjects')
export class SubjectsController {
  constructor(
    private readonly subjects: SubjectsService,
    private readonly authoriser: Authoriser,
    private readonly bodies: Bodies,
    private readonly settings: StagingSettings,
  ) {}

  @Get()
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'List the registered subjects' })
  @ApiOkResponse({ type: SubjectPage })
  list(@CurrentTenant() { project }: Tenant, @Query() query: PageQuery): Promise<SubjectPage> {
    return this.subjects.list(project.id, query);
  }

  @Get('unregistered')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'List the stored cases that are not registered subjects' })
  @ApiPage(UnregisteredCase)
  unregistered(
    @CurrentTenant() { project }: Tenant,
    @Query() query: PageQuery,
  ): Promise<Page<UnregisteredCase>> {
    return this.subjects.unregistered(project.id, query);
  }

  @Put()
  @TakesIds('Replace the list of registered subjects')
  set(
    @CurrentTenant() tenant: Tenant,
    @Query() query: SubjectFileQuery,
    @Req() request: FastifyRequest,
  ): Promise<SubjectsChange> {
    return this.change('set', tenant, query, request);
  }

  @Post()
  @TakesIds('Add subjects, starting a list if there is none')
  add(
    @CurrentTenant() tenant: Tenant,
    @Query() query: SubjectFileQuery,
    @Req() request: FastifyRequest,
  ): Promise<SubjectsChange> {
    return this.change('add', tenant, query, request);
  }

  @Post('remove')
  @TakesIds('Take subjects off the list')
  remove(
    @CurrentTenant() tenant: Tenant,
    @Query() query: SubjectFileQuery,
    @Req() request: FastifyRequest,
  ): Promise<SubjectsChange> {
    return this.change('remove', tenant, query, request);
  }

  @Delete()
  @ForAdmin()
  @ApiOperation({ summary: 'Drop the list, so that any case is accepted' })
  @ApiOkResponse({ type: SubjectsChange })
  async clear(@CurrentTenant() tenant: Tenant): Promise<SubjectsChange> {
    await this.authoriser.requireAdmin(tenant.actor);
    return this.subjects.change(tenant, 'clear', { ids: [], warnings: [] });
  }

  private async change(
    change: ListChange,
    tenant: Tenant,
    { column, encoding }: SubjectFileQuery,
    request: FastifyRequest,
  ): Promise<SubjectsChange> {
    await this.authoriser.requireAdmin(tenant.actor);
    const options = { column, encoding: encoding ?? charsetOf(request.headers) };
    const apply = async (bytes: Buffer): Promise<SubjectsChange> => {
      const isJson =
        /^application\/json\b(?!l)/i.test(request.headers['content-type'] ?? '') ||
        JSON_START.test(bytes.toString('utf8', 0, 256));
      const ids = isJson
        ? subjectsOfJson(this.bodies.parseJson(toUtf8(bytes, options.encoding)))
        : await subjectsOfFile(bytes, options, this.settings.maxArchiveExpansion);
      return this.subjects.change(tenant, change, ids);
    };
    return this.bodies.large(request, apply, () => true);
  }
}
