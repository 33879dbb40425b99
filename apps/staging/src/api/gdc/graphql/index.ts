import type { Feature } from '#platform';
import { GraphqlController } from './graphql.controller.js';
import { GraphqlService } from './graphql.service.js';
import { PublicSchema } from './public-schema.js';
import { Schemas } from './schema/schemas.js';

export const graphqlApi: Feature = {
  controllers: [GraphqlController],
  providers: [GraphqlService, PublicSchema, Schemas],
};
