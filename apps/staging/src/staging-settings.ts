import { ServiceSettings, TextField } from '#platform';

export class StagingSettings extends ServiceSettings {
  @TextField() defaultDictionary: string = 'genomics';
}
