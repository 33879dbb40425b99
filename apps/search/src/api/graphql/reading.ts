import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import { Semaphore } from '#platform';
import type { Filter } from '#filters';
import type { Connection, Entity } from '../../engine/model.js';
import type { GdcViews } from '../gdc/views/index.js';
import type { FilterArguments, Filters } from './arguments.js';
import { fieldsBelow } from './check-query.js';
import { COSTS } from './cost.js';
import type { Cost } from './cost.js';

/** An object of a document, with the entity that it is a row of. */
export interface Node {
  entity: Entity;
  values: Record<string, unknown>;
}

interface Batch {
  wishes: unknown[];
  result: Promise<unknown>;
}

/** What the resolvers of one query share. */
export class Reading {
  private readonly turn = new Semaphore(1);
  private readonly batches = new Map<object, Batch>();
  private readonly weights = new Map<object, number>();
  private readonly started: Promise<unknown>[] = [];

  constructor(
    private readonly connection: Connection,
    readonly views: GdcViews,
    readonly cost: Cost,
    /** Parses an argument, and replaces its sets by their members. */
    readonly filter: (given: unknown, at: string) => Filter | undefined,
  ) {}

  filters(given: FilterArguments): Filters {
    return [this.filter(given.filters, 'filters'), this.filter(given.case_filters, 'case_filters')];
  }

  /** Charges for a list of objects, and for all that the query asks of each. */
  paid<Item>(items: Item[], { fieldNodes, fragments }: GraphQLResolveInfo): Item[] {
    const weigh = (node: FieldNode): number => {
      const weight =
        this.weights.get(node) ??
        fieldsBelow([node], fragments).reduce((sum, each) => sum + weigh(each), 1);
      this.weights.set(node, weight);
      return weight;
    };
    for (const node of fieldNodes)
      this.cost.spend(items.length && items.length * (weigh(node) - 1));
    return items;
  }

  run<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result> {
    this.cost.spend(COSTS.statement);
    const result = this.turn.run(() => work(this.connection));
    this.started.push(result.catch(() => undefined));
    return result;
  }

  /** Gathers the wishes that resolvers make under one key at the same time, and runs the first `work` on all. */
  async together<Wish, Result>(
    key: object,
    wish: Wish,
    work: (connection: Connection, wishes: Wish[]) => Promise<Result>,
  ): Promise<{ result: Result; at: number }> {
    let batch = this.batches.get(key);
    if (!batch) {
      const wishes: Wish[] = [];
      const result = new Promise(setImmediate).then(() => {
        this.batches.delete(key);
        return this.run((connection) => work(connection, wishes));
      });
      this.started.push(result.catch(() => undefined));
      this.batches.set(key, (batch = { wishes, result }));
    }
    const at = batch.wishes.push(wish) - 1;
    return { result: (await batch.result) as Result, at };
  }

  /** A failed field can end the query while others still run, and none may outlive the snapshot. */
  async settled(): Promise<void> {
    for (const each of this.started) await each;
  }
}
