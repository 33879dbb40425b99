import { invalidInput } from '#contracts';
import { OPERATORS } from './filter.js';
import type { Condition, Filter, Group, Operator, Scalar } from './filter.js';

export interface FilterLimits {
  /** A bare condition has a depth of 1. */
  maxDepth: number;
  /** In the whole filter. */
  maxValues: number;
  /** Refuses a value for `is` and `not`, which the GDC's API ignores. */
  strict?: boolean;
}

type Node = Record<string, unknown>;

const MAX_CONDITIONS = 1000;
const SPELLINGS = new Map<string, Filter['op']>([
  ...[...OPERATORS, 'and' as const, 'or' as const].map((op) => [op, op] as const),
  ['includes', 'in'],
  ['excludes', 'exclude'],
  ['missing', 'is'],
  ['exists', 'not'],
]);

/**
 * Reads the API's form, or the SDK's Operation or FilterSet, as an object or as JSON text.
 * An empty group is left out, and an empty filter gives nothing. `at` names it in a refusal.
 */
export function parseFilter(
  given: unknown,
  limits: FilterLimits,
  at = 'filters',
): Filter | undefined {
  const root = typeof given === 'string' ? parseJson(given, at) : given;
  return root === undefined || root === null ? undefined : new Reader(limits).filter(root, at, 1);
}

class Reader {
  private conditions = 0;
  private values = 0;

  constructor(private readonly limits: FilterLimits) {}

  filter(node: unknown, at: string, depth: number): Filter | undefined {
    if (!isNode(node)) refuse(at, 'Give an object with "op" and "content".');
    if (Object.keys(node).length === 0) return undefined;
    if (depth > this.limits.maxDepth)
      refuse(at, `A filter can be at most ${this.limits.maxDepth} levels deep.`);
    const key = ['op', 'operator', 'mode'].find((each) => each in node) ?? 'op';
    const op = readOperator(node[key], `${at}.${key}`);
    if (op === 'and' || op === 'or') return this.group(op, node, at, depth);
    if (key === 'operator')
      return this.condition(op, node, at, 'operands' in node ? 'operands' : 'operand');
    if (!isNode(node.content) || ('op' in node.content && !('field' in node.content))) {
      const hint =
        op === 'not' ? ' "not" asks for a field to have a value, and negates nothing.' : '';
      refuse(`${at}.content`, `Give an object with "field" and "value".${hint}`);
    }
    return this.condition(op, node.content, `${at}.content`, 'value');
  }

  private group(op: Group['op'], node: Node, at: string, depth: number): Group | undefined {
    const key = ['root', 'operands'].find((each) => each in node) ?? 'content';
    const members = node[key];
    const read = (member: unknown, place: string): Filter | Filter[] =>
      this.filter(member, `${at}.${key}${place}`, depth + 1) ?? [];
    let content: Filter[];
    if (Array.isArray(members)) content = members.flatMap((each, i) => read(each, `[${i}]`));
    else if (key === 'root' && isNode(members))
      content = Object.entries(members).flatMap(([name, each]) => read(each, `.${name}`));
    else refuse(`${at}.${key}`, `Give the filters that "${op}" joins, as a list.`);
    return content.length > 0 ? { op, content } : undefined;
  }

  private condition(op: Operator, node: Node, at: string, valueKey: string): Condition {
    if (++this.conditions > MAX_CONDITIONS)
      refuse(at, `A filter can have at most ${MAX_CONDITIONS} conditions. List values with "in".`);
    const field = unwrap(node.field);
    if (typeof field !== 'string' || field === '') refuse(`${at}.field`, 'Name one field.');

    const given = node[valueKey];
    const place = `${at}.${valueKey}`;
    const values: unknown[] = Array.isArray(given) ? given : [given];
    if (op === 'is' || op === 'not') {
      if (!this.limits.strict || values.every(meansNothing)) return { op, field, values: [] };
      const [asks, meant] = op === 'is' ? ['no value', '='] : ['any value', '!='];
      refuse(place, `"${op}" asks for a field to have ${asks}. To compare it, use "${meant}".`);
    }
    this.values += values.length;
    if (this.values > this.limits.maxValues)
      refuse(place, `A filter can have at most ${this.limits.maxValues} values.`);
    if (!values.every(isScalar))
      refuse(
        Array.isArray(given) ? `${place}[${values.findIndex((each) => !isScalar(each))}]` : place,
        'Give text, a number, true or false. To ask for no value, use the operator "is".',
      );
    if (/^[<>]/.test(op) && values.length !== 1) refuse(place, `"${op}" takes one value.`);
    return { op, field, values };
  }
}

function readOperator(given: unknown, at: string): Filter['op'] {
  const name = unwrap(given);
  const op = typeof name === 'string' ? SPELLINGS.get(name.toLowerCase()) : undefined;
  return op ?? refuse(at, `Use one of these operators: ${OPERATORS.join(', ')}, and, or.`);
}

function parseJson(text: string, at: string): unknown {
  try {
    return text.trim() === '' ? undefined : JSON.parse(text);
  } catch (error) {
    refuse(at, `This is not JSON. ${(error as Error).message}`);
  }
}

/** R has no scalars, so its client sends a name as a list of one. */
function unwrap(given: unknown): unknown {
  return Array.isArray(given) && given.length === 1 ? given[0] : given;
}

function meansNothing(given: unknown): boolean {
  return typeof given === 'string' ? /^(missing)?$/i.test(given) : (given ?? null) === null;
}

function isNode(given: unknown): given is Node {
  return typeof given === 'object' && given !== null && !Array.isArray(given);
}

function isScalar(given: unknown): given is Scalar {
  return typeof given === 'string' || typeof given === 'boolean' || Number.isFinite(given);
}

function refuse(at: string, message: string): never {
  throw invalidInput('invalid_filter', [{ at, message }]);
}
