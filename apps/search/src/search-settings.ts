import { NumberField, ServiceSettings } from '#platform';

export class SearchSettings extends ServiceSettings {
  @NumberField() minimumDonors: number = 5;
}
