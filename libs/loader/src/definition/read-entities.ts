import type { Property } from '#dictionary';
import { quote } from '#rules';
import type { Findings } from './findings.js';
import { DEFINITION_LIMITS } from './formats.js';
import { readProperty } from './read-property.js';
import type { FieldRow } from './read-property.js';

export interface Field {
  entity: string;
  name: string;
  property: Property;
  row: FieldRow;
}

export interface Entity {
  name: string;
  /** That of its first field. */
  row: FieldRow;
  /** By their names in lower case. */
  fields: Map<string, Field>;
  key?: Field;
}

export interface Entities {
  /** By their names in lower case. */
  all: Map<string, Entity>;
  main?: Entity;
}

const NAME = /^[A-Za-z][A-Za-z0-9_]*$/;
/** The original loader adds these itself. */
const TAKEN = { entity: 'dx_codings', name: 'dx_ingested_at' };

/** Gathers a data dictionary's rows into entities, with their fields and keys. */
export function readEntities(rows: FieldRow[], findings: Findings): Entities {
  const entities: Entities = { all: new Map() };
  for (const row of rows) {
    const [entity, name] = [entityOf(row, entities), row.required('name')];
    const property = readProperty(row);
    if (!entity || !name) continue;
    checkName(row, 'name');
    const earlier = entity.fields.get(name.toLowerCase());
    if (earlier) {
      const message = `${quote(entity.name)} already has the field ${quote(earlier.name)}, in row ${earlier.row.number}. Letter case does not tell names apart.`;
      row.error('name', 'duplicate_field', message);
      continue;
    }
    const field = { entity: entity.name, name, property, row };
    entity.fields.set(name.toLowerCase(), field);
    readKey(field, entity, entities, findings);
  }
  if (!entities.main) {
    const message =
      'No field has the primary_key_type "global". Give it to the identifier of the main entity.';
    rows[0]?.error('primary_key_type', 'no_global_key', message);
  }
  return entities;
}

export function fieldsOf({ all }: Entities): Field[] {
  return [...all.values()].flatMap(({ fields }) => [...fields.values()]);
}

function entityOf(row: FieldRow, { all }: Entities): Entity | undefined {
  const name = row.required('entity');
  if (!name) return undefined;
  const known = all.get(name.toLowerCase());
  if (known && known.name !== name) {
    const message = `The entity ${quote(name)} differs only in letter case from that in row ${known.row.number}.`;
    row.error('entity', 'duplicate_entity', message, known.name);
  }
  if (known) return known;
  checkName(row, 'entity');
  if (all.size === DEFINITION_LIMITS.entities) {
    const message = `There are more entities than the limit of ${DEFINITION_LIMITS.entities}.`;
    row.error('entity', 'definition_too_large', message);
  }
  const entity = { name, row, fields: new Map() };
  all.set(name.toLowerCase(), entity);
  return entity;
}

function checkName(row: FieldRow, column: 'entity' | 'name'): void {
  const name = row.text(column);
  row.limitLength(column, DEFINITION_LIMITS.nameLength);
  if (name.toLowerCase() === TAKEN[column])
    row.error(column, 'invalid_name', `The name ${quote(name)} is reserved.`);
  if (NAME.test(name)) return;
  const mended = name
    .slice(0, DEFINITION_LIMITS.nameLength)
    .match(/[A-Za-z0-9]+/g)
    ?.join('_');
  const message = `${quote(name)} is not a name: start with a letter, and use only letters, digits and _.`;
  row.error(column, 'invalid_name', message, mended && NAME.test(mended) ? mended : undefined);
}

function readKey(field: Field, entity: Entity, entities: Entities, findings: Findings): void {
  const { row, property } = field;
  const kind = row.optional('primary_key_type')?.toLowerCase();
  if (!kind) return;
  const refuse = (message: string, suggestion?: string): void =>
    row.error('primary_key_type', 'invalid_key', message, suggestion);
  if (kind !== 'global' && kind !== 'local') {
    const message = `primary_key_type ${quote(kind)} is not global, local or empty.`;
    return refuse(message, findings.suggest(kind, ['global', 'local']));
  }
  if (property.many) refuse(`${quote(field.name)} is multi-select, so it cannot be a key.`);
  if (entity.key) {
    refuse(
      `${quote(entity.name)} already has the key ${quote(entity.key.name)}, in row ${entity.key.row.number}. A key is one field.`,
    );
  } else if (kind === 'global' && entities.main) {
    refuse(`Only one entity has the global key, and ${quote(entities.main.name)} has it.`, 'local');
  }
  if (kind === 'global') entities.main ??= entity;
  entity.key ??= field;
  property.required = true;
}
