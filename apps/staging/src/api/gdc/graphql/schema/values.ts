import { GraphQLBoolean, GraphQLFloat, GraphQLList, GraphQLString } from 'graphql';
import type { GraphQLScalarType } from 'graphql';
import { badQuery } from '../limits.js';
import { clashMessage } from './catalogue.js';
import type { PropertyMember, ValueKind } from './catalogue.js';

export const TEXTS = new GraphQLList(GraphQLString);

export const FIELD_TYPES = {
  String: GraphQLString,
  Float: GraphQLFloat,
  Boolean: GraphQLBoolean,
  '[String]': TEXTS,
};

/** An argument takes a list of values, or one. */
export const FILTER_TYPES: Record<ValueKind, GraphQLList<GraphQLScalarType>> = {
  String: TEXTS,
  Float: new GraphQLList(GraphQLFloat),
  Boolean: new GraphQLList(GraphQLBoolean),
  '[String]': TEXTS,
};

export function asText(value: unknown): string | null {
  if (value === undefined || value === null) return null;
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** A stored value as its field's type has it. */
export function present(value: unknown, { name, kind }: PropertyMember): unknown {
  if (value === undefined || value === null) return null;
  if (kind === 'String') return asText(value);
  if (kind === '[String]') return [value].flat().map(asText);
  if (typeof value === (kind === 'Float' ? 'number' : 'boolean')) return value;
  // One project decided the field's type, and the query went on to a record of another.
  throw badQuery(clashMessage(name));
}
