import type { Property } from '#dictionary';

/** What one of the three definition files looks like. */
export interface TableFormat<Column extends string> {
  /** As a message names the file. */
  title: string;
  columns: readonly Column[];
  /** These headings must be there. */
  required: readonly Column[];
  /** No value of these is a word such as NA, so one that is shows how the file writes an empty cell. */
  neverMissingWords: readonly Column[];
  keepsOtherColumns?: boolean;
  mostRows: number;
}

export const DEFINITION_LIMITS = {
  fields: 50_000,
  entities: 1000,
  codes: 500_000,
  /** Of the cells of one file. */
  characters: 32 * 2 ** 20,
  nameLength: 255,
  /** Of titles, codes and meanings, which findings repeat. */
  labelLength: 2000,
  treeDepth: 64,
};

// prettier-ignore
const FIELD_COLUMNS = [
  'entity', 'name', 'type', 'primary_key_type', 'coding_name', 'is_sparse_coding',
  'is_multi_select', 'longitudinal_axis_type', 'referenced_entity_field', 'relationship',
  'folder_path', 'title', 'description', 'units', 'concept', 'linkout',
] as const;
export type FieldColumn = (typeof FIELD_COLUMNS)[number];

export const DATA_DICTIONARY: TableFormat<FieldColumn> = {
  title: 'The data dictionary',
  columns: FIELD_COLUMNS,
  required: ['entity', 'name', 'type', 'primary_key_type'],
  neverMissingWords: ['primary_key_type', 'is_sparse_coding', 'is_multi_select', 'relationship'],
  keepsOtherColumns: true,
  mostRows: DEFINITION_LIMITS.fields,
};

// prettier-ignore
const CODE_COLUMNS = [
  'coding_name', 'code', 'meaning', 'parent_code', 'display_order', 'concept',
] as const;
export type CodeColumn = (typeof CODE_COLUMNS)[number];

export const CODINGS: TableFormat<CodeColumn> = {
  title: 'The codings file',
  columns: CODE_COLUMNS,
  required: ['coding_name', 'code', 'meaning'],
  neverMissingWords: ['display_order', 'concept'],
  mostRows: DEFINITION_LIMITS.codes,
};

// prettier-ignore
const ENTITY_COLUMNS = [
  'entity', 'entity_title', 'entity_label_singular', 'entity_label_plural', 'entity_description',
] as const;
export type EntityColumn = (typeof ENTITY_COLUMNS)[number];

export const ENTITY_FILE: TableFormat<EntityColumn> = {
  title: 'The entity file',
  columns: ENTITY_COLUMNS,
  required: ['entity', 'entity_title'],
  neverMissingWords: ['entity_label_singular', 'entity_label_plural'],
  mostRows: DEFINITION_LIMITS.entities,
};

/** By the names that a data dictionary gives them. */
export const FIELD_TYPES = new Map<string, Property['type']>([
  ['string', 'string'],
  ['integer', 'integer'],
  ['float', 'number'],
  ['date', 'date'],
  ['datetime', 'date_time'],
  ['boolean', 'boolean'],
]);

/** Stands in for a type that could not be read, so that one fault does not cause more. */
export const UNKNOWN_TYPE = 'any';

export function fieldTypeName(type: Property['type']): string {
  return [...FIELD_TYPES].find(([, each]) => each === type)?.[0] ?? type;
}

export function isTemporal(type: Property['type']): boolean {
  return type === 'date' || type === 'date_time';
}
