import type { Feature } from '#platform';
import { Freshness } from './freshness.js';
import { IndexController } from './index.controller.js';
import { Indexer } from './indexer.js';
import { RebuildController } from './rebuild.controller.js';
import { Rebuilder } from './rebuilder.js';

export const indexing: Feature = {
  controllers: [IndexController, RebuildController],
  providers: [Indexer, Rebuilder, Freshness],
};
