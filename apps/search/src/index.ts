import type { ServiceDefinition } from '#platform';
import { CollectionsController } from './collections/collections.controller.js';
import { CollectionsService } from './collections/collections.service.js';
import { IndexController } from './indexing/index.controller.js';
import { IndexedProjectEntity } from './indexing/indexed-project.entity.js';
import { Indexer } from './indexing/indexer.js';
import { CreateSearch1797724800004 } from './migrations/create-search.js';
import { SearchSettings } from './search-settings.js';

export const search: ServiceDefinition = {
  name: 'search',
  settings: SearchSettings,
  uses: ['messages'],
  schema: { entities: [IndexedProjectEntity], migrations: [CreateSearch1797724800004] },
  controllers: [CollectionsController, IndexController],
  providers: [Indexer, CollectionsService],
};
