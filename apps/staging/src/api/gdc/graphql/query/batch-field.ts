import type { GraphQLFieldConfig, GraphQLNamedType } from 'graphql';
import type { Reading } from '../read/reading.js';

/** Those that were given, and are not null. */
export type Arguments = Record<string, unknown>;

type Values = Iterable<unknown>;

/** Gives a field's value for all the objects at one place in the reply, in their order. */
export type Loader<Source> = (sources: Source[], reading: Reading) => Values | Promise<Values>;

export type Field<Source> = GraphQLFieldConfig<Source, unknown>;

declare module 'graphql' {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  interface GraphQLFieldExtensions<_TSource, _TContext, _TArgs> {
    /** In place of `resolve`. It refuses bad arguments before anything is read. */
    prepare?: (args: Arguments) => Loader<_TSource>;
    /** The type whose properties are among the arguments. */
    filters?: GraphQLNamedType;
  }
}

/** Makes each value only when the budget has been charged for the one before it. */
export function* lazily<Source>(sources: Source[], read: (source: Source) => unknown): Values {
  for (const source of sources) yield read(source);
}
