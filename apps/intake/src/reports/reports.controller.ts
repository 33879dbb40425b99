import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import {
  ApiExtraModels,
  ApiOkResponse,
  ApiOperation,
  ApiTags,
  getSchemaPath,
} from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { CurrentTenant, hasRole, ProjectRole, SerialPipe, ShowsRecords } from '#platform';
import type { Tenant } from '#platform';
import { XLSX_MEDIA_TYPE } from '#sheets';
import { ReportDelivery } from './report-delivery.js';
import { ReportQuery, ReportView } from './report.dto.js';
import type { ReportFormat } from './report.dto.js';
import { ReportsService } from './reports.service.js';

const MEDIA_TYPES: Record<ReportFormat, string> = {
  json: 'application/json; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  xlsx: XLSX_MEDIA_TYPE,
};

@ApiTags('Submissions')
@Controller('api/v1/projects/:project/submissions')
export class ReportsController {
  constructor(
    private readonly reports: ReportsService,
    private readonly delivery: ReportDelivery,
  ) {}

  @Get(':submission/report')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: "Report a submission's errors and warnings by their cause" })
  @ApiExtraModels(ReportView)
  @ApiOkResponse({
    content: {
      'application/json': { schema: { $ref: getSchemaPath(ReportView) } },
      'text/csv': { schema: { type: 'string' } },
      [XLSX_MEDIA_TYPE]: { schema: { type: 'string', format: 'binary' } },
    },
  })
  async report(
    @CurrentTenant() tenant: Tenant,
    @Param('submission', SerialPipe) number: number,
    @Query() { format, wait }: ReportQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { project } = tenant;
    const withheld = !hasRole(tenant, 'submitter');
    const submission = await this.reports.checked(project.id, number, wait);
    await this.delivery.send(reply, project.id, {
      mediaType: MEDIA_TYPES[format],
      fileName: format === 'json' ? undefined : `submission-${number}-report.${format}`,
      content: (signal) => this.reports.content(submission, { format, withheld }, signal),
    });
  }
}
