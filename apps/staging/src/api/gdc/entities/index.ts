import type { Feature } from '#platform';
import { EntitiesController } from './entities.controller.js';
import { EntitiesService } from './entities.service.js';
import { TableArchives } from './table-archives.js';

export const entitiesApi: Feature = {
  controllers: [EntitiesController],
  providers: [EntitiesService, TableArchives],
};
