import type { Feature } from '#platform';
import { CollectionIndex } from './collection-index.js';
import { CollectionsController } from './collections.controller.js';
import { CollectionsService } from './collections.service.js';

export const collections: Feature = {
  controllers: [CollectionsController],
  providers: [CollectionIndex, CollectionsService],
};
