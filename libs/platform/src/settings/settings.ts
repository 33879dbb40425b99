import { DEFAULT_READ_LIMITS } from '#contracts';
import { ChoiceField, NumberField, TextField } from '../input/fields.js';

// docs/configuration.md describes each setting.

export const LOG_LEVELS = ['fatal', 'error', 'warn', 'log', 'debug'] as const;

export function UrlField(options: { optional?: boolean } = {}): PropertyDecorator {
  return TextField({
    ...options,
    pattern: [/^https?:\/\/[^/\s]+$/, 'must be an origin, such as http://host:8080'],
  });
}

/** What every process that listens needs, the gateway too. */
export class HttpSettings {
  @TextField() host: string = '127.0.0.1';
  @NumberField({ max: 65_535 }) port: number = 8080;
  @NumberField({ optional: true, max: 65_535 }) metricsPort?: number;
  @ChoiceField(LOG_LEVELS) logLevel: (typeof LOG_LEVELS)[number] = 'log';
  @NumberField({ min: 1024, max: 500 * 2 ** 20 }) maxBodyBytes: number = 64 * 2 ** 20;
  @NumberField({ min: 1024, max: 2 ** 40 }) maxUploadBytes: number =
    DEFAULT_READ_LIMITS.maxUploadBytes;
  @NumberField({ min: 1024, max: 2 ** 50 }) maxFileBytes: number = 2 ** 40;
  @UrlField() authUrl!: string;
  @UrlField() stagingUrl!: string;
}

/** What every service behind the gateway needs. */
export class ServiceSettings extends HttpSettings {
  @TextField({ min: 32 }) serviceSecret!: string;
  @NumberField({ max: 1000 }) maxJsonDepth: number = 64;
  @NumberField({ min: 0.001, max: 50, fractional: true }) accessCacheSeconds: number = 10;
  @NumberField({ max: 100 }) messageAttempts: number = 6;
  @NumberField() outageSeconds: number = 900;
}
