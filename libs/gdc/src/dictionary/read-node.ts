import { z } from 'zod';
import type { Dialect } from '#contracts';
import { didYouMean, isFileType } from '#dictionary';
import type { Property, RecordType } from '#dictionary';
import { isJsonObject } from '#formats';
import { readLinks } from './read-links.js';
import type { NodeLinks } from './read-links.js';
import { readNodeRules } from './read-node-rules.js';
import { readProperty } from './read-property.js';
import { quoted } from './report.js';
import type { Spot } from './report.js';
import { flag, list, name, names, text, withoutBlanks } from './shapes.js';
import type { JsonMap } from './shapes.js';

/** Every record has these, so the model does not list them. */
export const BUILT_IN_NAMES = ['id', 'type', 'project_id'];

const NODE = {
  title: text,
  description: text,
  category: text,
  submittable: flag,
  links: list,
  required: names,
  systemProperties: names,
  preferred: names,
  deprecated: names,
  uniqueKeys: z.array(names, 'It must be a list of lists of names'),
  properties: z.custom<JsonMap>(isJsonObject, 'It must be a map of properties'),
};

const URLS: Property = {
  type: 'string',
  nullable: true,
  description: 'Where the file is stored, with commas between several addresses.',
};

export interface ResolvedNode {
  schema: JsonMap;
  spot: Spot;
  /** A reference failed, so a property that is missing may only be out of reach. */
  incomplete: boolean;
}

export interface ReadNode {
  type: RecordType;
  links: NodeLinks['links'];
  spot: Spot;
}

export function readNode({ schema, spot, incomplete }: ResolvedNode, dialect: Dialect): ReadNode {
  const node = spot.readEach(NODE, schema);
  spot.warnOfNearMisses(Object.keys(schema), [...Object.keys(NODE), 'additionalProperties']);
  const required = new Set(node.required);
  const system = new Set(node.systemProperties);
  const preferred = new Set(node.preferred);
  const deprecated = new Set(node.deprecated);
  const {
    links,
    groups,
    names: linkNames,
  } = readLinks(node.links ?? [], required, spot.at('links'));

  const properties = new Map<string, Property>();
  for (const [key, given] of Object.entries(node.properties ?? {})) {
    if (BUILT_IN_NAMES.includes(key) || linkNames.has(key)) continue;
    const at = spot.at('properties', key);
    at.read(name, key);
    const standing = {
      required: required.has(key),
      system: system.has(key),
      preferred: preferred.has(key),
      deprecated: deprecated.has(key),
    };
    properties.set(key, readProperty(given, standing, dialect, at));
  }

  const checkNames = (
    listed: string[] = [],
    at: Spot,
    how: 'refuse' | 'warn',
    orLink = true,
  ): void => {
    for (const [index, each] of incomplete ? [] : listed.entries()) {
      if (properties.has(each) || BUILT_IN_NAMES.includes(each)) continue;
      if (orLink && linkNames.has(each)) continue;
      const hint = didYouMean(each, properties.keys());
      at.at(index)[how](`There is no property ${quoted(each)}.${hint}`);
    }
  };
  checkNames(node.required, spot.at('required'), 'refuse');
  for (const [index, key] of node.uniqueKeys?.entries() ?? [])
    checkNames(key, spot.at('uniqueKeys', index), 'refuse', false);
  for (const key of ['systemProperties', 'preferred', 'deprecated'] as const)
    checkNames(node[key], spot.at(key), 'warn');

  const [key = [], ...otherKeys] = uniqueKeys(node.uniqueKeys ?? []);
  const type: RecordType = {
    key,
    properties: Object.fromEntries(properties),
    links: Object.fromEntries([...links].map(([each, { link }]) => [each, link])),
    submittable: node.submittable ?? true,
    ...withoutBlanks({
      other_keys: otherKeys,
      link_groups: groups,
      rules: readNodeRules(schema, (each) => properties.has(each), spot),
      title: node.title,
      description: node.description?.trim(),
      category: node.category,
    }),
  };
  // Gen3 takes this key on files, though no schema lists it.
  if (dialect === 'gen3' && isFileType(type) && !links.has('urls')) type.properties.urls ??= URLS;
  return { type, links, spot };
}

/** Keys hold within a project, and one with the id in it says nothing. The submitter's comes first. */
function uniqueKeys(given: string[][]): string[][] {
  const keys = given
    .filter((key) => !key.includes('id'))
    .map((key) => [...new Set(key)].filter((each) => !BUILT_IN_NAMES.includes(each)).join())
    .filter(Boolean)
    .sort((a, b) => Number(b === 'submitter_id') - Number(a === 'submitter_id'));
  return [...new Set(keys)].map((key) => key.split(','));
}
