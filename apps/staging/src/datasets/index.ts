import type { Feature } from '#platform';
import { CodingsController } from './codings.controller.js';
import { DatasetsController } from './datasets.controller.js';
import { DatasetsService } from './datasets.service.js';
import { InternalDatasetsController } from './internal.controller.js';
import { PrivateDictionaries } from './private-dictionaries.js';
import { ReservedCodings } from './reserved-codings.js';

export const datasets: Feature = {
  controllers: [DatasetsController, CodingsController, InternalDatasetsController],
  providers: [DatasetsService, PrivateDictionaries, ReservedCodings],
};
