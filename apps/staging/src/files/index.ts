import type { Feature } from '#platform';
import { Blobs } from './blobs.js';

export const dataFiles: Feature = {
  controllers: [],
  providers: [Blobs],
};
