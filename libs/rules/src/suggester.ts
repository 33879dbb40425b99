import { nearest, wordingsOf } from '#dictionary';
import type { Code, CodeIndex } from '#dictionary';

const COMPARISON_BUDGET = 3_000_000;

/**
 * Finds the code that was probably meant. One is made per chunk, and gives up once its budget
 * is spent, so that many bad values against a large term list cannot hold a worker.
 */
export class Suggester {
  private readonly answers = new Map<CodeIndex, Map<string, Code | undefined>>();

  constructor(private budget: number = COMPARISON_BUDGET) {}

  suggest(index: CodeIndex, text: string): Code | undefined {
    const answers = this.answers.get(index) ?? new Map<string, Code | undefined>();
    this.answers.set(index, answers);
    if (!answers.has(text)) answers.set(text, index.byLabel(text)[0] ?? this.search(index, text));
    return answers.get(text);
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
