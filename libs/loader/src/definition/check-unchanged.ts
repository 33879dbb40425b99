import type { Place } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary, Property } from '#dictionary';
import { quote } from '#rules';
import { refuseChange, OVERWRITE_ADVICE } from './definition-row.js';
import { DETAIL_COLUMNS } from './entity-details.js';
import type { EntityRow } from './entity-details.js';
import type { Findings } from './findings.js';
import type { FieldColumn } from './formats.js';
import { fieldsOf } from './read-entities.js';
import type { Entities } from './read-entities.js';

const COLUMNS: [keyof Property, FieldColumn][] = [
  ['type', 'type'],
  ['required', 'primary_key_type'],
  ['list', 'coding_name'],
  ['sparse', 'is_sparse_coding'],
  ['many', 'is_multi_select'],
  ['refers', 'referenced_entity_field'],
  ['folder', 'folder_path'],
  ['title', 'title'],
  ['description', 'description'],
  ['units', 'units'],
  ['concept', 'concept'],
  ['linkout', 'linkout'],
];

/** A data dictionary that comes with an append must say what the dataset's own says, in any order. */
export function checkFieldsUnchanged(
  entities: Entities,
  { types, dataset }: Dictionary,
  place: Place,
  findings: Findings,
): void {
  for (const { entity, name, property, row } of fieldsOf(entities)) {
    const field = quote(`${entity}:${name}`);
    const before = own(own(types, entity)?.properties, name);
    if (!before) {
      refuseChange(row, 'name', `The dataset has no field ${field}.`);
      continue;
    }
    const differs = (key: keyof Property): boolean =>
      JSON.stringify(property[key]) !== JSON.stringify(before[key]);
    for (const [key, column] of COLUMNS)
      if (differs(key)) refuseChange(row, column, `The ${column} of ${field} has changed.`);
    if (differs('other_columns'))
      refuseChange(row, 'name', `Other columns of ${field} have changed.`);
  }
  const { main } = entities;
  if (main?.key && main.name !== dataset?.main)
    refuseChange(main.key.row, 'primary_key_type', `The main entity is ${quote(dataset?.main)}.`);

  for (const [entity, { properties }] of Object.entries(types)) {
    const given = entities.all.get(entity.toLowerCase())?.fields;
    const lacking = Object.keys(properties).filter((name) => !given?.has(name.toLowerCase()));
    if (lacking.length === 0) continue;
    const others = lacking.length > 1 ? ` and ${lacking.length - 1} more` : '';
    const message = `The data dictionary lacks the field ${quote(lacking[0])}${others} of ${quote(entity)}. ${OVERWRITE_ADVICE}`;
    findings.add({ ...place, code: 'definition_changed', severity: 'error', message });
  }
}

export function checkDetailsUnchanged(rows: Map<string, EntityRow>, { types }: Dictionary): void {
  for (const [entity, row] of rows) {
    for (const [key, column] of DETAIL_COLUMNS) {
      if (row.optional(column) !== types[entity]![key])
        refuseChange(row, column, `The ${column} of ${quote(entity)} has changed.`);
    }
  }
}
