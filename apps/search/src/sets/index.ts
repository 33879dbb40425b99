import type { Feature } from '#platform';
import { CohortsService } from './cohorts.service.js';
import { Picker } from './picker.js';
import { CohortsController } from './routes/cohorts.controller.js';
import { GdcCohortsController } from './routes/gdc-cohorts.controller.js';
import { GdcCohorts } from './routes/gdc-cohorts.js';
import { SetBodies } from './routes/set-bodies.js';
import { SetPages } from './routes/set-pages.js';
import { SetsController } from './routes/sets.controller.js';
import { SetResolver } from './set-resolver.js';
import { SetStore } from './set-store.js';
import { SetsService } from './sets.service.js';

export const sets: Feature = {
  controllers: [SetsController, CohortsController, GdcCohortsController],
  providers: [
    SetStore,
    Picker,
    SetResolver,
    SetsService,
    CohortsService,
    SetBodies,
    SetPages,
    GdcCohorts,
  ],
};
