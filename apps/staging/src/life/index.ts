import type { Feature } from '#platform';
import { SystemWrites } from '../commits/system-writes.js';
import { LifeSteps } from './life-steps.js';

export const projectLife: Feature = {
  controllers: [],
  providers: [SystemWrites, LifeSteps],
};
