import type { Feature } from '#platform';

export const reports: Feature = { controllers: [], providers: [] };
