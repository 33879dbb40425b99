import { GraphQLError, Kind, OperationTypeNode, parse, valueFromASTUntyped, visit } from 'graphql';
import type { DocumentNode, FragmentDefinitionNode, OperationDefinitionNode } from 'graphql';
import { Refusal, invalidInput } from '#contracts';
import { own } from '#dictionary';
import { isJsonObject, parsePlainJson } from '#formats';
import { bodyTooLarge } from '#platform';
import { Meter, badQuery, costMeter } from '../limits.js';
import type { Limits } from '../limits.js';
import { weighText, weighValue } from './costs.js';
import { refusalOf } from './query-errors.js';

/** A query that is well formed, and not yet checked against any schema. */
export interface QueryRequest {
  document: DocumentNode;
  operation: OperationDefinitionNode;
  fragments: Map<string, FragmentDefinitionNode>;
  variables: Record<string, unknown>;
}

export function parseJson(bytes: Buffer, limits: Limits): unknown {
  if (bytes.length > limits.graphqlMaxRequestBytes)
    throw bodyTooLarge(limits.graphqlMaxRequestBytes);
  return parsePlainJson(bytes, { maxDepth: limits.maxJsonDepth, maxValues: Infinity });
}

export function readRequest(body: unknown, limits: Limits): QueryRequest {
  const { query, variables, operationName } = isJsonObject(body) ? body : {};
  if (typeof query !== 'string')
    throw badQuery('The body must be a JSON object with the query, as text, in "query".');
  const document = parseQuery(query, limits);
  const fragments = document.definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION);
  return {
    document,
    operation: chooseOperation(document, operationName),
    fragments: new Map(fragments.map((fragment) => [fragment.name.value, fragment])),
    variables: readVariables(variables, limits),
  };
}

/** Whatever the operation gives as a `project_id`, and a variable of that name. */
export function namedProjects({ operation, fragments, variables }: QueryRequest): string[] {
  const defaults = (operation.variableDefinitions ?? []).map(
    ({ variable, defaultValue }) =>
      [variable.name.value, defaultValue && valueFromASTUntyped(defaultValue)] as const,
  );
  const values = { ...Object.fromEntries(defaults), ...variables };
  const named = new Set([own(variables, 'project_id')]);
  const reached = new Set<OperationDefinitionNode | FragmentDefinitionNode | undefined>([
    operation,
  ]);
  for (const definition of reached) {
    if (!definition) continue;
    visit(definition, {
      FragmentSpread: ({ name }) => void reached.add(fragments.get(name.value)),
      Argument: ({ name, value }) => {
        if (name.value === 'project_id') named.add(valueFromASTUntyped(value, values));
        return false;
      },
    });
  }
  return [...named].flat().filter((each) => typeof each === 'string');
}

function parseQuery(query: string, limits: Limits): DocumentNode {
  const most = limits.graphqlMaxAliases;
  const aliases = new Meter(most, `The query has more than the limit of ${most} aliases.`);
  try {
    weighText(query, limits);
    return visit(parse(query), { Field: ({ alias }) => aliases.spend(alias ? 1 : 0) });
  } catch (error) {
    throw error instanceof GraphQLError ? refusalOf([error]) : error;
  }
}

function chooseOperation({ definitions }: DocumentNode, name: unknown): OperationDefinitionNode {
  const [operation, another] = definitions
    .filter((each) => each.kind === Kind.OPERATION_DEFINITION)
    .filter((each) => !name || each.name?.value === name);
  if (!operation)
    throw badQuery(`The query has no operation${name ? ` named ${JSON.stringify(name)}` : ''}.`);
  if (another) throw badQuery('The query has several operations. Name one in "operationName".');
  if (operation.operation !== OperationTypeNode.QUERY)
    throw badQuery(`This API only reads, so it takes no ${operation.operation}.`);
  return operation;
}

function readVariables(given: unknown, limits: Limits): Record<string, unknown> {
  const refuse = (message: string): Refusal =>
    invalidInput('invalid_query', [{ at: 'variables', message }]);
  let variables = given;
  try {
    if (typeof given === 'string')
      variables = given.trim() ? parseJson(Buffer.from(given), limits) : null;
  } catch (error) {
    throw error instanceof Refusal ? refuse(error.message.replace('The body', 'The text')) : error;
  }
  variables ??= {};
  if (!isJsonObject(variables)) throw refuse('Give an object, its JSON as text, or null.');
  weighValue(variables, costMeter(limits));
  return variables;
}
