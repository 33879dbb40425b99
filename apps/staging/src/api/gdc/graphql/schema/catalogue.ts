import { didYouMean, isFileType, linksTo, rulesOf } from '#dictionary';
import type { Dictionary, Property, RecordType, ValueRule } from '#dictionary';
import { badQuery } from '../limits.js';
import { Names } from './names.js';

export type ValueKind = 'String' | 'Float' | 'Boolean' | '[String]';

export interface PropertyMember {
  is: 'property';
  /** As it is stored, which GraphQL may not be able to take. */
  name: string;
  kind: ValueKind;
  description?: string;
  deprecated?: boolean;
}

/** A link, seen from its child (`up`) or from its parent. */
export interface LinkMember {
  is: 'link';
  direction: 'up' | 'down';
  child: string;
  link: string;
  parent: string;
}

export type Member = PropertyMember | LinkMember;

/** The fields that records have, and can be filtered by, under their GraphQL names. */
export interface Shape {
  graphqlName: string;
  members: Map<string, Member>;
  /** The fields that are left out because the dictionaries disagree on them. */
  clashes: Set<string>;
}

export interface EntityType extends Shape {
  name: string;
  description?: string;
  categories: string[];
  isFile: boolean;
}

/** The types of one or more dictionaries, joined by their names. */
export type Catalogue = Map<string, EntityType>;

export const COMMON_MEMBERS = new Map(
  ['id', 'type', 'submitter_id', 'project_id', 'created_datetime', 'updated_datetime'].map(
    (name): [string, PropertyMember] => [name, { is: 'property', name, kind: 'String' }],
  ),
);

/** Where the dictionaries disagree on a field, the `deciding` ones have the say. */
export function catalogueOf(
  dictionaries: Dictionary[],
  deciding: Dictionary[],
  typeNames: Names,
): Catalogue {
  const names = new Set(dictionaries.flatMap(({ types }) => Object.keys(types)));
  const catalogue: Catalogue = new Map();
  for (const [name, graphqlName] of typeNames.claimAll([...names].sort())) {
    const holders = dictionaries.filter(({ types }) => Object.hasOwn(types, name));
    const definitions = holders.map(({ types }) => types[name]!);
    catalogue.set(name, {
      name,
      graphqlName,
      description: definitions[0]!.description,
      categories: definitions.flatMap(({ category }) => category ?? []),
      isFile: definitions.some(isFileType),
      ...joinMembers(name, holders, deciding),
    });
  }
  return catalogue;
}

export function targetOf({ direction, child, parent }: LinkMember): string {
  return direction === 'up' ? parent : child;
}

export function membersOf<Is extends Member['is']>(
  { members }: Shape,
  is: Is,
): [string, Extract<Member, { is: Is }>][] {
  return [...members].filter((entry): entry is [string, Extract<Member, { is: Is }>] => {
    return entry[1].is === is;
  });
}

export function requireMember<Is extends Member['is']>(
  shape: Shape,
  is: Is,
  name: string,
): Extract<Member, { is: Is }> {
  const member = shape.members.get(name);
  if (member?.is === is) return member as Extract<Member, { is: Is }>;
  if (shape.clashes.has(name)) throw badQuery(clashMessage(name));
  const known = membersOf(shape, is).map(([each]) => each);
  throw badQuery(
    `${shape.graphqlName} has no ${is} ${JSON.stringify(name)}.${didYouMean(name, known)}`,
  );
}

export function requireType(catalogue: Catalogue, name: string): EntityType {
  const type =
    catalogue.get(name) ?? [...catalogue.values()].find((each) => each.graphqlName === name);
  if (type) return type;
  throw badQuery(`There is no type ${JSON.stringify(name)}.${didYouMean(name, catalogue.keys())}`);
}

export function clashMessage(field: string): string {
  return `The dictionaries of your projects disagree on "${field}". Name a project with project_id, and ask about those that differ in separate queries.`;
}

function joinMembers(
  type: string,
  holders: Dictionary[],
  deciding: Dictionary[],
): Pick<Shape, 'members' | 'clashes'> {
  const versions = new Map<string, { member: Member; decides: boolean }[]>();
  for (const dictionary of holders) {
    const decides = deciding.includes(dictionary);
    for (const [name, member] of membersIn(dictionary, type, dictionary.types[type]!))
      if (!COMMON_MEMBERS.has(name))
        versions.set(name, [...(versions.get(name) ?? []), { member, decides }]);
  }
  const members = new Map<string, Member>(COMMON_MEMBERS);
  const clashes = new Set<string>();
  for (const [name, field] of new Names(members.keys()).claimAll([...versions.keys()])) {
    const all = versions.get(name)!;
    const heard = all.some(({ decides }) => decides) ? all.filter(({ decides }) => decides) : all;
    if (new Set(heard.map(({ member }) => meaningOf(member))).size > 1) clashes.add(field);
    else members.set(field, heard[0]!.member);
  }
  return { members, clashes };
}

function membersIn(dictionary: Dictionary, type: string, of: RecordType): [string, Member][] {
  return [
    ...Object.entries(of.properties).map(([name, property]): [string, Member] => {
      const { description, deprecated } = property;
      return [name, { is: 'property', name, kind: kindOf(property), description, deprecated }];
    }),
    ...Object.entries(of.links ?? {}).map(([link, { target }]): [string, Member] => [
      link,
      { is: 'link', direction: 'up', child: type, link, parent: target },
    ]),
    ...linksTo(dictionary, type).map(({ backref, child, name }): [string, Member] => [
      backref,
      { is: 'link', direction: 'down', child, link: name, parent: type },
    ]),
  ];
}

function meaningOf(member: Member): string {
  return member.is === 'property' ? member.kind : JSON.stringify(member);
}

/** Integers are floats, since file sizes exceed 32 bits. Any value can be shown as text. */
function kindOf(property: Property): ValueKind {
  const kindOfRule = ({ many, type }: ValueRule): ValueKind => {
    if (many) return '[String]';
    if (type === 'integer' || type === 'number') return 'Float';
    return type === 'boolean' ? 'Boolean' : 'String';
  };
  const kinds = new Set(rulesOf(property).map(kindOfRule));
  if (kinds.has('[String]')) return '[String]';
  return kinds.size === 1 ? kindOfRule(property) : 'String';
}
