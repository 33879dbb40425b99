import type { Feature } from '#platform';

export const atomicCommits: Feature = { controllers: [], providers: [] };
