import type { Feature, ServiceDefinition } from '#platform';
import { gdcSearch } from './api/gdc/index.js';
import { viewerGraphql } from './api/graphql/index.js';
import { nativeSearch } from './api/v1/index.js';
import { collections } from './collections/index.js';
import { genes } from './genes/index.js';
import { indexing } from './indexing/index.js';
import { CreateSearch1797724800004 } from './migrations/create-search.js';
import { CreateSets1798070400004 } from './migrations/create-sets.js';
import { GeneTable1798070400014 } from './migrations/gene-table.js';
import { RebuildRequests1797811200004 } from './migrations/rebuild-requests.js';
import { SearchPositions1798070400024 } from './migrations/search-positions.js';
import { SearchSettings } from './search-settings.js';
import { sets } from './sets/index.js';
import { store } from './store/index.js';

const FEATURES: Feature[] = [
  collections,
  indexing,
  gdcSearch,
  store,
  genes,
  sets,
  nativeSearch,
  viewerGraphql,
];

export const search: ServiceDefinition = {
  name: 'search',
  settings: SearchSettings,
  uses: ['messages'],
  schema: {
    entities: [],
    migrations: [
      CreateSearch1797724800004,
      RebuildRequests1797811200004,
      CreateSets1798070400004,
      GeneTable1798070400014,
      SearchPositions1798070400024,
    ],
  },
  controllers: FEATURES.flatMap(({ controllers }) => controllers),
  providers: FEATURES.flatMap(({ providers }) => providers),
};
