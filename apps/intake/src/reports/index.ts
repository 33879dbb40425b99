import type { Feature } from '#platform';
import { ReportDelivery } from './report-delivery.js';
import { ReportsController } from './reports.controller.js';
import { ReportsService } from './reports.service.js';

export const reports: Feature = {
  controllers: [ReportsController],
  providers: [ReportsService, ReportDelivery],
};
