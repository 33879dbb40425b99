import { compilePattern } from '#dictionary';
import type { ValueRule } from '#dictionary';

const compiled = new WeakMap<ValueRule, (text: string) => boolean>();

/**
 * Matching is linear in the text, but a large pattern on many long values would still hold a
 * worker. One of these is made per chunk, and gives up once its time is spent.
 */
export class PatternMatcher {
  gaveUp = false;

  constructor(
    private milliseconds: number = 20_000,
    readonly longestText: number = 10_000,
  ) {}

  /** Undefined when it gives up. */
  matches(rule: ValueRule, text: string): boolean | undefined {
    if (this.milliseconds <= 0 || text.length > this.longestText) {
      this.gaveUp = true;
      return undefined;
    }
    if (!compiled.has(rule)) compiled.set(rule, compilePattern(rule.pattern!));
    const start = performance.now();
    const matches = compiled.get(rule)!(text);
    this.milliseconds -= performance.now() - start;
    return matches;
  }
}
