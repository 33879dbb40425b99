import { GraphQLObjectType, GraphQLSchema, specifiedScalarTypes } from 'graphql';
import type { Dictionary } from '#dictionary';
import type { Field } from '../query/batch-field.js';
import type { LiveRecord } from '../read/live-record.js';
import { catalogueOf } from './catalogue.js';
import { LOG_TYPE_NAMES, logFields } from './log-types.js';
import { Names } from './names.js';
import { NODE_TYPE_FIELD } from './node-type.js';
import { RecordTypes } from './record-types.js';

// A dictionary's type is both a GraphQL type and a root field, so it can have the name of neither.
const RESERVED = [
  ...specifiedScalarTypes.map(({ name }) => name),
  ...['Query', 'Viewer', 'Node', 'DataNode', 'NodeType', 'WithPathToInput', 'PropertyValue'],
  ...['viewer', 'node', 'datanode', '_node_type', 'transaction_log', '_transaction_log_count'],
  ...LOG_TYPE_NAMES,
];

export interface BuiltSchema {
  schema: GraphQLSchema;
  hasClashes: boolean;
}

/** Where the dictionaries disagree on a field, the `deciding` ones have the say. */
export function buildSchema(dictionaries: Dictionary[], deciding: Dictionary[] = []): BuiltSchema {
  const typeNames = new Names(RESERVED);
  const catalogue = catalogueOf(dictionaries, deciding, typeNames);
  const logs = logFields('of all projects');
  const fields: Record<string, Field<LiveRecord>> = {
    ...new RecordTypes(catalogue, typeNames).rootFields(),
    _node_type: NODE_TYPE_FIELD,
    transaction_log: logs.list,
    _transaction_log_count: logs.count,
  };
  const viewer = new GraphQLObjectType({ name: 'Viewer', fields });
  const query = new GraphQLObjectType({
    name: 'Query',
    fields: { ...fields, viewer: { type: viewer, resolve: () => ({}) } },
  });
  return {
    // Names makes it valid, and checking would take longer than building.
    schema: new GraphQLSchema({ query, assumeValid: true }),
    hasClashes: [...catalogue.values()].some(({ clashes }) => clashes.size > 0),
  };
}
