import type { Properties } from '#contracts';
import { allowsOneParent, isSubmitted, uniqueKeysOf } from '#dictionary';
import type { RecordType } from '#dictionary';
import { exportedEntity, hasProjectId } from './entity-shapes.js';
import type { ExportContext, RecordPage, RecordsOfType } from './export-source.js';
import { LinkColumns } from './link-columns.js';
import type { EntityColumn } from './link-columns.js';

export interface PlanContext extends ExportContext {
  /** Whether a live record of the type has one of the unique keys. */
  hasAnyKey: (type: string, keys: Properties[]) => Promise<boolean>;
}

/** How a table names several parents in one link. */
interface ParentsStyle {
  betweenParents: string;
  prefersJoined: boolean;
}

/** The header comes first, so where it depends on the records they are read once beforehand. */
export async function planColumns(
  { type, pages }: RecordsOfType,
  context: PlanContext,
  { betweenParents, prefersJoined }: ParentsStyle,
): Promise<EntityColumn[]> {
  const { dictionary, withoutId } = context;
  const definition = dictionary.types[type]!;
  const links = Object.entries(definition.links ?? {}).map(([name, link]) => ({
    ...link,
    planned: new LinkColumns(name, dictionary.types[link.target]!, betweenParents, withoutId),
  }));
  let hasIds = !withoutId;

  const named = [type, ...links.map(({ target }) => target)];
  const mayNeedIds = withoutId && !named.every((name) => requiresKey(dictionary.types[name]!));
  if (mayNeedIds || !links.every(allowsOneParent)) {
    for await (const page of pages(mayNeedIds ? 'all' : 'severalParents')) {
      const entities = entitiesOf(page, context);
      hasIds ||= entities.some(({ id }) => id);
      for (const { planned, target } of links) {
        const spelled = planned.observe(entities);
        if (spelled.length > 0 && (await context.hasAnyKey(target, spelled)))
          planned.forbidJoining();
      }
    }
  }
  const leading = [
    'type',
    ...(hasIds ? ['id'] : []),
    ...(hasProjectId(type) ? ['project_id'] : []),
  ];
  return [
    ...propertyColumns(leading, definition),
    ...links.flatMap(({ planned }) => planned.columns(prefersJoined)),
  ];
}

function requiresKey({ key, properties }: RecordType): boolean {
  const isNeverNull = (name: string): boolean =>
    properties[name]?.required === true && !properties[name].nullable;
  return key.length > 0 && key.every(isNeverNull);
}

/** After the leading ones: unique keys, required properties, and then the rest. */
function propertyColumns(leading: string[], definition: RecordType): EntityColumn[] {
  const { properties } = definition;
  const names = Object.keys(properties)
    .filter((name) => isSubmitted(properties[name]!))
    .sort();
  const required = names.filter((name) => properties[name]!.required);
  const ordered = new Set([...leading, ...uniqueKeysOf(definition).flat(), ...required, ...names]);
  return [...ordered].map((name) => ({
    heading: name,
    property: properties[name],
    value: (entity) => entity[name],
  }));
}

export function entitiesOf(page: RecordPage, context: ExportContext): Properties[] {
  return page.records.map((record) => exportedEntity(record, page, context));
}
