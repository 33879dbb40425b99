import { optionHint } from '#contracts';
import { fold } from '#dictionary';
import type { CodeIndex } from '#dictionary';
import { quote } from '#rules';
import { Misread } from './speller.js';
import type { ColumnContext, Speller } from './speller.js';

/** The values that a property allows, found in any letter case and spacing. */
export class Choices {
  private static readonly known = new WeakMap<object, Choices>();
  private readonly exact: Set<string>;
  private indexes?: Map<string, string[]>[];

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
}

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

export function codeSpeller(choices: Choices, context: ColumnContext): Speller {
  return (written, cell) => {
    if (choices.has(written)) return written;
    const text = (typeof cell === 'object' && cell.kind === 'number' && cell.shown) || written;
    if (choices.has(text)) return text;
    const alike = choices.alike(text);
    if (alike.length === 0) return byLabel(text, choices, context);
    if (alike.length > 1)
      return ambiguous(text, alike, 'apart from letter case or spacing', context);
    context.assume('code_spelling', () => `${quote(text)} was read as ${quote(alike[0])}.`);
    return alike[0];
  };
}

/** People write what a code means. */
export function byLabel(
  text: string,
  choices: Choices,
  context: ColumnContext,
): ReturnType<Speller> {
  const codes = choices.labelled(text);
  if (codes.length > 1) return ambiguous(text, codes, 'as their label', context);
  if (codes.length > 0)
    context.assume(
      'code_by_label',
      () => `${quote(text)} was read as the code ${quote(codes[0])}, whose label it is.`,
    );
  return codes[0];
}

function ambiguous(text: string, codes: string[], how: string, { name }: ColumnContext): Misread {
  const some = codes.slice(0, 5).map(quote).join(' and ');
  const option = optionHint('value', `${name}:${text.slice(0, 100)}=${codes[0]}`);
  const problem = `fits the codes ${some} ${how}. Write one of them exactly, or choose with ${option}.`;
  return new Misread('ambiguous_code', problem);
}
