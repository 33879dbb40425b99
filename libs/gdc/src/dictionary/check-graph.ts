import { PROGRAM_TYPE, PROJECT_TYPE, didYouMean } from '#dictionary';
import { BUILT_IN_NAMES } from './read-node.js';
import type { ReadNode } from './read-node.js';
import type { Report } from './report.js';

/** Checks what concerns more than one type. `unreadable` are the types whose files are broken. */
export function checkGraph(
  nodes: Map<string, ReadNode>,
  unreadable: Set<string>,
  report: Report,
): void {
  const isMissing = (type: string): boolean => !nodes.has(type) && !unreadable.has(type);
  for (const type of [PROGRAM_TYPE, PROJECT_TYPE].filter(isMissing))
    report.refuse(`${type}.yaml`, `A dictionary must have the type ${type}.`);
  const project = nodes.get(PROJECT_TYPE);
  if (project && ![...project.links.values()].some(({ link }) => link.target === PROGRAM_TYPE))
    project.spot.at('links').refuse(`A ${PROJECT_TYPE} must have a link to its ${PROGRAM_TYPE}.`);

  // A type's properties, links and backrefs are all fields of one GraphQL type.
  const backrefs = new Map<string, string>();
  for (const [child, { links }] of nodes) {
    for (const [name, { link, spot }] of links) {
      const { target, backref } = link;
      if (BUILT_IN_NAMES.includes(name)) spot.at('name').refuse('This name is reserved.');
      if (isMissing(target))
        spot
          .at('target_type')
          .refuse(`There is no type ${target}.${didYouMean(target, nodes.keys())}`);
      const parent = nodes.get(target);
      if (!parent) continue;
      const taken =
        backrefs.get(`${target}.${backref}`) ??
        (parent.links.has(backref) ? 'a link' : undefined) ??
        (Object.hasOwn(parent.type.properties, backref) || BUILT_IN_NAMES.includes(backref)
          ? 'a property'
          : undefined);
      if (taken) spot.at('backref').refuse(`On ${target}, ${backref} is already ${taken}.`);
      else backrefs.set(`${target}.${backref}`, `the backref of ${child}.${name}`);
    }
  }
}
