import { availableParallelism, tmpdir } from 'node:os';
import { NumberField, ServiceSettings, TextField } from '#platform';

export class SearchSettings extends ServiceSettings {
  @NumberField() minimumDonors: number = 5;
  @TextField({ max: 4096 }) searchDir: string = tmpdir();
  @NumberField({ min: 128 }) searchMemoryMib: number = 512;
  @NumberField({ max: 256 }) searchThreads: number = Math.min(8, availableParallelism());
  @NumberField({ min: 0.001, max: 290, fractional: true }) searchMaxSeconds: number = 30;
  @NumberField({ max: 100 }) maxFilterDepth: number = 32;
  @NumberField() maxFilterValues: number = 100_000;
  @NumberField() maxSetsPerClient: number = 1000;
  @NumberField() maxCohortsPerClient: number = 200;
  @NumberField({ max: 100 }) graphqlMaxDepth: number = 15;
  @NumberField() viewerMaxCost: number = 1_000_000;

  get filterLimits(): { maxDepth: number; maxValues: number } {
    return { maxDepth: this.maxFilterDepth, maxValues: this.maxFilterValues };
  }
}
