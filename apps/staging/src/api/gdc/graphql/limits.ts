import { Refusal } from '#contracts';
import type { StagingSettings } from '../../../staging-settings.js';

export type Limits = Pick<
  StagingSettings,
  (`graphqlMax${string}` & keyof StagingSettings) | 'maxJsonDepth'
>;

/** For a query of our own. */
export const NO_LIMITS: Limits = {
  graphqlMaxRequestBytes: Infinity,
  graphqlMaxDepth: Infinity,
  graphqlMaxAliases: Infinity,
  graphqlMaxCost: Infinity,
  graphqlMaxRows: Infinity,
  graphqlMaxBytes: Infinity,
  graphqlMaxSeconds: Infinity,
  maxJsonDepth: Infinity,
};

export function badQuery(message: string): Refusal {
  return new Refusal('invalid', 'invalid_query', message);
}

/** Refuses the query once it has used more than a limit allows. */
export class Meter {
  constructor(
    public left: number,
    private readonly excess: string,
  ) {}

  spend(amount: number): void {
    if ((this.left -= amount) < 0) throw badQuery(this.excess);
  }
}

export function costMeter({ graphqlMaxCost: limit }: Limits): Meter {
  return new Meter(
    limit,
    `The query costs more than the limit of ${limit}. Ask for fewer fields, or give fewer values.`,
  );
}

/** What one query may use while it runs. */
export class Budget {
  readonly rows: Meter;
  /** Those that are read from the database, and those of the reply. */
  readonly bytes: Meter;
  private readonly deadline: number;

  constructor(private readonly limits: Limits) {
    const { graphqlMaxRows: rows, graphqlMaxBytes: bytes, graphqlMaxSeconds: seconds } = limits;
    const advice = 'Ask for a page at a time, with first and offset.';
    this.rows = new Meter(rows, `The query finds more than the limit of ${rows} rows. ${advice}`);
    this.bytes = new Meter(
      bytes,
      `The query reads and returns more than the limit of ${bytes} bytes. ${advice}`,
    );
    this.deadline = performance.now() + seconds * 1000;
  }

  /** Refuses the query when there are none. */
  millisecondsLeft(): number {
    const left = Math.ceil(this.deadline - performance.now());
    if (left <= 0) throw this.outOfTime();
    return left;
  }

  outOfTime(): Refusal {
    return badQuery(
      `The query takes longer than the limit of ${this.limits.graphqlMaxSeconds} seconds. Narrow it by project_id, id or submitter_id.`,
    );
  }
}
