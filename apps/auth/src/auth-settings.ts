import { NumberField, ServiceSettings, TextField } from '#platform';

export class AuthSettings extends ServiceSettings {
  @TextField({ min: 32 }) signingKeySecret!: string;
  @NumberField({ max: 7 * 86_400 }) tokenLifetimeSeconds: number = 86_400;
  @NumberField({ max: 3650 }) maxApiKeyDays: number = 365;
  @NumberField({ min: 0.001, fractional: true }) signingKeyDays: number = 90;
  @NumberField({ min: 0, max: 36_500, fractional: true }) auditDays: number = 0;
  @TextField({ optional: true, pattern: [/^[\w.-]+$/, 'may hold only letters, digits and _ . -'] })
  adminClientId?: string;
  @TextField({ optional: true, min: 32 }) adminClientSecret?: string;
}
