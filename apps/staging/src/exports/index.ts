import type { Feature } from '#platform';
import { ExportsController } from './exports.controller.js';
import { ExportsService } from './exports.service.js';

export const tableExports: Feature = {
  controllers: [ExportsController],
  providers: [ExportsService],
};
