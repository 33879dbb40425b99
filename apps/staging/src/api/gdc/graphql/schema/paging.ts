import { GraphQLInt, GraphQLString } from 'graphql';
import { badQuery } from '../limits.js';
import type { Arguments } from '../query/batch-field.js';
import type { Ordering, Page } from '../read/selection.js';

const DEFAULT_FIRST = 10;

export const PAGE_ARGUMENTS = {
  first: { type: GraphQLInt, description: `${DEFAULT_FIRST} unless given. 0 is all.` },
  offset: { type: GraphQLInt },
};

export const ORDER_ARGUMENTS = {
  order_by_asc: { type: GraphQLString },
  order_by_desc: { type: GraphQLString },
};

export function readPage(args: Arguments): Page {
  const { first = DEFAULT_FIRST, offset = 0 } = args as Partial<Page>;
  if (first < 0 || offset < 0) throw badQuery('A page cannot have a negative size or offset.');
  return { first: first || Infinity, offset };
}

/** `resolve` refuses a name that nothing can be ordered by. */
export function readOrder(args: Arguments, resolve: (name: string) => string): Ordering[] {
  return (['ASC', 'DESC'] as const).flatMap((direction) => {
    const name = args[`order_by_${direction.toLowerCase()}`];
    return typeof name === 'string' ? [{ name: resolve(name), direction }] : [];
  });
}

/** The items of a list argument. A null among them matches nothing. */
export function listOf<Item = string>(value: unknown): Item[] {
  return [value].flat().filter((item) => item !== null && item !== undefined) as Item[];
}
