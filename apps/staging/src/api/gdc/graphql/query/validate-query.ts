import {
  GraphQLError,
  MaxIntrospectionDepthRule,
  OverlappingFieldsCanBeMergedRule,
  VariablesInAllowedPositionRule,
  getNamedType,
  getVariableValues,
  specifiedRules,
  validate,
} from 'graphql';
import type { GraphQLNamedType, GraphQLSchema, NameNode, ValidationRule } from 'graphql';
import { clashMessage } from '../schema/catalogue.js';
import { MOST_ERRORS, refusalOf } from './query-errors.js';
import type { QueryRequest } from './read-request.js';

// The first two can take far longer than the query is long, so the plan and the budget stand in.
// The third would refuse a String variable where a list is taken, so the plan checks the value.
const REPLACED: ValidationRule[] = [
  OverlappingFieldsCanBeMergedRule,
  MaxIntrospectionDepthRule,
  VariablesInAllowedPositionRule,
];
const RULES = specifiedRules.filter((rule) => !REPLACED.includes(rule));

/** Says why a field is missing, where the standard rules would call it unknown. */
const noClashingFields: ValidationRule = (context) => {
  const check = (type: GraphQLNamedType | null | undefined, name: NameNode): void => {
    if ((type?.extensions.clashes as Set<string> | undefined)?.has(name.value))
      context.reportError(new GraphQLError(clashMessage(name.value), { nodes: name }));
  };
  return {
    Field: ({ name }) => check(context.getParentType(), name),
    Argument: ({ name }) => check(context.getFieldDef()?.extensions.filters, name),
    ObjectField: ({ name }) => check(getNamedType(context.getParentInputType()), name),
  } satisfies ReturnType<ValidationRule>;
};

/** Returns the values of the variables. */
export function validateQuery(
  schema: GraphQLSchema,
  { document, operation, variables }: QueryRequest,
): Record<string, unknown> {
  const options = { maxErrors: MOST_ERRORS };
  const errors = validate(schema, document, RULES, options);
  if (errors.length > 0) {
    const clashes = validate(schema, document, [noClashingFields], options);
    throw refusalOf(clashes.length > 0 ? clashes : errors);
  }
  const read = getVariableValues(schema, operation.variableDefinitions ?? [], variables, options);
  if (read.errors) throw refusalOf(read.errors);
  // Without a prototype, a variable named "constructor" is one like any other.
  return Object.assign(Object.create(null) as object, read.coerced);
}
