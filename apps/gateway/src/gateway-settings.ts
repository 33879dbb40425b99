import { HttpSettings, NumberField, TextListField, UrlField } from '#platform';

export const SERVICES = ['auth', 'intake', 'validation', 'staging', 'search'] as const;
export type Service = (typeof SERVICES)[number];

export class GatewaySettings extends HttpSettings {
  @UrlField() intakeUrl!: string;
  @UrlField() validationUrl!: string;
  @UrlField() searchUrl!: string;
  @UrlField({ optional: true }) publicUrl?: string;
  @NumberField() requestsPerSecond: number = 200;
  @NumberField() failedLoginsPerMinute: number = 10;
  @TextListField({ separator: ',' }) trustedProxies: string[] = [];

  originOf(service: Service): string {
    return this[`${service}Url`];
  }
}
