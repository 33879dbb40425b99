import { RELATIONSHIPS } from '#dictionary';
import type { ValueLink } from '#dictionary';
import { quote } from '#rules';
import { headingKey } from '#tables';
import type { Findings } from './findings.js';
import { UNKNOWN_TYPE, fieldTypeName } from './formats.js';
import { fieldsOf } from './read-entities.js';
import type { Entities, Field } from './read-entities.js';
import type { FieldRow } from './read-property.js';

const TARGET = 'referenced_entity_field';

/** Sets `refers` on each field that has a sound link. */
export function readLinks(entities: Entities, findings: Findings): void {
  const neighbours = new Map([...entities.all.values()].map(({ name }) => [name, new Set([name])]));
  for (const field of fieldsOf(entities)) {
    const { row, property } = field;
    if (!row.optional(TARGET) && !row.optional('relationship')) continue;
    const [target, relationship] = [findTarget(row, entities, findings), readRelationship(row)];
    if (!target) continue;
    neighbours.get(field.entity)!.add(target.entity);
    neighbours.get(target.entity)!.add(field.entity);
    if (canLink(field, target) && relationship)
      property.refers = { type: target.entity, property: target.name, relationship };
  }
  warnOfUnconnected(entities, neighbours);
}

function findTarget(row: FieldRow, { all }: Entities, findings: Findings): Field | undefined {
  const refuse = (message: string, suggestion?: string): undefined =>
    void row.error(TARGET, 'invalid_link', message, suggestion);
  const text = row.optional(TARGET);
  if (!text) return refuse(`A relationship needs a ${TARGET}, written as entity:field.`);
  const [entityName, fieldName, ...more] = text.split(':', 3).map((part) => part.trim());
  if (!entityName || !fieldName || more.length > 0)
    return refuse(`${quote(text)} is not written as entity:field.`);

  const entity = all.get(entityName.toLowerCase());
  if (!entity) {
    const meant = all.get(findings.suggest(entityName, all.keys()) ?? '');
    return refuse(
      `There is no entity ${quote(entityName)}.`,
      meant && `${meant.name}:${fieldName}`,
    );
  }
  const field = entity.fields.get(fieldName.toLowerCase());
  if (field) return field;
  const meant = entity.fields.get(findings.suggest(fieldName, entity.fields.keys()) ?? '');
  return refuse(
    `${quote(entity.name)} has no field ${quote(fieldName)}.`,
    meant && `${entity.name}:${meant.name}`,
  );
}

function readRelationship(row: FieldRow): ValueLink['relationship'] | undefined {
  const key = headingKey(row.optional('relationship') ?? '');
  const relationship = RELATIONSHIPS.find((each) => headingKey(each) === key);
  if (!relationship) {
    const message = `A link's relationship is ${RELATIONSHIPS.join(' or ')}, and is declared on the field that refers to the other.`;
    row.error('relationship', 'invalid_link', message);
  }
  return relationship;
}

function canLink(field: Field, target: Field): boolean {
  const { row } = field;
  if (field === target) {
    row.warn(
      TARGET,
      'link_to_itself',
      `${quote(field.name)} refers to itself. That link was left out.`,
    );
    return false;
  }
  const [from, to] = [field.property.type, target.property.type];
  const multiSelect = [field, target].find(({ property }) => property.many);
  const problem = multiSelect
    ? `${quote(multiSelect.name)} is multi-select, so it cannot be either end of a link.`
    : from !== to &&
      ![from, to].includes(UNKNOWN_TYPE) &&
      `${quote(field.name)} has the type ${fieldTypeName(from)}, but the field that it refers to has ${fieldTypeName(to)}.`;
  if (problem) row.error(TARGET, 'invalid_link', problem);
  return !problem;
}

function warnOfUnconnected({ all, main }: Entities, neighbours: Map<string, Set<string>>): void {
  if (!main) return;
  const reached = new Set([main.name]);
  for (const name of reached) for (const next of neighbours.get(name)!) reached.add(next);
  for (const { name, row } of all.values()) {
    if (reached.has(name)) continue;
    const message = `No link connects ${quote(name)} to the main entity ${quote(main.name)}.`;
    row.warn('entity', 'unconnected_entity', message);
  }
}
