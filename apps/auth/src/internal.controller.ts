import { Controller, Get, Param, Query } from '@nestjs/common';
import type { ClientAccess, Project } from '#contracts';
import { Internal } from '#platform';
import { ClientsService } from './clients/clients.service.js';
import { ProjectsService } from './projects/projects.service.js';

@Controller('internal')
export class InternalController {
  constructor(
    private readonly clients: ClientsService,
    private readonly projects: ProjectsService,
  ) {}

  @Get('clients/:id')
  @Internal()
  client(@Param('id') id: string): Promise<ClientAccess> {
    return this.clients.access(id);
  }

  @Get('project')
  @Internal()
  project(@Query('reference') reference: string): Promise<Project> {
    return this.projects.find(reference);
  }

  @Get('projects')
  @Internal()
  allProjects(): Promise<Project[]> {
    return this.projects.list();
  }
}
