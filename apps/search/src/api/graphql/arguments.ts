import {
  GraphQLEnumType,
  GraphQLInputObjectType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLScalarType,
  GraphQLString,
} from 'graphql';
import type { GraphQLFieldConfig, GraphQLObjectType } from 'graphql';
import { invalidInput } from '#contracts';
import type { Filter } from '#filters';
import type { Sort } from '../../engine/query.js';

const MOST_SORTS = 10;

export const FiltersArgument = new GraphQLScalarType({
  name: 'FiltersArgument',
  description: 'A filter: an object, or its JSON as text.',
});

export function enumOf(name: string, values: string[]): GraphQLEnumType {
  return new GraphQLEnumType({
    name,
    values: Object.fromEntries(values.map((each) => [each, {}])),
  });
}

const SortInput = new GraphQLInputObjectType({
  name: 'Sort',
  fields: {
    field: { type: new GraphQLNonNull(GraphQLString) },
    order: { type: enumOf('Order', ['asc', 'desc']) },
    mode: { type: enumOf('Mode', ['avg', 'max', 'min', 'sum']) },
    missing: { type: enumOf('Missing', ['first', 'last']) },
  },
});

export const FILTERS = {
  filters: { type: FiltersArgument },
  case_filters: { type: FiltersArgument },
};
export const RANKING = {
  sort: { type: new GraphQLList(SortInput) },
  score: { type: GraphQLString },
};

export interface FilterArguments {
  filters?: unknown;
  case_filters?: unknown;
}

export type Filters = [filters: Filter | undefined, caseFilters: Filter | undefined];

export interface Ranking {
  sort?: ({ [Key in keyof Sort]?: Sort[Key] | null } | null)[] | null;
  score?: string | null;
}

export function badArgument(at: string, message: string): Error {
  return invalidInput('invalid_query', [{ at, message }]);
}

export function sortsOf({ sort }: Ranking): Sort[] {
  if (sort && sort.length > MOST_SORTS)
    throw badArgument('sort', `Give at most ${MOST_SORTS} fields.`);
  return (sort ?? []).flatMap((each) =>
    each
      ? {
          field: each.field!,
          order: each.order ?? 'asc',
          mode: each.mode ?? undefined,
          missing: each.missing ?? undefined,
        }
      : [],
  );
}

export function natural(at: string, value: number | null | undefined, usual: number): number {
  if (value && value < 0) throw badArgument(at, 'It must not be negative.');
  return value ?? usual;
}

/** A field that only groups others. */
export function branch(type: GraphQLObjectType): GraphQLFieldConfig<unknown, unknown> {
  return { type, resolve: () => ({}) };
}
