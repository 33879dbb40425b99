import { GraphQLError } from 'graphql';
import type { ASTNode } from 'graphql';
import { Refusal, invalidInput } from '#contracts';

export const MOST_ERRORS = 20;
const LONGEST_MESSAGE = 1000;

export function refusalOf(errors: readonly GraphQLError[]): Refusal {
  return invalidInput(
    'invalid_query',
    errors.map(({ message, locations: [place] = [] }) => ({
      at: place ? `line ${place.line}, column ${place.column}` : 'query',
      message,
    })),
  );
}

/** Adds the node's place to whatever `read` finds wrong with the query. */
export function readAt<Result>(node: ASTNode, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof GraphQLError)) throw error;
    throw refusalOf([new GraphQLError(error.message, { nodes: node })]);
  }
}

/** Clients take `errors` to be plain strings. */
export function errorTexts({ message, faults }: Refusal): string[] {
  // A message can quote a value of any length.
  const brief = (text: string): string =>
    text.length > LONGEST_MESSAGE
      ? `${text.slice(0, LONGEST_MESSAGE / 2)}…${text.slice(-LONGEST_MESSAGE / 2)}`
      : text;
  return faults.length > 0
    ? faults.map((fault) => `${brief(fault.message)} (${fault.at})`)
    : [brief(message)];
}
