import { NOT_A_RECORD, Refusal } from '#contracts';
import type { Operation } from '#contracts';
import { isJsonObject } from '#formats';
import { withoutAsterisk } from './layouts.js';
import type { Layouts } from './layouts.js';

export type Unplaced = Omit<Operation, 'position'>;

export function readJsonEntities(document: unknown, layouts: Layouts): Unplaced[] {
  return entitiesIn(document).map((entity, index) => {
    if (!isJsonObject(entity))
      return { op: 'put', layout: layouts.of(NOT_A_RECORD, []), values: [] };
    let type: unknown;
    const names: string[] = [];
    const values: unknown[] = [];
    let starred: Set<string> | undefined;
    for (const key of Object.keys(entity)) {
      const name = withoutAsterisk(key);
      if (name !== key && (Object.hasOwn(entity, name) || starred?.has(name))) {
        const message = `Entity ${index + 1} has ${JSON.stringify(name.slice(0, 100))} twice, apart from asterisks.`;
        throw new Refusal('invalid', 'malformed_json', message);
      }
      if (name !== key) (starred ??= new Set()).add(name);
      if (name === 'type') {
        type = entity[key];
      } else {
        names.push(name);
        values.push(entity[key]);
      }
    }
    const typeName = typeof type === 'string' ? type : type == null ? '' : JSON.stringify(type);
    return { op: 'put', layout: layouts.of(typeName, names), values };
  });
}

/** One entity, an array of them, or an export: an object that holds only arrays of entities. */
function entitiesIn(document: unknown): unknown[] {
  if (Array.isArray(document)) return document;
  return isExport(document) ? Object.values(document).flat() : [document];
}

export function isExport(document: unknown): document is Record<string, unknown[]> {
  const groups = isJsonObject(document) ? Object.values(document) : [];
  const isEntity = (item: unknown): boolean => isJsonObject(item) && typeof item.type === 'string';
  return (
    groups.length > 0 && groups.every((group) => Array.isArray(group) && group.every(isEntity))
  );
}
