import { GraphQLFloat, GraphQLInt, GraphQLList, GraphQLObjectType, GraphQLString } from 'graphql';
import { selectedRows, valuesSql } from '../../engine/index.js';
import type { Selection } from '../../engine/index.js';
import { gdcSelection } from '../gdc/views/index.js';
import { FILTERS } from './arguments.js';
import type { FilterArguments } from './arguments.js';
import type { Reading } from './reading.js';

function byProjectSql(files: Selection): string {
  const of = (path: string): string => valuesSql(files.entity, path, 'file').sql;
  return `
    WITH placed AS (
      SELECT unnest(list_distinct(projects)) AS project, cases, size FROM (
        SELECT ${of('cases.project.project_id')} AS projects, ${of('cases.id')} AS cases, ${of('file_size')} AS size
        FROM ${selectedRows(files)} file))
    SELECT project AS key, count(*) AS doc_count, coalesce(sum(size), 0)::DOUBLE AS file_size,
      list_unique(flatten(list(cases))) AS case_count
    FROM placed GROUP BY project ORDER BY doc_count DESC, project`;
}

const CartBucket = new GraphQLObjectType({
  name: 'CartBucket',
  fields: {
    key: { type: GraphQLString },
    doc_count: { type: GraphQLInt },
    case_count: { type: GraphQLInt },
    file_size: { type: GraphQLFloat },
  },
});

const CartAggregations = new GraphQLObjectType<Selection, Reading>({
  name: 'CartAggregations',
  fields: {
    project__project_id: {
      type: new GraphQLObjectType({
        name: 'CartBuckets',
        fields: { buckets: { type: new GraphQLList(CartBucket) } },
      }),
      resolve: async (files, _, reading) => ({
        buckets: await reading.run((connection) => connection.rows(byProjectSql(files))),
      }),
    },
  },
});

export const CartSummary = new GraphQLObjectType<unknown, Reading>({
  name: 'CartSummary',
  fields: {
    aggregations: {
      type: CartAggregations,
      args: FILTERS,
      resolve: (_, given: FilterArguments, reading) =>
        gdcSelection(reading.views, 'files', ...reading.filters(given)),
    },
  },
});
