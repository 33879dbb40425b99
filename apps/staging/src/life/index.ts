import type { Feature } from '#platform';
import { GdcLifeController } from '../api/gdc/life.controller.js';
import { SystemWrites } from '../commits/system-writes.js';
import { LifeSteps } from './life-steps.js';
import { LifeController } from './life.controller.js';
import { LifeService } from './life.service.js';
import { StepRunner } from './step-runner.js';

export const projectLife: Feature = {
  controllers: [LifeController, GdcLifeController],
  providers: [SystemWrites, LifeSteps, StepRunner, LifeService],
};
