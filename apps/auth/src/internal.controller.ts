import { Body, Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { auditEvent, notFound } from '#contracts';
import type { ClientAccess, Program, Project } from '#contracts';
import { Internal } from '#platform';
import { AuditLog } from './audit/audit-log.js';
import { ClientsService } from './clients/clients.service.js';
import { ProgramsService } from './projects/programs.service.js';
import { ProjectsService } from './projects/projects.service.js';

@Controller('internal')
export class InternalController {
  constructor(
    private readonly clients: ClientsService,
    private readonly projects: ProjectsService,
    private readonly programs: ProgramsService,
    private readonly auditLog: AuditLog,
  ) {}

  @Get('clients/:id')
  @Internal()
  client(@Param('id') id: string): Promise<ClientAccess> {
    return this.clients.access(id);
  }

  @Get('project')
  @Internal()
  async project(@Query('reference') reference: string): Promise<Project> {
    const project = await this.projects.find(reference);
    if (!project) throw notFound('such project');
    return project;
  }

  @Get('projects')
  @Internal()
  allProjects(): Promise<Project[]> {
    return this.projects.withIds(null);
  }

  @Get('programs')
  @Internal()
  allPrograms(): Promise<Program[]> {
    return this.programs.list();
  }

  @Post('audit-events')
  @HttpCode(204)
  @Internal()
  audit(@Body('events') events: unknown): Promise<void> {
    return this.auditLog.append(auditEvent.array().parse(events));
  }
}
