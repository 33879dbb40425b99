import { Body, Controller, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiCreatedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  AdminOnly,
  AnyClient,
  ApiPage,
  CurrentActor,
  CurrentTenant,
  PageQuery,
  ProjectRole,
  pageOfAll,
} from '#platform';
import type { Actor, Page, Tenant } from '#platform';
import { CreateProject, ProjectView, UpdateProject } from './project.dto.js';
import { ProjectsService } from './projects.service.js';

@ApiTags('Projects')
@Controller('api/v1/projects')
export class ProjectsController {
  constructor(private readonly projects: ProjectsService) {}

  @Post()
  @AdminOnly()
  @ApiOperation({ summary: 'Create a project, and its program if that is new' })
  @ApiCreatedResponse({ type: ProjectView })
  create(@CurrentActor() actor: Actor, @Body() body: CreateProject): Promise<ProjectView> {
    return this.projects.create(actor, body);
  }

  @Get()
  @AnyClient()
  @ApiOperation({ summary: "List the caller's projects" })
  @ApiPage(ProjectView)
  async list(@CurrentActor() actor: Actor, @Query() query: PageQuery): Promise<Page<ProjectView>> {
    return pageOfAll(await this.projects.list(actor), query);
  }

  @Get(':project')
  @ProjectRole('reader')
  @ApiOperation({ summary: 'Read a project' })
  @ApiOkResponse({ type: ProjectView })
  get(@CurrentTenant() tenant: Tenant): Promise<ProjectView> {
    return this.projects.get(tenant);
  }

  @Patch(':project')
  @AdminOnly()
  @ApiOperation({ summary: 'Rename, suspend or resume a project' })
  @ApiOkResponse({ type: ProjectView })
  update(
    @CurrentActor() actor: Actor,
    @Param('project') project: string,
    @Body() body: UpdateProject,
  ): Promise<ProjectView> {
    return this.projects.update(actor, project, body);
  }
}
