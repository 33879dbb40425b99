import {
  GraphQLFloat,
  GraphQLInt,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLString,
} from 'graphql';
import type { GraphQLFieldConfig } from 'graphql';
import { isJsonObject } from '#formats';
import { facets, resolvePath } from '../../engine/index.js';
import type { Entity, Facet, FacetQuery, Selection } from '../../engine/index.js';
import { FiltersArgument, badArgument } from './arguments.js';
import { COSTS } from './cost.js';
import { isGraphqlName } from './node-types.js';
import type { Reading } from './reading.js';

export type Aggregated = Selection & { filtersThemselves: boolean };

interface Subject {
  of: Aggregated;
  path: string;
}

interface WireBucket {
  key: string;
  doc_count: number;
}

const FACETS_AT_ONCE = 50;

/** Those that one `aggregations` asks for are counted together. */
async function facetOf(
  reading: Reading,
  { of, path }: Subject,
  query: Omit<FacetQuery, 'field'>,
): Promise<Facet> {
  reading.cost.spend(COSTS.facet);
  const { result, at } = await reading.together(
    of,
    { ...query, field: path },
    async (connection, all) => {
      const found: Facet[] = [];
      for (let start = 0; start < all.length; start += FACETS_AT_ONCE)
        found.push(
          ...(await facets(connection, { ...of, facets: all.slice(start, start + FACETS_AT_ONCE) }))
            .facets,
        );
      return found;
    },
  );
  return result[at]!;
}

async function termsOf(reading: Reading, subject: Subject): Promise<WireBucket[]> {
  const field = resolvePath(subject.of.entity, subject.path)?.field;
  const foldsCase = field?.kind === 'text' && !field.caseSensitive;
  const { buckets = [], missing } = await facetOf(reading, subject, { kind: 'terms', foldsCase });
  const all = buckets.map(({ key, count }) => ({ key: String(key), doc_count: count }));
  if (missing > 0) all.push({ key: '_missing', doc_count: missing });
  return all.sort((a, b) => b.doc_count - a.doc_count || (a.key < b.key ? -1 : 1));
}

function asFloat(value: unknown): string {
  if (value === undefined) return '*';
  return Number.isInteger(value) ? Number(value).toFixed(1) : String(Number(value));
}

function rangesIn(given: unknown): { from?: number; to?: number }[] {
  const wrong = badArgument(
    'ranges',
    'Give {op: "range", content: [{ranges: [{from, to}]}]}, with numbers.',
  );
  const listIn = (value: unknown, key: string): unknown[] => {
    if (!isJsonObject(value) || !value[key]) throw wrong;
    return [value[key]].flat();
  };
  const bound = (value: unknown): number | undefined => {
    if (value === undefined || value === null || typeof value === 'number')
      return value ?? undefined;
    throw wrong;
  };
  return listIn(given, 'content')
    .flatMap((each) => listIn(each, 'ranges'))
    .map((range) => {
      if (!isJsonObject(range)) throw wrong;
      return { from: bound(range.from), to: bound(range.to) };
    });
}

const Bucket = new GraphQLObjectType<WireBucket>({
  name: 'Bucket',
  fields: {
    key: { type: GraphQLString },
    key_as_string: { type: GraphQLString, resolve: ({ key }) => key },
    doc_count: { type: GraphQLInt },
  },
});

const Aggregations = new GraphQLObjectType<
  { buckets(): Promise<WireBucket[]> | WireBucket[] },
  Reading
>({
  name: 'Aggregations',
  fields: {
    buckets: {
      type: new GraphQLList(Bucket),
      resolve: async (source, _, reading, info) => reading.paid(await source.buckets(), info),
    },
  },
});

function numbers(name: string, fields: string[]): GraphQLObjectType {
  return new GraphQLObjectType({
    name,
    fields: Object.fromEntries(fields.map((each) => [each, { type: GraphQLFloat }])),
  });
}

const NumericAggregations = new GraphQLObjectType<Subject, Reading>({
  name: 'NumericAggregations',
  fields: {
    stats: {
      type: numbers('Stats', ['count', 'min', 'max', 'avg', 'sum', 'std_deviation']),
      resolve: async (subject, _, reading) => {
        const { stats } = await facetOf(reading, subject, { kind: 'stats' });
        return Object.fromEntries(
          Object.entries({ sum: 0, ...stats }).map(([key, value]) => [
            key,
            typeof value === 'bigint' ? Number(value) : value,
          ]),
        );
      },
    },
    percentiles: {
      type: numbers('Percentiles', ['quartile_1', 'median', 'quartile_3', 'iqr']),
      resolve: async (subject, _, reading) => {
        const { stats } = await facetOf(reading, subject, {
          kind: 'stats',
          percentiles: [25, 50, 75],
        });
        const { 25: low, 50: median, 75: high } = stats?.percentiles ?? {};
        return {
          quartile_1: low,
          median,
          quartile_3: high,
          iqr: median === undefined ? undefined : high! - low!,
        };
      },
    },
    histogram: {
      type: Aggregations,
      args: { interval: { type: new GraphQLNonNull(GraphQLFloat) } },
      resolve: async (subject, { interval }: { interval: number }, reading) => {
        const { buckets = [] } = await facetOf(reading, subject, { kind: 'histogram', interval });
        return {
          buckets: () => buckets.map(({ key, count }) => ({ key: asFloat(key), doc_count: count })),
        };
      },
    },
    range: {
      type: Aggregations,
      args: { ranges: { type: FiltersArgument } },
      resolve: async (subject, { ranges }: { ranges: unknown }, reading) => {
        const { buckets = [] } = await facetOf(reading, subject, {
          kind: 'ranges',
          ranges: rangesIn(ranges),
        });
        return {
          buckets: () =>
            buckets.map(({ from, to, count }) => ({
              key: `${asFloat(from)}-${asFloat(to)}`,
              doc_count: count,
            })),
        };
      },
    },
  },
});

function aggregationField(
  path: string,
  isNumeric: boolean,
): GraphQLFieldConfig<Aggregated, Reading> {
  if (isNumeric) return { type: NumericAggregations, resolve: (of) => ({ of, path }) };
  return {
    type: Aggregations,
    resolve: (of, _, reading) => ({ buckets: () => termsOf(reading, { of, path }) }),
  };
}

function* pathsOf(entity: Entity, prefix = ''): Generator<[string, boolean]> {
  for (const [name, { kind }] of entity.fields)
    if (kind !== 'json') yield [prefix + name, kind === 'integer' || kind === 'number'];
  for (const [name, { to }] of entity.relations()) yield* pathsOf(to, `${prefix}${name}.`);
}

/** One field for each path, with two underscores for a dot. */
export function aggregationsType(name: string, entity: Entity): GraphQLObjectType {
  const fields = [...pathsOf(entity)]
    .map(
      ([path, isNumeric]) =>
        [path.replaceAll('.', '__'), aggregationField(path, isNumeric)] as const,
    )
    .filter(([each]) => isGraphqlName(each));
  return new GraphQLObjectType({ name: `${name}Aggregations`, fields: Object.fromEntries(fields) });
}
