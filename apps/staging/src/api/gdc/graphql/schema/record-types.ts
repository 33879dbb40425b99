import {
  GraphQLID,
  GraphQLInt,
  GraphQLInterfaceType,
  GraphQLList,
  GraphQLObjectType,
} from 'graphql';
import { CASE_TYPE } from '#dictionary';
import type { Arguments, Field } from '../query/batch-field.js';
import { countRecords, listRecords } from '../read/read-records.js';
import type { LiveRecord } from '../read/live-record.js';
import type { Relation } from '../read/selection.js';
import { COMMON_MEMBERS, membersOf, requireType, targetOf } from './catalogue.js';
import type { Catalogue, EntityType, PropertyMember, Shape } from './catalogue.js';
import { logFields } from './log-types.js';
import { Names } from './names.js';
import { listOf } from './paging.js';
import { graphFilters, pathInput, recordArguments } from './record-arguments.js';
import type { RecordArguments } from './record-arguments.js';
import { FIELD_TYPES, TEXTS, present } from './values.js';

type RecordField = Field<LiveRecord>;
type RecordFields = Record<string, RecordField>;

/** What a list field returns, and how its arguments choose it. */
interface Listing extends RecordArguments {
  output: GraphQLObjectType | GraphQLInterfaceType;
  typesOf: (args: Arguments) => string[];
}

const UNRELATED: Relation = { is: 'none' };

/** The GraphQL types of a catalogue's records, and the root fields that list and count them. */
export class RecordTypes {
  private readonly nodeInterface: GraphQLInterfaceType;
  private readonly node: Listing;
  private readonly listings = new Map<string, Listing>();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly typeNames: Names,
  ) {
    const common = { graphqlName: 'Node', members: COMMON_MEMBERS, clashes: new Set<string>() };
    this.nodeInterface = new GraphQLInterfaceType({
      name: common.graphqlName,
      description: 'A record of any type.',
      fields: propertyFields(common),
      resolveType: ({ type }: LiveRecord) => catalogue.get(type)!.graphqlName,
    });
    this.node = this.mixedListing(
      common,
      this.nodeInterface,
      [...catalogue.values()],
      ['of_type', 'category'],
    );
    const paths = pathInput(catalogue);
    for (const type of catalogue.values()) {
      this.listings.set(type.name, {
        ...recordArguments(type, typeNames, graphFilters(type, catalogue, paths)),
        output: this.objectType(type, type.description, () => this.graphFields(type)),
        typesOf: () => [type.name],
      });
    }
  }

  rootFields(): RecordFields {
    const fields: RecordFields = {
      node: listField(this.node, UNRELATED),
      datanode: listField(this.dataNodes(), UNRELATED),
    };
    const types = [...this.catalogue.values()];
    const names = new Names(types.map(({ graphqlName }) => graphqlName));
    for (const { name, graphqlName } of types) {
      const listing = this.listings.get(name)!;
      fields[graphqlName] = listField(listing, UNRELATED);
      fields[names.claim(`_${graphqlName}_count`)] = countField(listing, UNRELATED);
    }
    return fields;
  }

  private objectType(
    shape: Shape,
    description: string | undefined,
    moreFields: () => RecordFields,
  ): GraphQLObjectType {
    return new GraphQLObjectType<LiveRecord>({
      name: shape.graphqlName,
      description,
      interfaces: [this.nodeInterface],
      extensions: { clashes: shape.clashes },
      fields: () => ({ ...propertyFields(shape), ...moreFields() }),
    });
  }

  private graphFields(type: EntityType): RecordFields {
    const links = membersOf(type, 'link');
    const names = new Names(type.members.keys());
    const logs = logFields('of each record');
    const cases = this.listings.get(CASE_TYPE);
    const fields: RecordFields = {
      [names.claim('_links')]: listField(this.node, {
        is: 'links',
        links: links.map(([, link]) => link),
      }),
      [names.claim('_transaction_logs')]: logs.list,
      [names.claim('_transaction_logs_count')]: logs.count,
    };
    if (cases) {
      const relation: Relation = { is: 'related cases', from: type.name };
      fields[names.claim('_related_cases')] = listField(cases, relation);
    }
    for (const [name, link] of links) {
      const listing = this.listings.get(targetOf(link))!;
      const relation: Relation = { is: 'links', links: [link] };
      fields[name] = listField(listing, relation);
      fields[names.claim(`_${name}_count`)] = countField(listing, relation);
    }
    return fields;
  }

  /** One type with the properties of all file types. Where theirs differ, it has text. */
  private dataNodes(): Listing {
    const files = [...this.catalogue.values()].filter(({ isFile }) => isFile);
    const members = new Map<string, PropertyMember>(COMMON_MEMBERS);
    for (const [field, property] of files.flatMap((type) => membersOf(type, 'property'))) {
      const known = members.get(field) ?? { ...property, deprecated: false };
      members.set(field, known.kind === property.kind ? known : { ...known, kind: 'String' });
    }
    const clashes = files.flatMap((type) => [...type.clashes]).filter((each) => !members.has(each));
    const shape = { graphqlName: 'DataNode', members, clashes: new Set(clashes) };
    const output = this.objectType(shape, 'A record of any file type.', () => ({}));
    return this.mixedListing(shape, output, files, ['of_type']);
  }

  private mixedListing(
    shape: Shape,
    output: Listing['output'],
    types: EntityType[],
    choosers: ('of_type' | 'category')[],
  ): Listing {
    const { config, read } = recordArguments(shape, this.typeNames, {}, ['of_type', 'category']);
    for (const name of choosers) config[name] = { type: TEXTS };
    const typesOf = ({ of_type: named, category }: Arguments): string[] => {
      const wanted = listOf(named).map((name) => requireType(this.catalogue, name));
      const categories = new Set(listOf(category));
      return types
        .filter((type) => !named || wanted.includes(type))
        .filter((type) => !category || type.categories.some((each) => categories.has(each)))
        .map(({ name }) => name);
    };
    return { config, read, output, typesOf };
  }
}

function propertyFields(shape: Shape): RecordFields {
  return Object.fromEntries(
    membersOf(shape, 'property').map(([field, property]): [string, RecordField] => [
      field,
      {
        type: field === 'id' ? GraphQLID : FIELD_TYPES[property.kind],
        description: property.description,
        deprecationReason: property.deprecated ? 'The dictionary deprecates it.' : undefined,
        resolve: (record) => present(record.get(property.name), property),
      },
    ]),
  );
}

function listField(listing: Listing, relation: Relation): RecordField {
  return { type: new GraphQLList(listing.output), ...reader(listing, relation, listRecords) };
}

function countField(listing: Listing, relation: Relation): RecordField {
  return { type: GraphQLInt, ...reader(listing, relation, countRecords) };
}

function reader(
  { config, read, output, typesOf }: Listing,
  relation: Relation,
  load: typeof listRecords | typeof countRecords,
): Pick<RecordField, 'args' | 'extensions'> {
  return {
    args: config,
    extensions: {
      filters: output,
      prepare: (args) => {
        const selection = { ...read(args), types: typesOf(args) };
        return (holders, reading) => load(reading, selection, relation, holders);
      },
    },
  };
}
