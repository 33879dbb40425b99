import { PROJECT_TYPE, allowsOneParent, own } from '#dictionary';
import type { Dictionary, Link, LinkGroup, Property, RecordType } from '#dictionary';
import { templateNames } from '#gdc';
import { MULTI_SELECT_SEPARATOR } from '#rules';
import { describeValues } from './describe-values.js';
import { TYPE_HEADING } from './type-column.js';

export interface TemplateColumn {
  heading: string;
  property: Property;
  required: boolean;
  /** In words: what its cells may hold, and when they must. */
  rule: string;
}

const ID_COLUMN: TemplateColumn = {
  heading: 'id',
  property: { type: 'string' },
  required: false,
  rule: 'A UUID, which names the record.',
};

export function templateColumns(type: string, dictionary: Dictionary): TemplateColumn[] {
  const definition = dictionary.types[type]!;
  const { properties, links, key } = definition;
  const names = dictionary.graph ? templateNames({ dictionary, type }) : Object.keys(properties);
  const columns = names.flatMap((name) => {
    const link = own(links, name);
    if (link) return linkColumns(name, link, definition, dictionary);
    return own(properties, name) ? [propertyColumn(name, definition, dictionary)] : [];
  });
  return dictionary.graph && key.length === 0 ? [ID_COLUMN, ...columns] : columns;
}

export function typeColumn(type: string): TemplateColumn {
  return {
    heading: TYPE_HEADING,
    property: { type: 'string', values: [type] },
    required: true,
    rule: `${type} in every row, since the name of the sheet is too short to say so.`,
  };
}

function propertyColumn(name: string, type: RecordType, dictionary: Dictionary): TemplateColumn {
  const property = type.properties[name]!;
  const { refers, deprecated } = property;
  const otherKeys = type.key.filter((each) => each !== name);
  const sentences = [
    describeValues(property, dictionary),
    type.key.includes(name) &&
      `It identifies the record${otherKeys.length > 0 ? `, with ${otherKeys.join(' and ')}` : ''}.`,
    refers && `It must be the ${refers.property} of a row of ${refers.type}.`,
    refers?.relationship === 'one_to_one' && 'No two rows may have the same.',
    ...(type.rules ?? []).map((rule) => {
      if (rule.rule === 'named' || rule.property !== name) return undefined;
      return rule.rule === 'required'
        ? `Required ${rule.because}.`
        : `It must belong to the ${rule.to}.`;
    }),
    deprecated && 'Deprecated.',
  ];
  const required = property.required === true || (type.key.includes(name) && !!dictionary.graph);
  return { heading: name, property, required, rule: sentences.filter(Boolean).join(' ') };
}

function linkColumns(
  name: string,
  link: Link,
  type: RecordType,
  { types }: Dictionary,
): TemplateColumn[] {
  const { key } = types[link.target]!;
  const parent =
    link.target === PROJECT_TYPE ? 'this project' : `the ${link.target} that it belongs to`;
  const several =
    allowsOneParent(link) || link.target === PROJECT_TYPE
      ? []
      : [`Put ${MULTI_SELECT_SEPARATOR} between several.`];
  const inGroups = (type.link_groups ?? []).flatMap((group) => groupRules(name, group));
  return (key.length > 0 ? key : ['id']).map((field) => ({
    heading: `${name}.${field}`,
    property: { type: 'string' },
    required: link.required === true,
    rule: [`The ${field} of ${parent}.`, ...several, ...inGroups].join(' '),
  }));
}

function groupRules(link: string, group: LinkGroup): string[] {
  const names = linksIn(group);
  if (!names.includes(link)) return [];
  const { required, exclusive, members } = group;
  const amount = required ? (exclusive ? 'exactly' : 'at least') : exclusive && 'at most';
  const choices = members.map((each) =>
    typeof each === 'string' ? each : `(${linksIn(each).join(', ')})`,
  );
  return [
    ...(amount ? [`Give ${amount} one of ${choices.join(', ')}.`] : []),
    ...members.flatMap((each) => (typeof each === 'string' ? [] : groupRules(link, each))),
  ];
}

function linksIn({ members }: LinkGroup): string[] {
  return members.flatMap((each) => (typeof each === 'string' ? each : linksIn(each)));
}
