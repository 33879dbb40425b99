import type { Feature } from '#platform';
import { SearchController } from './search.controller.js';
import { SearchService } from './search.service.js';

export const nativeSearch: Feature = {
  controllers: [SearchController],
  providers: [SearchService],
};
