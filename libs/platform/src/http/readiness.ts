import { Injectable, Optional } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Transport } from '../messaging/transport.js';
import { Metrics } from '../telemetry/metrics.js';

@Injectable()
export class Readiness {
  private readonly conditions: (() => string | undefined)[] = [];

  constructor(
    metrics: Metrics,
    @Optional() private readonly database?: Database,
    @Optional() private readonly transport?: Transport,
  ) {
    metrics.gauge('accession_ready', '1 while the database and Kafka are connected.', async () =>
      (await this.obstacle()) ? 0 : 1,
    );
  }

  /** `obstacle` says why the service is not ready, while it is not. */
  require(obstacle: () => string | undefined): void {
    this.conditions.push(obstacle);
  }

  async obstacle(): Promise<string | undefined> {
    if (this.transport?.isReady() === false) return 'The message transport is not connected.';
    if ((await this.database?.answers()) === false) return 'The database does not answer.';
    return this.conditions.map((condition) => condition()).find(Boolean);
  }
}
