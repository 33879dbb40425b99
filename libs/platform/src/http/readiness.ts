import { Injectable, Optional } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Transport } from '../messaging/transport.js';
import { Metrics } from '../telemetry/metrics.js';

@Injectable()
export class Readiness {
  constructor(
    metrics: Metrics,
    @Optional() private readonly database?: Database,
    @Optional() private readonly transport?: Transport,
  ) {
    metrics.gauge('accession_ready', '1 while the database and Kafka are connected.', async () =>
      (await this.obstacle()) ? 0 : 1,
    );
  }

  async obstacle(): Promise<string | undefined> {
    if (this.transport?.isReady() === false) return 'The message transport is not connected.';
    if ((await this.database?.answers()) === false) return 'The database does not answer.';
    return undefined;
  }
}
