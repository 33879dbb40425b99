import { IsIn } from 'class-validator';
import { NumberField, ServiceSettings, TextListField } from '#platform';
import { RULE_OPTIONS } from './rule-packs.js';

export class ValidationSettings extends ServiceSettings {
  @IsIn(RULE_OPTIONS, { each: true })
  @TextListField({ separator: ',' })
  ruleOptions: string[] = [];

  @NumberField({ min: 0, max: 64 }) validationThreads: number = 1;
}
