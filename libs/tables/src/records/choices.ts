import { fold } from '#dictionary';
import type { CodeIndex } from '#dictionary';

/** The values that a property allows, found in any letter case and spacing. */
export class Choices {
  private static readonly known = new WeakMap<object, Choices>();
  private readonly exact: Set<string>;
  private indexes?: Map<string, string[]>[];
  private numbers?: Map<string, Set<string>>;

  static ofValues(values: unknown[]): Choices {
    return this.cached(values, () => new Choices(values.map(String)));
  }

  static ofCodes(index: CodeIndex): Choices {
    const { codes } = index.list;
    return this.cached(
      index,
      () =>
        new Choices(
          codes.map(({ value }) => value),
          index,
        ),
    );
  }

  private static cached(list: object, make: () => Choices): Choices {
    if (!this.known.has(list)) this.known.set(list, make());
    return this.known.get(list)!;
  }

  private constructor(
    values: string[],
    private readonly codes?: CodeIndex,
  ) {
    this.exact = new Set(values);
  }

  has(text: string): boolean {
    return this.exact.has(text);
  }

  /** Those that differ from the text in the least way that any does. */
  alike(text: string): string[] {
    const listed = this.codes?.matches(text) ?? [];
    if (listed.length > 0) return listed.map(({ value }) => value);
    this.indexes ??= FOLDINGS.map((folding) => groupBy(this.exact, folding));
    for (const [level, folding] of FOLDINGS.entries()) {
      const found = this.indexes[level]!.get(folding(text));
      if (found) return found;
    }
    return [];
  }

  labelled(text: string): string[] {
    return this.codes?.byLabel(text).map(({ value }) => value) ?? [];
  }

  /** Those of which a spreadsheet makes this number, as it makes 1 of 01 and of 1.0. */
  shortenedTo(number: string): string[] {
    return [...((this.numbers ??= this.indexNumbers()).get(number) ?? [])];
  }

  private indexNumbers(): Map<string, Set<string>> {
    const numbers = new Map<string, Set<string>>();
    for (const value of this.exact) {
      for (const spelling of [value, ...(this.codes?.byValue(value)?.aliases ?? [])]) {
        if (!DECIMAL.test(spelling)) continue;
        const number = String(Number(spelling));
        numbers.set(number, (numbers.get(number) ?? new Set<string>()).add(value));
      }
    }
    return numbers;
  }
}

const DECIMAL = /^[+-]?\d{1,15}(\.\d{1,15})?$/;

const FOLDINGS = [
  fold,
  (text: string): string =>
    text
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s_\p{Cf}]/gu, '')
      .replace(/[\p{Pd}\u2212]/gu, '-')
      .replace(/[‘’]/g, "'")
      .replace(/^(-?\d+)\.0+$/, '$1'),
];

function groupBy(
  values: Iterable<string>,
  keyOf: (value: string) => string,
): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const value of values) {
    const key = keyOf(value);
    if (!groups.get(key)?.push(value)) groups.set(key, [value]);
  }
  return groups;
}
