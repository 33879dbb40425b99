import { FlagField, NumberField, TextField } from '#platform';

export class LauncherSettings {
  @TextField() host: string = '127.0.0.1';
  @NumberField({ max: 65_535 }) port: number = 8080;
  @TextField({ max: 4000 }) dataDir: string = '.accession';
  @FlagField() demo: boolean = true;

  /** Where a client on this machine reaches that host and port. */
  get url(): string {
    const host = ['0.0.0.0', '::'].includes(this.host) ? '127.0.0.1' : this.host;
    return `http://${host.includes(':') ? `[${host}]` : host}:${this.port}`;
  }
}
