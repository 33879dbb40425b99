import type { Feature } from '#platform';

export const tableExports: Feature = { controllers: [], providers: [] };
