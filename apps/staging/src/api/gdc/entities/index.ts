import type { Feature } from '#platform';

export const entitiesApi: Feature = { controllers: [], providers: [] };
