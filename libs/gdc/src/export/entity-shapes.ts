import type { Properties } from '#contracts';
import { PROGRAM_TYPE, PROJECT_TYPE, isSubmitted, uniqueKeysOf } from '#dictionary';
import type { RecordType } from '#dictionary';
import { parentsBy } from '#rules';
import type { LinkedRecord } from '#rules';
import type { ExportContext, RecordPage } from './export-source.js';

/** A program or a project is submitted without a `project_id`. */
export function hasProjectId(type: string): boolean {
  return type !== PROGRAM_TYPE && type !== PROJECT_TYPE;
}

/** All that is stored of a record, as the entities route shows it. */
export function storedEntity(
  { id, type, properties: stored }: LinkedRecord,
  { parents }: RecordPage,
  { dictionary, project }: ExportContext,
): object {
  const properties: Properties = { type, id, project_id: project.project_id, ...stored };
  if (!hasProjectId(type)) delete properties.project_id;
  for (const link in dictionary.types[type]!.links) {
    if (!stored[link]) continue;
    properties[link] = parentsBy(stored, link).map((parent) => ({
      id: parent,
      submitter_id: parents.get(parent)?.submitter_id ?? null,
    }));
  }
  return { program: project.program, project: project.code, properties };
}

/** A record as it could be submitted. Every link of its type is there, as an array. */
export function exportedEntity(
  { id, type, properties }: LinkedRecord,
  { parents }: RecordPage,
  { dictionary: { types }, project, withoutId }: ExportContext,
): Properties {
  const definition = types[type]!;
  const entity: Properties = { type, ...nameOf(id, properties, definition, withoutId) };
  if (hasProjectId(type)) entity.project_id = project.project_id;
  for (const name in properties) {
    const property = definition.properties[name];
    if (property && isSubmitted(property)) entity[name] = properties[name];
  }
  for (const [link, { target }] of Object.entries(definition.links ?? {})) {
    entity[link] = parentsBy(properties, link).map((parent) =>
      nameOf(parent, parents.get(parent) ?? {}, types[target]!, withoutId),
    );
  }
  return entity;
}

/** A record that fills no unique key keeps its id, since nothing else could name it. */
function nameOf(id: string, values: Properties, type: RecordType, withoutId = false): Properties {
  const isFilled = (name: string): boolean => (values[name] ?? '') !== '';
  const key = withoutId && uniqueKeysOf(type).find((names) => names.every(isFilled));
  const naming: Properties = key ? {} : { id };
  for (const name of key || type.key) if (isFilled(name)) naming[name] = values[name];
  return naming;
}
