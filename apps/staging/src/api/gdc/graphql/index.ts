import type { Feature } from '#platform';

export const graphqlApi: Feature = { controllers: [], providers: [] };
