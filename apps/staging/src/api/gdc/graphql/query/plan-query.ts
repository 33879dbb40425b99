import { isDeepStrictEqual } from 'node:util';
import {
  GraphQLBoolean,
  GraphQLNonNull,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
  coerceInputValue,
  getNamedType,
  isCompositeType,
  isInterfaceType,
  isIntrospectionType,
  valueFromASTUntyped,
} from 'graphql';
import type {
  ArgumentNode,
  FieldNode,
  GraphQLField,
  GraphQLInputType,
  GraphQLInterfaceType,
  GraphQLObjectType,
  GraphQLResolveInfo,
  GraphQLSchema,
  SelectionNode,
} from 'graphql';
import { badQuery, costMeter } from '../limits.js';
import type { Limits, Meter } from '../limits.js';
import { lazily } from './batch-field.js';
import type { Arguments, Loader } from './batch-field.js';
import { COSTS, tooDeep, weighValue } from './costs.js';
import { readAt } from './query-errors.js';
import type { QueryRequest } from './read-request.js';
import { validateQuery } from './validate-query.js';

/** One key of the reply's objects. */
export interface Step {
  key: string;
  load: Loader<unknown>;
  /** Absent for a scalar, or a list of them. */
  inner?: Plan;
}

/** Gives the steps for an object. Only under an interface do they differ between objects. */
export interface Plan {
  stepsFor: (source: unknown) => Step[];
}

type Holder = GraphQLObjectType | GraphQLInterfaceType;
type FieldsByKey = Map<string, [FieldNode, ...FieldNode[]]>;

const CONDITION = new GraphQLNonNull(GraphQLBoolean);
const META_FIELDS = [SchemaMetaFieldDef, TypeMetaFieldDef, TypeNameMetaFieldDef];

/** Finds all that is wrong with a query, or too much in it, before any record is read. */
export function planQuery(schema: GraphQLSchema, request: QueryRequest, limits: Limits): Plan {
  const planner = new Planner(schema, request, validateQuery(schema, request), limits);
  return planner.plan(schema.getQueryType()!, request.operation.selectionSet.selections, 1);
}

class Planner {
  private readonly cost: Meter;

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly request: QueryRequest,
    private readonly variables: Record<string, unknown>,
    private readonly limits: Limits,
  ) {
    this.cost = costMeter(limits);
  }

  plan(type: Holder, selections: readonly SelectionNode[], depth: number): Plan {
    if (depth > this.limits.graphqlMaxDepth) throw tooDeep(this.limits);
    const { fields, passedOver } = this.collect(type, selections);
    const steps = [...fields].map(([key, nodes]) => this.step(type, key, nodes, depth));
    if (!isInterfaceType(type) || passedOver.size === 0) return { stepsFor: () => steps };

    const ofTypes = new Map<string, Plan>();
    for (const named of passedOver) ofTypes.set(named.name, this.plan(named, selections, depth));
    return {
      stepsFor: (source) => ofTypes.get(typeNameOf(type, source))?.stepsFor(source) ?? steps,
    };
  }

  /** Spreads the fragments that apply to the type, and lists the types of those that do not. */
  private collect(
    type: Holder,
    selections: readonly SelectionNode[],
  ): { fields: FieldsByKey; passedOver: Set<Holder> } {
    const fields: FieldsByKey = new Map();
    const passedOver = new Set<Holder>();
    const spread = new Set<object>();
    const waiting = selections.toReversed();
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      this.cost.spend(node.kind === Kind.FIELD ? COSTS.field : COSTS.fragment);
      if (!this.isIncluded(node)) continue;
      if (node.kind === Kind.FIELD) {
        const key = (node.alias ?? node.name).value;
        if (!fields.get(key)?.push(node)) fields.set(key, [node]);
        continue;
      }
      const fragment =
        node.kind === Kind.FRAGMENT_SPREAD ? this.request.fragments.get(node.name.value)! : node;
      if (spread.has(fragment)) continue;
      spread.add(fragment);
      const on = this.schema.getType(fragment.typeCondition?.name.value ?? type.name) as Holder;
      if (on !== type && !type.getInterfaces().some((each) => each === on)) passedOver.add(on);
      else for (const inner of fragment.selectionSet.selections.toReversed()) waiting.push(inner);
    }
    return { fields, passedOver };
  }

  private step(holder: Holder, key: string, nodes: FieldNode[], depth: number): Step {
    const node = nodes[0]!;
    const name = node.name.value;
    const field = fieldOf(holder, name);
    const argumentsOf = ({ arguments: given = [] }: FieldNode): Arguments =>
      Object.fromEntries(
        given
          .map((each) => {
            const { type } = field.args.find((known) => known.name === each.name.value)!;
            return [each.name.value, this.valueOf(each, type)] as const;
          })
          .filter(([, value]) => value !== null && value !== undefined),
      );
    const args = argumentsOf(node);
    const differs = (other: FieldNode): boolean =>
      other.name.value !== name || !isDeepStrictEqual(argumentsOf(other), args);
    const conflict = nodes.slice(1).find(differs);
    const { prepare } = field.extensions;
    if (prepare) this.cost.spend(COSTS.statement);

    const load = readAt(conflict ?? node, (): Loader<unknown> => {
      if (conflict) throw badQuery(`"${key}" stands for two different fields. Give one an alias.`);
      if (key === '__proto__') throw badQuery('The alias "__proto__" is reserved.');
      if (prepare) return prepare(args);
      if (name === '__typename') return (all) => all.map((each) => typeNameOf(holder, each));
      const info = { schema: this.schema } as GraphQLResolveInfo;
      const resolve = field.resolve ?? ((source: Arguments): unknown => source[name]);
      return (all) => lazily(all, (each) => resolve(each as Arguments, args, undefined, info));
    });
    const type = getNamedType(field.type);
    if (!isCompositeType(type)) return { key, load };
    // Tools unwrap a type's lists and non-nulls by nesting ofType many times.
    const unwraps = name === 'ofType' && isIntrospectionType(holder);
    const selections = nodes.flatMap((each) => each.selectionSet!.selections);
    return { key, load, inner: this.plan(type as Holder, selections, depth + (unwraps ? 0 : 1)) };
  }

  private isIncluded({ directives = [] }: SelectionNode): boolean {
    return directives.every(
      ({ name, arguments: [condition] = [] }) =>
        this.valueOf(condition!, CONDITION) === (name.value === 'include'),
    );
  }

  private valueOf(argument: ArgumentNode, type: GraphQLInputType): unknown {
    const value = valueFromASTUntyped(argument.value, this.variables);
    return readAt(argument, () => {
      weighValue(value, this.cost);
      return coerceInputValue(value, type);
    });
  }
}

function fieldOf(holder: Holder, name: string): GraphQLField<unknown, unknown> {
  return META_FIELDS.find((each) => each.name === name) ?? holder.getFields()[name]!;
}

function typeNameOf(holder: Holder, source: unknown): string {
  return isInterfaceType(holder)
    ? (holder.resolveType as (source: unknown) => string)(source)
    : holder.name;
}
