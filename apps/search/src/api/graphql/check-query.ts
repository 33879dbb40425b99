import {
  GraphQLError,
  Kind,
  MaxIntrospectionDepthRule,
  OverlappingFieldsCanBeMergedRule,
  print,
  specifiedRules,
  validate,
} from 'graphql';
import type { FieldNode, FragmentDefinitionNode, GraphQLSchema, SelectionNode } from 'graphql';
import { COSTS } from './cost.js';
import type { Cost } from './cost.js';
import type { Query } from './read-query.js';

export type Fragments = Record<string, FragmentDefinitionNode>;

// These two can take far longer than the query is long, so `weigh` stands in for them.
const SLOW_RULES = [OverlappingFieldsCanBeMergedRule, MaxIntrospectionDepthRule];
const RULES = specifiedRules.filter((rule) => !SLOW_RULES.includes(rule));
/** They wrap a value, and lead to no other. */
const WRAPPERS = ['edges', 'node', 'ofType'];
const MOST_WRAPPERS = 20;
const INTROSPECTION_LISTS = ['fields', 'interfaces', 'possibleTypes', 'inputFields'];

/** The fields directly below these, with fragments opened. The fragments must have no cycle. */
export function fieldsBelow(
  parents: readonly { selectionSet?: { selections: readonly SelectionNode[] } }[],
  fragments: Fragments,
  onEach?: () => void,
): FieldNode[] {
  const fields: FieldNode[] = [];
  const open = new Set(parents);
  for (const { selectionSet } of open)
    for (const each of selectionSet?.selections ?? []) {
      onEach?.();
      if (each.kind === Kind.FIELD) fields.push(each);
      else open.add(each.kind === Kind.INLINE_FRAGMENT ? each : fragments[each.name.value]!);
    }
  return fields;
}

const calls = new WeakMap<FieldNode, string>();

function callOf(field: FieldNode): string {
  if (!calls.has(field))
    calls.set(field, `${field.name.value}(${(field.arguments ?? []).map(print).sort().join()})`);
  return calls.get(field)!;
}

/** Fields with one key in the reply. As the schema has only object types, they must be the same call. */
function merged(fields: FieldNode[]): FieldNode[][] {
  const groups = new Map<string, FieldNode[]>();
  for (const field of fields) {
    const key = (field.alias ?? field.name).value;
    const group = groups.get(key) ?? [];
    if (group[0] && callOf(group[0]) !== callOf(field))
      throw new GraphQLError(`Two different fields are named "${key}". Give one an alias.`, {
        nodes: [group[0], field],
      });
    groups.set(key, group);
    group.push(field);
  }
  return [...groups.values()];
}

interface Level {
  depth: number;
  wrappers: number;
  /** Within introspection: how many lists of fields or types lie above. */
  lists?: number;
}

function weigh({ document, operation }: Query, maxDepth: number, cost: Cost): void {
  const fragments: Fragments = Object.fromEntries(
    document.definitions
      .filter((each) => each.kind === Kind.FRAGMENT_DEFINITION)
      .map((each) => [each.name.value, each]),
  );
  const walk = (parents: Parameters<typeof fieldsBelow>[0], above: Level): void => {
    for (const group of merged(fieldsBelow(parents, fragments, () => cost.spend(COSTS.field)))) {
      const field = group[0]!;
      const name = field.name.value;
      const level = WRAPPERS.includes(name)
        ? { ...above, wrappers: above.wrappers + 1 }
        : { ...above, depth: above.depth + 1, wrappers: 0 };
      const refuse = (message: string): Error => new GraphQLError(message, { nodes: field });
      if (level.depth > maxDepth || level.wrappers > MOST_WRAPPERS)
        throw refuse(`The query is nested deeper than the limit of ${maxDepth} levels.`);
      if (name === '__schema' || name === '__type') {
        cost.spend(COSTS[name]);
        level.lists = 0;
      } else if (level.lists !== undefined) {
        if (INTROSPECTION_LISTS.includes(name)) level.lists++;
        if (field.alias || level.lists > 2)
          throw refuse('Introspection takes no aliases, and lists fields at most two levels deep.');
      }
      walk(group, level);
    }
  };
  walk([operation], { depth: 0, wrappers: 0 });
}

/** What is wrong with a query. It throws for one that is over a limit. */
export function checkQuery(
  schema: GraphQLSchema,
  query: Query,
  maxDepth: number,
  cost: Cost,
): readonly GraphQLError[] {
  const errors = validate(schema, query.document, RULES, { maxErrors: 20 });
  if (errors.length === 0) weigh(query, maxDepth, cost);
  return errors;
}
