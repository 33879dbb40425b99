import { isGroup } from '#filters';
import type { Condition, Filter, Operator } from '#filters';
import type { Entity, OfRow, Relation } from './model.js';
import { SHORT_LIST, hasLongList } from './operands.js';
import { chain, hasSeveral, refuse, requirePath } from './paths.js';
import type { NamedPath } from './paths.js';
import { boundSql, listedSql, presentSql } from './value-tests.js';

/** A condition, with what is left of its path. */
type Leaf = NamedPath & { op: Operator; condition: Condition };
type Group = { op: 'and' | 'or'; content: Node[] };
type Node = Leaf | Group;

/** The time to plan a statement grows far faster than its joins, and no time limit stops it. */
export const MAX_JOINS = 48;
const MET_BY_NOTHING = new Set<Operator>(['is', '!=', 'exclude', 'excludeifany']);

/** Whether any row at the end of the relation passes, for a caller that joins those rows anyway. */
export type Joined = (relation: Relation, test: OfRow) => string | undefined;

/** One of the things that a filter demands, which means the same without the others. */
export interface Demand {
  /** Equal for equal demands on one entity. */
  name: string;
  joins: number;
  sql(row: string, joined?: Joined): string;
}

/** True for the rows that match, and false or null for the others. */
export function filterSql(entity: Entity, filter: Filter, row: string): string {
  return new Compiler().node(resolve(entity, filter), row);
}

/** A row matches if it meets them all. */
export function demandsOf(entity: Entity, filter: Filter): Demand[] {
  const split = (node: Node): Node[] => {
    if (node.op !== 'and') return [node];
    return partsOf(node).flatMap((part) =>
      Array.isArray(part) ? { op: 'and', content: part } : split(part),
    );
  };
  return split(resolve(entity, filter)).map((node) => {
    const first = new Compiler();
    const name = first.node(node, 'f');
    return {
      name,
      joins: first.joins,
      sql: (row, joined) => new Compiler(row, joined).node(node, row),
    };
  });
}

function resolve(entity: Entity, filter: Filter): Node {
  return isGroup(filter)
    ? { op: filter.op, content: filter.content.map((each) => resolve(entity, each)) }
    : { op: filter.op, condition: filter, ...requirePath(entity, filter.field) };
}

/** A group's members, with those that are tested on one child in an array. */
function partsOf({ op, content }: Group): (Node | Node[])[] {
  const parts: (Node | Node[])[] = [];
  const shared = new Map<string, Node[]>();
  for (const member of content) {
    // In an `or`, sharing a child saves joins, and must not change the meaning.
    const name = op === 'or' && metByNothing(member) ? undefined : relationOf(member);
    if (name === undefined) parts.push(member);
    else shared.set(name, [...(shared.get(name) ?? []), member]);
  }
  for (const members of shared.values()) {
    if (members.length === 1 || members.every((member) => member.op === 'is'))
      parts.push(...members);
    else parts.push(members);
  }
  return parts;
}

class Compiler {
  joins = 0;

  constructor(
    private readonly root?: string,
    private readonly joined?: Joined,
  ) {}

  node(node: Node, row: string): string {
    if (!('content' in node)) return this.alone(node, row);
    const { op } = node;
    const parts = partsOf(node).map((part) =>
      Array.isArray(part) ? this.onOneChild({ op, content: part }, row) : this.node(part, row),
    );
    return parts.length > 0 ? `(${parts.join(` ${op} `)})` : String(op === 'and');
  }

  private onOneChild(group: Node, row: string): string {
    const relation = leavesOf(group)[0]!.relations[0]!;
    const found = this.some([relation], row, (child) => this.node(descend(group), child));
    if (!metByNothing(group)) return found;
    return `(${found} OR ${not(this.some([relation], row, () => 'true'))})`;
  }

  /** By itself, a condition is about all the values that its path leads to. */
  private alone(leaf: Leaf, row: string): string {
    const { relations, field, condition } = leaf;
    const some = (test: OfRow): string => this.some(relations, row, test);
    const present = (): string => some((at) => presentSql(field, at));
    const listed = (among: boolean): string => some((at) => listedSql(field, condition, at, among));
    switch (leaf.op) {
      case '=':
      case 'in':
        return listed(true);
      case '!=':
      case 'exclude':
        if (!hasSeveral(leaf)) return not(listed(true));
        return `(${some((at) => `${presentSql(field, at)} AND ${listedSql(field, condition, at, false)}`)} OR ${not(present())})`;
      case 'excludeifany':
        return not(listed(true));
      case 'is':
        return not(present());
      case 'not':
        return present();
      case '<':
      case '<=':
      case '>':
      case '>=':
        return some((at) => boundSql(field, condition, at));
    }
  }

  private some([relation, ...rest]: Relation[], row: string, test: OfRow): string {
    if (!relation) {
      const sql = test(row);
      if (hasLongList(sql)) this.join();
      return sql;
    }
    this.join();
    const below: OfRow = (child) => this.some(rest, child, test);
    const known = row === this.root ? this.joined?.(relation, below) : undefined;
    if (known) return known;
    const { from, link, leaf } = chain([relation], row);
    return `(${relation.near(row)}) IN (SELECT ${link} FROM ${from} WHERE ${below(leaf)})`;
  }

  private join(): void {
    if (++this.joins <= MAX_JOINS) return;
    const message = `A filter can have at most ${MAX_JOINS} steps to related records and lists of over ${SHORT_LIST} values, taken together. Merge conditions on one field with "in".`;
    refuse('invalid_filter', 'filters', message);
  }
}

function not(sql: string): string {
  return `(NOT coalesce(${sql}, false))`;
}

/** The relation on whose child this can be tested, together with its neighbours. */
function relationOf(node: Node): string | undefined {
  if (!('content' in node))
    return node.relations.length > 0 && node.op !== 'excludeifany' ? node.names[0] : undefined;
  const names = new Set(node.op === 'or' ? node.content.map(relationOf) : []);
  return names.size === 1 ? [...names][0] : undefined;
}

function metByNothing(node: Node): boolean {
  if (!('content' in node)) return MET_BY_NOTHING.has(node.op);
  return node.op === 'and' ? node.content.every(metByNothing) : node.content.some(metByNothing);
}

function leavesOf(node: Node): Leaf[] {
  return 'content' in node ? node.content.flatMap(leavesOf) : [node];
}

function descend(node: Node): Node {
  if ('content' in node) return { op: node.op, content: node.content.map(descend) };
  return { ...node, relations: node.relations.slice(1), names: node.names.slice(1) };
}
