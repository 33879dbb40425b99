import type { Feature, ServiceDefinition } from '#platform';
import { gdcSearch } from './api/gdc/index.js';
import { viewerGraphql } from './api/graphql/index.js';
import { nativeSearch } from './api/v1/index.js';
import { CollectionsController } from './collections/collections.controller.js';
import { CollectionsService } from './collections/collections.service.js';
import { genes } from './genes/index.js';
import { Freshness } from './indexing/freshness.js';
import { IndexWriter } from './indexing/index-writer.js';
import { IndexController } from './indexing/index.controller.js';
import { IndexedProjectEntity } from './indexing/indexed-project.entity.js';
import { Indexer } from './indexing/indexer.js';
import { RebuildController } from './indexing/rebuild.controller.js';
import { Rebuilder } from './indexing/rebuilder.js';
import { CreateSearch1797724800004 } from './migrations/create-search.js';
import { CreateSets1798070400004 } from './migrations/create-sets.js';
import { GeneTable1798070400014 } from './migrations/gene-table.js';
import { RebuildRequests1797811200004 } from './migrations/rebuild-requests.js';
import { SearchSettings } from './search-settings.js';
import { sets } from './sets/index.js';
import { store } from './store/index.js';

const FEATURES: Feature[] = [gdcSearch, store, genes, sets, nativeSearch, viewerGraphql];

export const search: ServiceDefinition = {
  name: 'search',
  settings: SearchSettings,
  uses: ['messages'],
  schema: {
    entities: [IndexedProjectEntity],
    migrations: [
      CreateSearch1797724800004,
      RebuildRequests1797811200004,
      CreateSets1798070400004,
      GeneTable1798070400014,
    ],
  },
  controllers: [
    CollectionsController,
    IndexController,
    RebuildController,
    ...FEATURES.flatMap(({ controllers }) => controllers),
  ],
  providers: [
    Indexer,
    IndexWriter,
    Rebuilder,
    Freshness,
    CollectionsService,
    ...FEATURES.flatMap(({ providers }) => providers),
  ],
};
