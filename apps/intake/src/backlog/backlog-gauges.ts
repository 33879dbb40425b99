import { Injectable } from '@nestjs/common';
import { Database, Metrics } from '#platform';

const GAUGES = {
  accession_backlog_operations: [
    'Operations that are received and not yet checked.',
    'sum(operations - processed) FROM submissions WHERE processed < operations',
  ],
  accession_backlog_oldest_seconds: [
    'Age of the oldest submission that is not yet checked.',
    'extract(epoch FROM now() - min(received_at)) FROM submissions WHERE processed < operations',
  ],
  accession_changeset_oldest_seconds: [
    'Age of the oldest commit or reject that is not yet carried out.',
    `extract(epoch FROM now() - min(requested_at)) FROM changesets WHERE status = 'pending'`,
  ],
  accession_dead_letters: [
    'Dead letters that wait for an admin.',
    `count(*) FROM dead_letters WHERE status = 'waiting'`,
  ],
} as const;

@Injectable()
export class BacklogGauges {
  constructor(database: Database, metrics: Metrics) {
    for (const [name, [help, query]] of Object.entries(GAUGES))
      metrics.gauge(name, help, () => database.readNumber(`SELECT ${query}`));
  }
}
