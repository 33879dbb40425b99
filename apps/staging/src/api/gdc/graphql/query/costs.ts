import { Lexer, Source, TokenKind } from 'graphql';
import { badQuery, costMeter } from '../limits.js';
import type { Limits, Meter } from '../limits.js';

export const COSTS = { value: 1, field: 1, fragment: 10, object: 20, statement: 50 };

// Room for inline fragments and input objects, which nest without adding to the depth.
const NESTING_BEYOND_DEPTH = 50;
const UNSTORABLE = /[\0\p{Cs}]/u;

const TOKEN_COSTS: Partial<Record<TokenKind, number>> = {
  [TokenKind.NAME]: COSTS.field,
  [TokenKind.BRACE_L]: COSTS.object,
  [TokenKind.BRACKET_L]: COSTS.value,
  [TokenKind.STRING]: COSTS.value,
  [TokenKind.BLOCK_STRING]: COSTS.value,
  [TokenKind.INT]: COSTS.value,
  [TokenKind.FLOAT]: COSTS.value,
};

export function tooDeep({ graphqlMaxDepth: limit }: Limits): Error {
  return badQuery(`The query is nested deeper than the limit of ${limit} levels.`);
}

/** Comes before parsing, which recurses, and validation, which is slow on a long text. */
export function weighText(query: string, limits: Limits): void {
  const cost = costMeter(limits);
  const lexer = new Lexer(new Source(query));
  let nesting = 0;
  for (let { kind } = lexer.advance(); kind !== TokenKind.EOF; { kind } = lexer.advance()) {
    cost.spend(TOKEN_COSTS[kind] ?? 0);
    if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) nesting++;
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) nesting--;
    if (nesting > limits.graphqlMaxDepth + NESTING_BEYOND_DEPTH) throw tooDeep(limits);
  }
}

/** Charges for an argument or a variable, and refuses text that Postgres cannot take. */
export function weighValue(value: unknown, cost: Meter): void {
  if (typeof value === 'string' && UNSTORABLE.test(value))
    throw badQuery('A value holds a zero character or broken Unicode.');
  const isObject = typeof value === 'object' && value !== null;
  const isInput = isObject && !Array.isArray(value);
  cost.spend(isInput ? COSTS.object : COSTS.value);
  if (isObject) for (const part of Object.values(value)) weighValue(part, cost);
}
