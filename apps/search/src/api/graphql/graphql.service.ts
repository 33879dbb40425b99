import { Injectable } from '@nestjs/common';
import { GraphQLError, OperationTypeNode, execute } from 'graphql';
import type { ExecutionResult, GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import { Refusal, notFound } from '#contracts';
import type { Dictionary } from '#dictionary';
import { mapConditions, parseFilter } from '#filters';
import type { Filter } from '#filters';
import { Semaphore } from '#platform';
import type { Actor } from '#platform';
import { GeneTable } from '../../genes/gene-table.js';
import { SearchSettings } from '../../search-settings.js';
import { referencesOf, withMembers } from '../../sets/references.js';
import { SetResolver } from '../../sets/set-resolver.js';
import { SearchIndex } from '../../store/search-index.js';
import type { Snapshot } from '../../store/snapshot.js';
import { gdcViews } from '../gdc/views/index.js';
import type { GdcViews } from '../gdc/views/index.js';
import { checkQuery } from './check-query.js';
import { COSTS, Cost } from './cost.js';
import { namedSets } from './named-sets.js';
import type { Query } from './read-query.js';
import { Reading } from './reading.js';
import { MUTATION_SCHEMA, buildSchema } from './schema.js';
import { SetChanges } from './set-changes.js';
import type { Mutate } from './set-mutations.js';

const MOST_ERRORS = 20;

/** A caller's mistake stays with its field. Any other failure ends the request. */
function checked({ data, errors }: ExecutionResult): ExecutionResult {
  for (const { originalError: cause } of errors ?? []) {
    const isCallers =
      cause instanceof Refusal && ['invalid', 'not_found', 'conflict'].includes(cause.kind);
    if (cause && !isCallers && !(cause instanceof GraphQLError)) throw cause;
  }
  return { data, errors: errors?.slice(0, MOST_ERRORS) };
}

@Injectable()
export class GraphqlService {
  private readonly schemas = new LRUCache<string, GraphQLSchema>({ max: 4 });
  private readonly dictionaryNumbers = new WeakMap<Dictionary, number>();
  private lastNumber = 0;

  constructor(
    private readonly index: SearchIndex,
    private readonly genes: GeneTable,
    private readonly resolver: SetResolver,
    private readonly changes: SetChanges,
    private readonly settings: SearchSettings,
  ) {}

  /** Without `data`, the query was not run. */
  async answer(
    actor: Actor | undefined,
    query: Query,
    signal: AbortSignal,
  ): Promise<ExecutionResult> {
    const cost = new Cost(this.settings.viewerMaxCost);
    const { operation } = query.operation;
    if (operation === OperationTypeNode.SUBSCRIPTION)
      throw new GraphQLError('There are no subscriptions.');
    if (operation === OperationTypeNode.MUTATION)
      return this.run(MUTATION_SCHEMA, query, cost, this.mutator(actor, cost));

    const members = await this.resolver.membersOf(actor, namedSets(query));
    const genes = await this.genes.rows();
    return this.index.read(actor, { signal }, async (snapshot) => {
      const views = gdcViews(snapshot, genes);
      const reading = new Reading(snapshot, views, cost, (given, at) =>
        this.filterOf(given, at, members, cost),
      );
      try {
        return await this.run(this.schemaOf(snapshot, views), query, cost, reading);
      } finally {
        await reading.settled();
      }
    });
  }

  private async run(
    schema: GraphQLSchema,
    query: Query,
    cost: Cost,
    contextValue: Reading | Mutate,
  ): Promise<ExecutionResult> {
    const errors = checkQuery(schema, query, this.settings.graphqlMaxDepth, cost);
    if (errors.length > 0) return { errors };
    const { document, operation, variables: variableValues } = query;
    return checked(
      await execute({
        schema,
        document,
        variableValues,
        contextValue,
        operationName: operation.name?.value,
      }),
    );
  }

  private filterOf(
    given: unknown,
    at: string,
    members: Map<string, string[]>,
    cost: Cost,
  ): Filter | undefined {
    const parsed = parseFilter(given, this.settings.filterLimits, at);
    const unknown = referencesOf(parsed).find((id) => !members.has(id));
    if (unknown !== undefined)
      throw notFound(`set or cohort ${JSON.stringify(unknown.slice(0, 100))}`);
    const filter = withMembers(parsed, members, this.settings.maxFilterValues);
    mapConditions(filter, ({ values }) => void cost.spend(values.length * COSTS.filterValue));
    return filter;
  }

  private mutator(actor: Actor | undefined, cost: Cost): Mutate {
    if (!actor)
      throw new Refusal(
        'unauthenticated',
        'unauthenticated',
        'A set belongs to a client, so this needs a token.',
      );
    // One key cannot stand for several writes.
    const writer = { ...actor, idempotency: undefined };
    const inTurn = new Semaphore(1);
    return (verb, type, input) => {
      cost.spend(COSTS.mutation);
      return inTurn.run(() => this.changes.apply(writer, verb, type, input));
    };
  }

  /** Dictionaries never change, so callers who read the same ones share a schema. */
  private schemaOf({ catalogues }: Snapshot, views: GdcViews): GraphQLSchema {
    const dictionaries = catalogues
      .get('graph')
      ?.projects.flatMap(({ dictionary }) => dictionary ?? []);
    const numbers = [...new Set(dictionaries)].map((each) => {
      if (!this.dictionaryNumbers.has(each)) this.dictionaryNumbers.set(each, ++this.lastNumber);
      return this.dictionaryNumbers.get(each);
    });
    const key = numbers.join();
    const schema = this.schemas.get(key) ?? buildSchema(views);
    this.schemas.set(key, schema);
    return schema;
  }
}
