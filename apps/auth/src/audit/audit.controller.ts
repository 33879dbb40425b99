import { Controller, Get, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { AdminOnly, ApiPage, CurrentTenant, ProjectRole } from '#platform';
import type { Page, Tenant } from '#platform';
import { AuditLog } from './audit-log.js';
import { AuditEventView, AuditQuery } from './audit.dto.js';

const TOTAL = '`total` stops counting at 10,000.';

@ApiTags('Operations')
@Controller('api/v1')
export class AuditController {
  constructor(private readonly log: AuditLog) {}

  @Get('audit')
  @AdminOnly()
  @ApiOperation({ summary: 'List who did what, newest first', description: TOTAL })
  @ApiPage(AuditEventView)
  all(@Query() query: AuditQuery): Promise<Page<AuditEventView>> {
    return this.log.list(query);
  }

  @Get('projects/:project/audit')
  @ProjectRole('steward')
  @ApiOperation({ summary: 'List who did what in a project, newest first', description: TOTAL })
  @ApiPage(AuditEventView)
  ofProject(
    @CurrentTenant() { project }: Tenant,
    @Query() query: AuditQuery,
  ): Promise<Page<AuditEventView>> {
    return this.log.list(query, project.id);
  }
}
