import type { ServiceDefinition } from '#platform';
import { CheckerPool } from './checker-pool.js';
import { ChunksConsumer } from './chunks.consumer.js';
import { ValidationSettings } from './validation-settings.js';

export const validation: ServiceDefinition = {
  name: 'validation',
  settings: ValidationSettings,
  uses: ['messages', 'objects'],
  controllers: [],
  providers: [CheckerPool, ChunksConsumer],
};
