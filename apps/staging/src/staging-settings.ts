import { NumberField, ServiceSettings, TextField } from '#platform';

export class StagingSettings extends ServiceSettings {
  @TextField() defaultDictionary: string = 'genomics';
  @NumberField() maxArchiveExpansion: number = 200;
  @NumberField({ max: 50_000 }) maxDownloadFiles: number = 10_000;
  @NumberField({ max: 1000 }) downloadConcurrency: number = 64;
  @NumberField({ max: 604_800 }) downloadLinkSeconds: number = 900;
  @NumberField({ max: 36_500 }) unusedDictionaryDays: number = 30;
  @NumberField({ max: 365 }) abandonedUploadDays: number = 7;
  @NumberField({ min: 1024 }) graphqlMaxRequestBytes: number = 2 ** 20;
  @NumberField({ max: 100 }) graphqlMaxDepth: number = 15;
  @NumberField() graphqlMaxAliases: number = 500;
  @NumberField() graphqlMaxCost: number = 20_000;
  @NumberField() graphqlMaxRows: number = 100_000;
  @NumberField({ min: 1024, max: 400 * 2 ** 20 }) graphqlMaxBytes: number = 128 * 2 ** 20;
  @NumberField({ min: 0.001, max: 290, fractional: true }) graphqlMaxSeconds: number = 30;
  @NumberField({ max: 12 }) graphqlConcurrency: number = 6;
}
