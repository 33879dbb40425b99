import type { GraphQLFieldConfig, GraphQLNamedType } from 'graphql';
import type { Reading } from '../read/reading.js';

/** Those that were given, and are not null. */
export type Arguments = Record<string, unknown>;

/** Gives a field's value for all the objects at one place in the reply, in their order. */
export type Loader<Source> = (sources: Source[], reading: Reading) => Promise<unknown[]>;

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
