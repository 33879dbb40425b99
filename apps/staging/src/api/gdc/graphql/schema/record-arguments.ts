import {
  GraphQLError,
  GraphQLInputObjectType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLScalarType,
  GraphQLString,
  coerceInputValue,
} from 'graphql';
import type { GraphQLFieldConfigArgumentMap, GraphQLInputType } from 'graphql';
import { parseIsoDate } from '#formats';
import { badQuery } from '../limits.js';
import type { Arguments } from '../query/batch-field.js';
import type { Condition, Match, Path, Selection } from '../read/selection.js';
import { membersOf, requireMember, requireType } from './catalogue.js';
import type { Catalogue, Shape } from './catalogue.js';
import { Names } from './names.js';
import { ORDER_ARGUMENTS, PAGE_ARGUMENTS, listOf, readOrder, readPage } from './paging.js';
import { FILTER_TYPES, TEXTS } from './values.js';

/** An argument that narrows the records down. */
export interface Filter {
  type: GraphQLInputType;
  read: (value: unknown) => Condition[];
}

export type Filters = Record<string, Filter>;

/** The arguments that every list of one shape takes, and what they mean. */
export interface RecordArguments {
  config: GraphQLFieldConfigArgumentMap;
  read: (args: Arguments) => Omit<Selection, 'types'>;
}

const PROPERTY_VALUE = new GraphQLScalarType({
  name: 'PropertyValue',
  description: 'A value of the property, or a list of them, as the named type has it.',
});

const not = (of: Condition): Condition => ({ is: 'not', of });

export function recordArguments(
  shape: Shape,
  typeNames: Names,
  more: Filters = {},
  reserved: string[] = [],
): RecordArguments {
  const filters = new Map(Object.entries({ ...commonFilters(shape, typeNames), ...more }));
  const paging = { ...PAGE_ARGUMENTS, ...ORDER_ARGUMENTS };
  const properties = new Map(membersOf(shape, 'property'));
  const names = new Names([...filters.keys(), ...Object.keys(paging), ...reserved]);
  for (const [field, argument] of names.claimAll([...properties.keys()])) {
    const type = FILTER_TYPES[properties.get(field)!.kind];
    filters.set(argument, { type, read: (value) => [matchOf(shape, field, value)] });
  }
  return {
    config: {
      ...paging,
      ...Object.fromEntries([...filters].map(([n, { type }]) => [n, { type }])),
    },
    read: (args) => ({
      ...readPage(args),
      order: readOrder(args, (name) => requireMember(shape, 'property', name).name),
      conditions: Object.keys(args).flatMap((name) => filters.get(name)?.read(args[name]) ?? []),
    }),
  };
}

/** One input for all types, as clients that declare it in their variables expect. */
export function pathInput(catalogue: Catalogue): GraphQLInputType {
  const names = [...catalogue.values()].flatMap((type) => [
    ...membersOf(type, 'property').map(([name]) => name),
    ...type.clashes,
  ]);
  const fields = {
    ...Object.fromEntries(names.map((name) => [name, { type: PROPERTY_VALUE }])),
    type: { type: new GraphQLNonNull(GraphQLString) },
  };
  return new GraphQLList(new GraphQLInputObjectType({ name: 'WithPathToInput', fields }));
}

export function graphFilters(shape: Shape, catalogue: Catalogue, paths: GraphQLInputType): Filters {
  const linksOf = (value: unknown): Condition[] =>
    [...new Set(listOf(value))].map((name) => ({
      is: 'link',
      link: requireMember(shape, 'link', name),
    }));
  const pathsOf = (value: unknown): Path[] =>
    listOf<Arguments>(value).map(({ type, ...properties }) => {
      const target = requireType(catalogue, type as string);
      return { is: 'path', type: target.name, matches: matchesOf(target, properties) };
    });
  const notAll = (of: Condition[]): Condition[] => (of.length > 0 ? [not({ is: 'all', of })] : []);
  return {
    with_links: { type: TEXTS, read: linksOf },
    with_links_any: { type: TEXTS, read: (value) => [{ is: 'any', of: linksOf(value) }] },
    without_links: { type: TEXTS, read: (value) => linksOf(value).map(not) },
    with_path_to: { type: paths, read: pathsOf },
    with_path_to_any: { type: paths, read: (value) => [{ is: 'any', of: pathsOf(value) }] },
    without_path_to: { type: paths, read: (value) => notAll(pathsOf(value)) },
  };
}

function commonFilters(shape: Shape, typeNames: Names): Filters {
  const excluded = new GraphQLInputObjectType({
    name: typeNames.claim(`NotPropertiesInput_${shape.graphqlName}`),
    extensions: { clashes: shape.clashes },
    fields: Object.fromEntries(
      membersOf(shape, 'property').map(([name, { kind }]) => [name, { type: FILTER_TYPES[kind] }]),
    ),
  });
  return {
    ids: { type: TEXTS, read: (value) => [matchOf(shape, 'id', value)] },
    not: {
      type: new GraphQLList(excluded),
      read: (value) => listOf<Arguments>(value).flatMap((each) => matchesOf(shape, each).map(not)),
    },
    quick_search: { type: GraphQLString, read: (text) => [{ is: 'search', text: text as string }] },
    created_after: timeFilter('created_datetime', '>'),
    created_before: timeFilter('created_datetime', '<'),
    updated_after: timeFilter('updated_datetime', '>'),
    updated_before: timeFilter('updated_datetime', '<'),
  };
}

function timeFilter(property: string, operator: '<' | '>'): Filter {
  const read = (text: unknown): Condition[] => {
    const date = parseIsoDate((text as string).trim());
    if (date) return [{ is: 'time', property, operator, time: new Date(date.instant).toJSON() }];
    throw badQuery(
      `${JSON.stringify(text)} is not a date or time, such as 2026-01-31 or 2026-01-31T08:00:00Z.`,
    );
  };
  return { type: GraphQLString, read };
}

function matchesOf(shape: Shape, properties: Arguments): Match[] {
  return Object.entries(properties)
    .filter(([, value]) => value !== null)
    .map(([name, value]) => {
      const type = FILTER_TYPES[requireMember(shape, 'property', name).kind];
      const fitted = coerceInputValue(value, type, (_path, _value, error) => {
        throw new GraphQLError(`${shape.graphqlName}.${name}: ${error.message}`);
      });
      return matchOf(shape, name, fitted);
    });
}

function matchOf(shape: Shape, field: string, value: unknown): Match {
  return { is: 'match', property: requireMember(shape, 'property', field), values: listOf(value) };
}
