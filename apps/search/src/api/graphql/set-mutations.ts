import { GraphQLInputObjectType, GraphQLInt, GraphQLObjectType, GraphQLString } from 'graphql';
import type { GraphQLFieldConfig, GraphQLInputFieldConfigMap } from 'graphql';
import { FILTERS, RANKING, branch, enumOf } from './arguments.js';
import type { FilterArguments, Ranking } from './arguments.js';

export type SetVerb = 'create' | 'append' | 'remove_from';

export interface SetInput extends FilterArguments, Ranking {
  size?: number | null;
  set_id?: string | null;
  set_type?: 'instant' | 'ephemeral' | 'mutable' | 'frozen' | null;
}

export interface SetResult {
  set_id: string;
  size: number | null;
}

/** The context of a mutation. */
export type Mutate = (verb: SetVerb, type: string, input: SetInput) => Promise<SetResult>;

const SetType = new GraphQLObjectType({
  name: 'Set',
  fields: { set_id: { type: GraphQLString }, size: { type: GraphQLInt } },
});

function verbField(
  verb: SetVerb,
  name: string,
  more: GraphQLInputFieldConfigMap = {},
): GraphQLFieldConfig<unknown, unknown> {
  const input = new GraphQLInputObjectType({
    name: `${name}SetInput`,
    fields: {
      ...FILTERS,
      ...RANKING,
      size: { type: GraphQLInt },
      set_id: { type: GraphQLString },
      ...more,
    },
  });
  const fieldOf = (type: string): GraphQLFieldConfig<unknown, Mutate> => ({
    type: SetType,
    args: { input: { type: input } },
    resolve: (_, given: { input?: SetInput | null }, mutate) =>
      mutate(verb, type, given.input ?? {}),
  });
  const group = (suffix: string, types: string[]): GraphQLFieldConfig<unknown, unknown> =>
    branch(
      new GraphQLObjectType({
        name: name + suffix,
        fields: Object.fromEntries(types.map((type) => [type, fieldOf(type)])),
      }),
    );
  const fields = {
    explore: group('ExploreSet', ['case', 'gene', 'ssm']),
    repository: group('RepositorySet', ['case', 'file']),
  };
  return branch(new GraphQLObjectType({ name: `${name}Set`, fields }));
}

const Sets = new GraphQLObjectType({
  name: 'Sets',
  fields: {
    create: verbField('create', 'Create', {
      set_type: { type: enumOf('SetType', ['instant', 'ephemeral', 'mutable', 'frozen']) },
      intent: { type: enumOf('SetIntent', ['user', 'portal']), description: 'It has no effect.' },
    }),
    append: verbField('append', 'Append'),
    remove_from: verbField('remove_from', 'RemoveFrom'),
  },
});

export const Mutation = new GraphQLObjectType({ name: 'Mutation', fields: { sets: branch(Sets) } });
