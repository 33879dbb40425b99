import type { Finding, Severity } from '#contracts';
import { nearest } from '#dictionary';

const MOST_OF_A_SEVERITY = 10_000;
const MOST_SEARCHES = 50;

/** All that is wrong with a definition. A broken file of any length costs bounded memory and time. */
export class Findings {
  private readonly kept = new Map<string, Finding>();
  private readonly counts: Record<Severity, number> = { error: 0, warning: 0 };
  private searches = 0;

  get hasErrors(): boolean {
    return this.counts.error > 0;
  }

  add(finding: Finding): void {
    const key = JSON.stringify(finding);
    if (!this.kept.has(key) && ++this.counts[finding.severity] <= MOST_OF_A_SEVERITY)
      this.kept.set(key, finding);
  }

  /** What was probably meant, for the first few that ask. */
  suggest(text: string, candidates: Iterable<string>): string | undefined {
    return ++this.searches <= MOST_SEARCHES ? nearest(text, candidates) : undefined;
  }

  list(): Finding[] {
    const leftOut = (severity: Severity): Finding[] => {
      const more = this.counts[severity] - MOST_OF_A_SEVERITY;
      const message = `The definition has ${more} more ${severity}s than the ${MOST_OF_A_SEVERITY} that are listed.`;
      return more > 0 ? [{ code: 'more_findings', severity, message }] : [];
    };
    return [...this.kept.values(), ...leftOut('error'), ...leftOut('warning')];
  }
}
