import { GraphQLError, Kind, Lexer, Source, TokenKind, getOperationAST, parse } from 'graphql';
import type { DocumentNode, OperationDefinitionNode } from 'graphql';
import { isJsonObject } from '#formats';

const MOST_TOKENS = 50_000;
// Parsing and validation recurse. This leaves room for the deepest filter, written in the query.
const MOST_NESTING = 150;
const MOST_DEFINITIONS = 200;

/** A request that is well formed, and not yet checked against a schema. */
export interface Query {
  document: DocumentNode;
  operation: OperationDefinitionNode;
  variables: Record<string, unknown>;
}

function checkNesting(source: Source): void {
  const lexer = new Lexer(source);
  let [nesting, tokens] = [0, 0];
  for (let { kind } = lexer.advance(); kind !== TokenKind.EOF; { kind } = lexer.advance()) {
    if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) nesting++;
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) nesting--;
    if (nesting > MOST_NESTING)
      throw new GraphQLError(`The query's brackets nest deeper than the limit of ${MOST_NESTING}.`);
    if (++tokens > MOST_TOKENS)
      throw new GraphQLError(
        `The query has more than the limit of ${MOST_TOKENS} tokens. Put long lists in variables.`,
      );
  }
}

/** Throws a GraphQLError for a request that is wrong. */
export function readQuery(body: unknown, parseJson: (text: string) => unknown): Query {
  const { query, variables: given, operationName: name } = isJsonObject(body) ? body : {};
  if (typeof query !== 'string')
    throw new GraphQLError('The body must be a JSON object with the query, as text, in "query".');
  const variables = (typeof given === 'string' ? parseJson(given.trim() || '{}') : given) ?? {};
  if (!isJsonObject(variables))
    throw new GraphQLError('"variables" must be an object, its JSON as text, or null.');

  const source = new Source(query);
  checkNesting(source);
  const document = parse(source);
  if (document.definitions.length > MOST_DEFINITIONS)
    throw new GraphQLError(
      `The query has more than the limit of ${MOST_DEFINITIONS} fragments and operations.`,
    );
  const operation = getOperationAST(document, typeof name === 'string' && name ? name : undefined);
  if (operation) return { document, operation, variables };
  const hasAny = document.definitions.some(({ kind }) => kind === Kind.OPERATION_DEFINITION);
  throw new GraphQLError(
    hasAny ? '"operationName" must name one of the operations.' : 'The query has no operation.',
  );
}
