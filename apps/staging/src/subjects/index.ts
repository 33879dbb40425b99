import type { Feature } from '#platform';
import { SubjectChecks } from './subject-checks.js';
import { SubjectsController } from './subjects.controller.js';
import { SubjectsService } from './subjects.service.js';

export const subjects: Feature = {
  controllers: [SubjectsController],
  providers: [SubjectsService, SubjectChecks],
};
