import { GraphQLList, GraphQLObjectType, GraphQLString } from 'graphql';
import { didYouMean } from '#dictionary';
import { badQuery } from '../limits.js';
import type { Field } from '../query/batch-field.js';
import { readNodeTypes } from '../read/node-types.js';
import type { NodeType } from '../read/node-types.js';
import type { Ordering } from '../read/selection.js';
import { ORDER_ARGUMENTS, PAGE_ARGUMENTS, listOf, readOrder, readPage } from './paging.js';
import { fieldsOf } from './response-types.js';
import { TEXTS } from './values.js';

const KEYS = [
  ...['id', 'title', 'type', 'namespace', 'category', 'program', 'project', 'description'],
  ...['additionalProperties', 'submittable', 'downloadable', 'validators', 'systemProperties'],
  ...['links', 'required', 'preferred', 'deprecated', 'uniqueKeys', 'constraints', 'properties'],
];

const NODE_TYPE = new GraphQLObjectType({
  name: 'NodeType',
  description: 'A type as its dictionary defines it. What is not text there is JSON here.',
  fields: fieldsOf(GraphQLString, ...KEYS),
});

export const NODE_TYPE_FIELD: Field<unknown> = {
  type: new GraphQLList(NODE_TYPE),
  args: { ...PAGE_ARGUMENTS, ...ORDER_ARGUMENTS, ...fieldsOf(TEXTS, ...KEYS) },
  extensions: {
    prepare: (args) => {
      const { first, offset } = readPage(args);
      const order = [...readOrder(args, requireKey), { name: 'id', direction: 'ASC' } as const];
      const fits = (type: NodeType): boolean =>
        KEYS.every((key) => !(key in args) || listOf<unknown>(args[key]).includes(type[key]));
      return async (_root, reading) => {
        const types = (await readNodeTypes(reading)).filter(fits);
        return [types.sort((a, b) => compare(a, b, order)).slice(offset, offset + first)];
      };
    },
  },
};

function requireKey(name: string): string {
  if (KEYS.includes(name)) return name;
  throw badQuery(`Types cannot be ordered by ${JSON.stringify(name)}.${didYouMean(name, KEYS)}`);
}

function compare(a: NodeType, b: NodeType, order: Ordering[]): number {
  for (const { name, direction } of order) {
    const [one, other] = [a[name] ?? '', b[name] ?? ''];
    if (one !== other) return one < other === (direction === 'ASC') ? -1 : 1;
  }
  return 0;
}
