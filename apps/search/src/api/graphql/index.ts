import type { Feature } from '#platform';
import { GraphqlController } from './graphql.controller.js';
import { GraphqlService } from './graphql.service.js';
import { SetChanges } from './set-changes.js';

export const viewerGraphql: Feature = {
  controllers: [GraphqlController],
  providers: [GraphqlService, SetChanges],
};
