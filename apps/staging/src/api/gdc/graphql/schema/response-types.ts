import {
  GraphQLBoolean,
  GraphQLID,
  GraphQLInt,
  GraphQLList,
  GraphQLObjectType,
  GraphQLString,
} from 'graphql';
import type { GraphQLOutputType } from 'graphql';
import type { Envelope } from '#gdc';
import type { Field } from '../query/batch-field.js';
import { TEXTS, asText } from './values.js';

// The reply to a transaction, as GraphQL types.

type Entity = NonNullable<Envelope['entities']>[number];

export function fieldsOf<Type>(type: Type, ...names: string[]): Record<string, { type: Type }> {
  return Object.fromEntries(names.map((name) => [name, { type }]));
}

export function derived<Source>(
  type: GraphQLOutputType,
  resolve: (source: Source) => unknown,
): Field<Source> {
  return { type, resolve };
}

export const RELATED_CASE = new GraphQLObjectType({
  name: 'TransactionResponseEntityRelatedCases',
  fields: fieldsOf(GraphQLString, 'id', 'submitter_id'),
});

const DEPENDENT = new GraphQLObjectType({
  name: 'GenericEntity',
  fields: fieldsOf(GraphQLString, 'id', 'type'),
});

const ERROR = new GraphQLObjectType<Partial<Entity['errors'][number]>>({
  name: 'TransactionResponseError',
  fields: {
    keys: { type: TEXTS },
    ...fieldsOf(GraphQLString, 'message', 'type', 'suggestion'),
    ...fieldsOf(GraphQLInt, 'row', 'column'),
    dependents: derived(new GraphQLList(DEPENDENT), ({ dependents = [] }) => dependents),
  },
});

const ENTITY = new GraphQLObjectType<Entity>({
  name: 'TransactionResponseEntity',
  fields: {
    ...fieldsOf(GraphQLString, 'id', 'type', 'action'),
    valid: { type: GraphQLBoolean },
    related_cases: { type: new GraphQLList(RELATED_CASE) },
    errors: { type: new GraphQLList(ERROR) },
    unique_keys: derived(GraphQLString, (entity) => asText(entity.unique_keys ?? [])),
    warnings: derived(GraphQLString, (entity) => asText(entity.warnings)),
  },
});

export const RESPONSE = new GraphQLObjectType<Envelope>({
  name: 'TransactionResponse',
  fields: {
    transaction_id: derived(GraphQLID, (envelope) => String(envelope.transaction_id)),
    success: { type: GraphQLBoolean },
    ...fieldsOf(GraphQLString, 'message', 'dependent_ids'),
    ...fieldsOf(
      GraphQLInt,
      'code',
      'entity_error_count',
      'transactional_error_count',
      'created_entity_count',
      'updated_entity_count',
      'deleted_entity_count',
      'cases_related_to_created_entities_count',
      'cases_related_to_updated_entities_count',
    ),
    transactional_errors: { type: new GraphQLList(ERROR) },
    entities: { type: new GraphQLList(ENTITY) },
  },
});

export const RESPONSE_TYPES = [RESPONSE, ENTITY, ERROR, DEPENDENT, RELATED_CASE];
