import {
  GraphQLBoolean,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLSchema,
  GraphQLString,
} from 'graphql';
import type { GraphQLFieldConfig } from 'graphql';
import { aggregationsOf } from '../gdc/aggregations.js';
import { gdcSelection } from '../gdc/views/index.js';
import type { GdcIndex, GdcViews } from '../gdc/views/index.js';
import { aggregationsType } from './aggregations.js';
import type { Aggregated } from './aggregations.js';
import { FILTERS, RANKING, badArgument, branch } from './arguments.js';
import type { FilterArguments } from './arguments.js';
import { CartSummary } from './cart-summary.js';
import { COSTS } from './cost.js';
import { rootHits } from './hits.js';
import type { HitsArguments } from './hits.js';
import { NodeTypes, PAGING, connectionOf } from './node-types.js';
import type { Reading } from './reading.js';
import { Mutation } from './set-mutations.js';

const BYTES_PER_VALUE = 20;

function collectionType(
  name: string,
  index: GdcIndex,
  node: GraphQLObjectType,
  aggregations: GraphQLObjectType,
): GraphQLObjectType {
  return new GraphQLObjectType<unknown, Reading>({
    name: `${name}s`,
    fields: {
      hits: {
        type: connectionOf(node),
        args: { ...FILTERS, ...PAGING, ...RANKING },
        resolve: (_, given: HitsArguments, reading, info) => rootHits(reading, index, given, info),
      },
      aggregations: {
        type: aggregations,
        args: {
          ...FILTERS,
          aggregations_filter_themselves: { type: GraphQLBoolean, defaultValue: true },
        },
        resolve: (
          _,
          given: FilterArguments & { aggregations_filter_themselves: boolean | null },
          reading,
        ): Aggregated => ({
          ...gdcSelection(reading.views, index, ...reading.filters(given)),
          filtersThemselves: given.aggregations_filter_themselves ?? true,
        }),
      },
      facets: {
        type: GraphQLString,
        description: 'The `aggregations` of the REST API, as JSON.',
        args: { ...FILTERS, facets: { type: new GraphQLNonNull(new GraphQLList(GraphQLString)) } },
        resolve: (_, given: FilterArguments & { facets: (string | null)[] }, reading) =>
          facetsText(reading, index, given),
      },
    },
  });
}

async function facetsText(
  reading: Reading,
  index: GdcIndex,
  given: FilterArguments & { facets: (string | null)[] },
): Promise<string> {
  const names = given.facets.filter((name) => name !== null);
  reading.cost.spend(names.length * COSTS.facet);
  const selection = gdcSelection(reading.views, index, ...reading.filters(given));
  const { aggregations, warnings } = await reading.run((connection) =>
    aggregationsOf(connection, index, selection, names),
  );
  if (warnings.facets) throw badArgument('facets', warnings.facets);
  const text = JSON.stringify(aggregations, (_, value: unknown) =>
    typeof value === 'bigint' ? Number(value) : value,
  );
  reading.cost.spend(text.length / BYTES_PER_VALUE);
  return text;
}

/** Depends on the fields and relations of the views, and on nothing in their rows. */
export function buildSchema(views: GdcViews): GraphQLSchema {
  const types = new NodeTypes();
  const collection = (name: string, index: GdcIndex): GraphQLFieldConfig<unknown, unknown> =>
    branch(
      collectionType(
        name,
        index,
        types.root(name, views[index]),
        aggregationsType(name, views[index]),
      ),
    );
  const cases = collection('Case', 'cases');
  const files = collection('File', 'files');
  const explore = { cases, genes: collection('Gene', 'genes'), ssms: collection('Ssm', 'ssms') };
  const fields = {
    repository: branch(new GraphQLObjectType({ name: 'Repository', fields: { cases, files } })),
    explore: branch(new GraphQLObjectType({ name: 'Explore', fields: explore })),
    projects: collection('Project', 'projects'),
    annotations: collection('Annotation', 'annotations'),
    cart_summary: branch(CartSummary),
  };
  return new GraphQLSchema({ query: rootOf(fields), mutation: Mutation });
}

function rootOf(fields: Record<string, GraphQLFieldConfig<unknown, unknown>>): GraphQLObjectType {
  const root: GraphQLObjectType = new GraphQLObjectType({
    name: 'Root',
    fields: () => ({ viewer: branch(root), ...fields }),
  });
  return root;
}

/** The mutations are the same for everyone, so they need no snapshot to be checked. */
export const MUTATION_SCHEMA = new GraphQLSchema({ query: rootOf({}), mutation: Mutation });
