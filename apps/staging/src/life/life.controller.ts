import {
  Body,
  Controller,
  Get,
  HttpCode,
  Param,
  Patch,
  Post,
  Query,
  Res,
  applyDecorators,
} from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { LifeAction } from '#contracts';
import {
  AdminOnly,
  ApiPage,
  Authoriser,
  CurrentActor,
  CurrentTenant,
  PageQuery,
  ProjectRole,
} from '#platform';
import type { Actor, Page, Tenant } from '#platform';
import {
  LifeView,
  ReleaseInput,
  ReleaseView,
  StepQuery,
  StepView,
  UpdateLife,
} from './life.dto.js';
import { LifeService } from './life.service.js';

function StepRoute(action: LifeAction, summary: string): MethodDecorator {
  return applyDecorators(
    Post(`life/${action}`),
    HttpCode(200),
    ProjectRole('steward'),
    ApiOperation({ summary }),
    ApiOkResponse({ type: StepView }),
  );
}

@ApiTags('Releases')
@Controller('api/v1/projects/:project')
export class LifeController {
  constructor(
    private readonly life: LifeService,
    private readonly authoriser: Authoriser,
  ) {}

  @Get('life')
  @ProjectRole('reader')
  @ApiOperation({ summary: "Read a project's state and its newest release" })
  @ApiOkResponse({ type: LifeView })
  describe(@CurrentTenant() { project }: Tenant): Promise<LifeView> {
    return this.life.describe(project.id);
  }

  @Patch('life')
  @AdminOnly()
  @ApiOperation({ summary: 'Say whether a project may be released, and with its mutations' })
  @ApiOkResponse({ type: LifeView })
  async update(
    @CurrentActor() actor: Actor,
    @Param('project') reference: string,
    @Body() changes: UpdateLife,
  ): Promise<LifeView> {
    const project = await this.authoriser.requireRole(actor, reference, 'steward');
    return this.life.update({ actor, project }, changes);
  }

  @StepRoute('review', 'Lock an open project for review')
  review(@CurrentTenant() tenant: Tenant, @Query() query: StepQuery): Promise<StepView> {
    return this.take(tenant, 'review', query);
  }

  @StepRoute('open', 'Unlock a project that is in review or submitted')
  open(@CurrentTenant() tenant: Tenant, @Query() query: StepQuery): Promise<StepView> {
    return this.take(tenant, 'open', query);
  }

  @StepRoute('submit', 'Submit a project that is in review. Its records can then never be deleted')
  submit(@CurrentTenant() tenant: Tenant, @Query() query: StepQuery): Promise<StepView> {
    return this.take(tenant, 'submit', query);
  }

  @Post('releases')
  @ProjectRole('steward')
  @ApiOperation({ summary: "Make a project's records public as they are now, and reopen it" })
  @ApiCreatedResponse({ type: ReleaseView })
  @ApiOkResponse({ type: ReleaseView, description: 'A dry run. `commit` is the newest so far.' })
  async release(
    @CurrentTenant() tenant: Tenant,
    @Query() query: StepQuery,
    @Body() { name }: ReleaseInput,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ReleaseView> {
    const { release } = await this.take(tenant, 'release', query, name);
    if (query.dry_run) void reply.status(200);
    return release!;
  }

  @Get('releases')
  @ProjectRole('reader')
  @ApiOperation({ summary: 'List releases, newest first' })
  @ApiPage(ReleaseView)
  releases(
    @CurrentTenant() { project }: Tenant,
    @Query() query: PageQuery,
  ): Promise<Page<ReleaseView>> {
    return this.life.releases(project.id, query);
  }

  private async take(
    tenant: Tenant,
    action: LifeAction,
    { dry_run: dryRun = false }: StepQuery,
    name?: string,
  ): Promise<StepView> {
    return (await this.life.take(tenant, { action, dryRun, name })).view;
  }
}
