import { nearest, nearestFew, wordingsOf } from '#dictionary';
import type { Code, CodeIndex } from '#dictionary';

const COMPARISON_BUDGET = 3_000_000;
// Ranking compares every value in full, where a search passes over most by their length.
const RANKING_COST = 3;
const MOST_SUGGESTED = 5;

/**
 * Finds the code that was probably meant. One is made per chunk, and gives up once its budget
 * is spent, so that many bad values against a large term list cannot hold a worker.
 */
export class Suggester {
  gaveUp = false;
  private readonly answers = new Map<CodeIndex, Map<string, Code | undefined>>();
  private readonly closestValues = new Map<readonly unknown[], Map<string, string[]>>();

  constructor(private budget: number = COMPARISON_BUDGET) {}

  suggest(index: CodeIndex, text: string): Code | undefined {
    const answers = this.answers.get(index) ?? new Map<string, Code | undefined>();
    this.answers.set(index, answers);
    if (!answers.has(text)) answers.set(text, index.byLabel(text)[0] ?? this.search(index, text));
    return answers.get(text);
  }

  /** The allowed values that are most like the text, best first. */
  closest(values: readonly unknown[], text: string): string[] {
    const answers = this.closestValues.get(values) ?? new Map<string, string[]>();
    this.closestValues.set(values, answers);
    if (!answers.has(text) && this.budget > 0) {
      this.budget -= values.length * RANKING_COST;
      answers.set(text, nearestFew(text, values.map(String), MOST_SUGGESTED));
    }
    this.gaveUp ||= !answers.has(text);
    return answers.get(text) ?? [];
  }

  private search(index: CodeIndex, text: string): Code | undefined {
    if (this.budget <= 0) return undefined;
    this.budget -= index.list.codes.length;
    const match = nearest(text, spellings(index.list.codes));
    return match === undefined ? undefined : (index.byValue(match) ?? index.byLabel(match)[0]);
  }
}

function* spellings(codes: Code[]): Generator<string> {
  for (const code of codes) {
    yield code.value;
    yield* wordingsOf(code);
  }
}
