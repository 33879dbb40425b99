import type { Feature } from '#platform';
import { Calls } from './calls.js';
import { GdcSearchController } from './gdc-search.controller.js';
import { GdcSearchService } from './gdc-search.service.js';

export const gdcSearch: Feature = {
  controllers: [GdcSearchController],
  providers: [Calls, GdcSearchService],
};
