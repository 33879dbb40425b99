import type { Feature } from '#platform';

export const datasets: Feature = { controllers: [], providers: [] };
