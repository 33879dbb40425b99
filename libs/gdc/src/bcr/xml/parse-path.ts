// The part of XPath 1.0 that mappings need. General engines sort node sets in quadratic time.

const AXES = [
  'child',
  'descendant',
  'descendant-or-self',
  'self',
  'parent',
  'ancestor',
  'ancestor-or-self',
  'attribute',
] as const;
const COMPARISONS = ['contains', 'starts-with'] as const;

export interface Step {
  axis: (typeof AXES)[number] | 'root';
  /** Undefined for a name in no namespace, and `*` for one in any. */
  prefix?: string;
  /** `*` is any element, and undefined is any node. */
  local?: string;
  predicates: Predicate[];
}

/** The union of these lists of steps. */
export type Path = Step[][];
export type Operand = Path | 'local-name' | 'namespace-uri';
export type Test =
  | { is: 'and' | 'or' | 'not'; of: Test[] }
  | { is: 'present'; of: Path }
  | { is: '=' | '!=' | (typeof COMPARISONS)[number]; of: Operand; text: string };
/** A number is a position from 1, and -1 is the last. */
export type Predicate = Test | number;

export class PathError extends Error {}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_.-]*`;
const TOKEN = new RegExp(
  String.raw`'[^']*'|"[^"]*"|\d+|${NAME}::|(?:${NAME}|\*)(?::(?:${NAME}|\*))?|//|\.\.|!=|\S`,
  'gu',
);
const LONGEST_PATH = 1000;

export function parsePath(text: string): Path {
  if (text.length > LONGEST_PATH)
    throw new PathError(`A path may have at most ${LONGEST_PATH} characters.`);
  return new PathParser(text).whole();
}

/** Every step, those inside predicates too. */
export function stepsOf(path: Path): Step[] {
  const within = (test: Predicate): Step[] => {
    if (typeof test === 'number' || typeof test.of === 'string') return [];
    return test.is === 'present' || 'text' in test ? stepsOf(test.of) : test.of.flatMap(within);
  };
  return path.flat().flatMap((step) => [step, ...step.predicates.flatMap(within)]);
}

class PathParser {
  private readonly tokens: RegExpExecArray[];
  private at = 0;

  constructor(text: string) {
    this.tokens = [...text.matchAll(TOKEN)];
  }

  whole(): Path {
    const path = this.path();
    return this.at < this.tokens.length ? this.expected('the end of the path') : path;
  }

  private path(): Path {
    const path = [this.steps()];
    while (this.take('|')) path.push(this.steps());
    return path;
  }

  private steps(): Step[] {
    const absolute = this.next.startsWith('/');
    const steps: Step[] = [absolute ? { axis: 'root', predicates: [] } : this.step()];
    for (let deep; (deep = this.take('//')) || this.take('/');) {
      if (this.take('text', '(', ')')) break;
      const step = this.step();
      // Without a position, "//name" is one walk, and not a list of every node.
      const direct =
        step.axis === 'child' && step.predicates.every((each) => typeof each !== 'number');
      if (deep && direct) step.axis = 'descendant';
      else if (deep) steps.push({ axis: 'descendant-or-self', predicates: [] });
      steps.push(step);
    }
    return steps;
  }

  private step(): Step {
    if (this.take('.') || this.take('text', '(', ')')) return { axis: 'self', predicates: [] };
    if (this.take('..')) return { axis: 'parent', predicates: [] };
    const axis = this.take('@') ? 'attribute' : AXES.find((each) => this.take(`${each}::`));
    if (this.next.endsWith('::')) this.expected(`one of the axes ${AXES.join(', ')}`);
    if (this.tokens[this.at + 1]?.[0] === '(') this.expected('a name, and not a function,');
    if (!/^[\p{L}_*]/u.test(this.next) || (axis === 'attribute' && this.next.endsWith('*')))
      this.expected('a name');
    const [local, prefix = local === '*' ? '*' : undefined] = this.shift().split(':').reverse();
    const predicates: Predicate[] = [];
    while (this.take('[')) predicates.push(this.closing(this.predicate(), ']'));
    return { axis: axis ?? 'child', prefix, local, predicates };
  }

  private predicate(): Predicate {
    if (this.take('last', '(', ')')) return -1;
    return /^[1-9]/.test(this.next) ? Number(this.shift()) : this.joined('or');
  }

  private joined(is: 'or' | 'and'): Test {
    const of: Test[] = [];
    do of.push(is === 'or' ? this.joined('and') : this.test());
    while (this.take(is));
    return of.length > 1 ? { is, of } : of[0]!;
  }

  private test(): Test {
    if (this.take('not', '(')) return { is: 'not', of: [this.closing(this.joined('or'), ')')] };
    if (this.take('(')) return this.closing(this.joined('or'), ')');
    const called = COMPARISONS.find((name) => this.take(name, '('));
    const of = this.operand();
    if (called)
      return { is: called, of: this.closing(of, ','), text: this.closing(this.literal(), ')') };
    const is = (['=', '!='] as const).find((sign) => this.take(sign));
    if (is) return { is, of, text: this.literal() };
    return typeof of === 'string' ? this.expected('= or !=') : { is: 'present', of };
  }

  private operand(): Operand {
    const names = ['local-name', 'namespace-uri'] as const;
    return names.find((name) => this.take(name, '(', ')')) ?? this.path();
  }

  private literal(): string {
    return /^['"]./s.test(this.next) ? this.shift().slice(1, -1) : this.expected('text in quotes');
  }

  private get next(): string {
    return this.tokens[this.at]?.[0] ?? '';
  }

  private shift(): string {
    return this.tokens[this.at++]![0];
  }

  private take(...wanted: string[]): boolean {
    const found = wanted.every((token, index) => this.tokens[this.at + index]?.[0] === token);
    if (found) this.at += wanted.length;
    return found;
  }

  private closing<Value>(value: Value, token: string): Value {
    return this.take(token) ? value : this.expected(`"${token}"`);
  }

  private expected(what: string): never {
    const token = this.tokens[this.at];
    const where = token ? `at character ${token.index + 1}` : 'at its end';
    throw new PathError(`The path needs ${what} ${where}.`);
  }
}
