import {
  GraphQLBoolean,
  GraphQLFloat,
  GraphQLID,
  GraphQLInt,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLString,
} from 'graphql';
import type { GraphQLFieldConfig, GraphQLFieldConfigMap } from 'graphql';
import type { Entity, Field, Kind, Relation } from '../../engine/model.js';
import { FILTERS, RANKING } from './arguments.js';
import { cursorAt } from './cursors.js';
import { SUMMARY, nestedHits } from './hits.js';
import type { HitsArguments, Page } from './hits.js';
import { SCORE } from './ranking.js';
import type { Node, Reading } from './reading.js';

// The types outlive the snapshot that they were built from, so no resolver may hold an entity.

type NodeField = GraphQLFieldConfig<Node, Reading>;

// GraphQL's Int has 32 bits, which a file's size outgrows.
const SCALARS: Partial<Record<Kind, GraphQLScalarType>> = {
  integer: GraphQLFloat,
  number: GraphQLFloat,
  boolean: GraphQLBoolean,
  json: new GraphQLScalarType({ name: 'JSON' }),
};

export const PAGING = {
  first: { type: GraphQLInt, defaultValue: 10 },
  offset: { type: GraphQLInt, defaultValue: 0 },
  after: { type: GraphQLString },
};

/** Null for an empty page. */
async function cursorOf(page: Page, end: 'first' | 'last'): Promise<string | null> {
  const length = Math.min(page.first, (await page.total()) - page.offset);
  return length > 0 ? cursorAt(page.offset + (end === 'last' ? length - 1 : 0)) : null;
}

const PageInfo = new GraphQLObjectType<Page>({
  name: 'PageInfo',
  fields: {
    hasNextPage: {
      type: GraphQLBoolean,
      resolve: async (page) => page.offset + page.first < (await page.total()),
    },
    hasPreviousPage: { type: GraphQLBoolean, resolve: ({ offset }) => offset > 0 },
    startCursor: { type: GraphQLString, resolve: (page) => cursorOf(page, 'first') },
    endCursor: { type: GraphQLString, resolve: (page) => cursorOf(page, 'last') },
  },
});

export function isGraphqlName(name: string): boolean {
  return /^(?!__)[a-z_]\w*$/i.test(name);
}

function valueIn({ values }: Node, name: string): unknown {
  return Object.hasOwn(values, name) ? values[name] : undefined;
}

function leaf(name: string, { kind, many, property }: Field): NodeField {
  const type = name === 'id' ? GraphQLID : (SCALARS[kind] ?? GraphQLString);
  return {
    type: many ? new GraphQLList(type) : type,
    description: property?.description,
    resolve: leafResolver(name),
  };
}

function leafResolver(name: string): NodeField['resolve'] {
  const plain = (value: unknown): unknown => (typeof value === 'bigint' ? Number(value) : value);
  return (node) => {
    const value = valueIn(node, name);
    return Array.isArray(value) ? value.map(plain) : plain(value);
  };
}

function related(node: Node, name: string): { entity: Entity; children: Node[] } {
  const entity = node.entity.relations().get(name)!.to;
  const rows = [valueIn(node, name) ?? []].flat() as Node['values'][];
  return { entity, children: rows.map((values) => ({ entity, values })) };
}

function objectField(name: string, type: GraphQLObjectType): NodeField {
  return { type, resolve: (node) => related(node, name).children[0] };
}

function arrayField(name: string, type: GraphQLObjectType): NodeField {
  return {
    type: new GraphQLList(type),
    resolve: (node, _, reading, info) => reading.paid(related(node, name).children, info),
  };
}

function connectionField(name: string, type: GraphQLObjectType): NodeField {
  return { type, resolve: (node) => related(node, name) };
}

export function connectionOf(node: GraphQLObjectType): GraphQLObjectType<Page, Reading> {
  const edge = new GraphQLObjectType<{ node: Node; place: number }>({
    name: `${node.name}Edge`,
    fields: {
      node: { type: node },
      cursor: { type: GraphQLString, resolve: ({ place }) => cursorAt(place) },
    },
  });
  return new GraphQLObjectType<Page, Reading>({
    name: `${node.name}Connection`,
    fields: {
      total: { type: new GraphQLNonNull(GraphQLInt), resolve: (page) => page.total() },
      edges: {
        type: new GraphQLList(edge),
        resolve: async (page, _, reading, info) =>
          reading
            .paid(await page.nodes(), info)
            .map((each, at) => ({ node: each, place: page.offset + at })),
      },
      pageInfo: { type: PageInfo, resolve: (page) => page },
    },
  });
}

function nestedListOf(node: GraphQLObjectType): GraphQLObjectType {
  return new GraphQLObjectType<ReturnType<typeof related>, Reading>({
    name: `${node.name}List`,
    fields: {
      hits: {
        type: connectionOf(node),
        args: { ...PAGING, filters: FILTERS.filters, sort: RANKING.sort },
        resolve: (list, given: HitsArguments, reading, info) =>
          nestedHits(reading, list, given, info),
      },
    },
  });
}

/** The types of one schema's documents. Objects of the same shape share one. */
export class NodeTypes {
  private readonly byShape = new Map<string, GraphQLObjectType>();
  private readonly lists = new Map<GraphQLObjectType, GraphQLObjectType>();

  root(name: string, entity: Entity): GraphQLObjectType {
    const score = { type: GraphQLFloat, resolve: leafResolver(SCORE) };
    return new GraphQLObjectType({
      name,
      fields: { score, ...this.fieldsOf(name, entity, false) },
    });
  }

  private fieldsOf(
    typeName: string,
    entity: Entity,
    plain: boolean,
  ): GraphQLFieldConfigMap<Node, Reading> {
    const fields = new Map<string, NodeField>();
    for (const [name, field] of entity.fields)
      if (isGraphqlName(name)) fields.set(name, leaf(name, field));
    for (const [name, relation] of entity.relations())
      if (isGraphqlName(name))
        fields.set(name, this.relationField(typeName, name, relation, plain));
    return Object.fromEntries(fields);
  }

  private relationField(
    parent: string,
    name: string,
    { to, many }: Relation,
    plain: boolean,
  ): NodeField {
    const typeName = `${parent}__${name}`;
    const fields = this.fieldsOf(typeName, to, plain || name === SUMMARY);
    const shape = Object.entries(fields)
      .map(([each, { type }]) => `${each}:${String(type)}`)
      .join();
    const type = this.byShape.get(shape) ?? new GraphQLObjectType({ name: typeName, fields });
    this.byShape.set(shape, type);
    if (!many) return objectField(name, type);
    if (plain) return arrayField(name, type);
    if (!this.lists.has(type)) this.lists.set(type, nestedListOf(type));
    return connectionField(name, this.lists.get(type)!);
  }
}
