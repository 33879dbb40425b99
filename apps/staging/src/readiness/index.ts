import type { Feature } from '#platform';
import { CaptureKitsController } from './capture-kits.controller.js';
import { CaptureKits } from './capture-kits.js';
import { FileFacts } from './file-facts.js';
import { ReadinessController } from './readiness.controller.js';
import { ReadinessService } from './readiness.service.js';

export const readiness: Feature = {
  controllers: [ReadinessController, CaptureKitsController],
  providers: [ReadinessService, FileFacts, CaptureKits],
};
