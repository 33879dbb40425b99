import type { SearchParameters } from '#gdc';
import { resolvePath } from '../../engine/index.js';
import type { Entity } from '../../engine/model.js';
import { defaultFields, leavesOf } from './mapping.js';
import { gdcPath } from './views/index.js';
import type { GdcIndex } from './views/index.js';

export interface Projection {
  fields: string[];
  /** By parameter, the names in it that were passed over. */
  warnings: Record<string, string>;
}

export function warningAbout(parameter: string, unknown: string[]): Record<string, string> {
  return unknown.length > 0 ? { [parameter]: `unrecognized values: [${unknown.join(', ')}]` } : {};
}

function groupAt(root: Entity, path: string): Entity | undefined {
  return path
    .split('.')
    .reduce<Entity | undefined>((entity, name) => entity?.relations().get(name)?.to, root);
}

/** The paths that a hit shows. A name that the index lacks is a warning, and no error. */
export function projectionOf(
  index: GdcIndex,
  entity: Entity,
  { fields, expand }: Pick<SearchParameters, 'fields' | 'expand'>,
): Projection {
  const paths = new Set(fields.length > 0 ? [] : defaultFields(entity));
  const [unknownFields, unknownGroups]: [string[], string[]] = [[], []];
  for (const name of fields) {
    const path = gdcPath(index, name);
    if (resolvePath(entity, path)) paths.add(path);
    else unknownFields.push(name);
  }
  for (const name of expand) {
    const path = gdcPath(index, name);
    const group = groupAt(entity, path);
    if (group) for (const [leaf] of leavesOf(group)) paths.add(`${path}.${leaf}`);
    else unknownGroups.push(name);
  }
  return {
    fields: [...paths],
    warnings: {
      ...warningAbout('fields', unknownFields),
      ...warningAbout('expand', unknownGroups),
    },
  };
}
