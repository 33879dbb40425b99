import { Injectable } from '@nestjs/common';
import type { ProjectTransaction } from '#platform';

export interface Verdict {
  errors: number;
  /** A line for each kind of error, naming its first records. */
  summary: string[];
}

export interface LifeStep {
  /** Any error blocks submit and release. */
  check(tx: ProjectTransaction): Promise<Verdict>;
  /** Runs before the records' states move on, and not in a dry run. It must make no commit. */
  onSubmit(tx: ProjectTransaction): Promise<void>;
}

/** What other features add to submit and release. It all runs under the ledger's lock. */
@Injectable()
export class LifeSteps {
  private readonly steps: LifeStep[] = [];

  add(step: LifeStep): void {
    this.steps.push(step);
  }

  async check(tx: ProjectTransaction): Promise<Verdict> {
    const verdict: Verdict = { errors: 0, summary: [] };
    for (const step of this.steps) {
      const { errors, summary } = await step.check(tx);
      verdict.errors += errors;
      verdict.summary.push(...summary);
    }
    return verdict;
  }

  async onSubmit(tx: ProjectTransaction): Promise<void> {
    for (const step of this.steps) await step.onSubmit(tx);
  }
}
