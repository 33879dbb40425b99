import type { Feature } from '#platform';

export const dictionaryApi: Feature = { controllers: [], providers: [] };
