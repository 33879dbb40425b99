import type { Feature } from '#platform';
import { GeneImport } from './gene-import.js';
import { GeneTable } from './gene-table.js';
import { GeneImportController } from './genes.controller.js';

export const genes: Feature = {
  controllers: [GeneImportController],
  providers: [GeneImport, GeneTable],
};
