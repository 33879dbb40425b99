import type { Property } from '#dictionary';
import { quote } from '#rules';
import { headingKey, plainBoolean } from '#tables';
import { reservedCoding } from '../codings/reserved.js';
import type { DefinitionRow } from './definition-row.js';
import { DEFINITION_LIMITS, FIELD_TYPES, UNKNOWN_TYPE, isTemporal } from './formats.js';
import type { FieldColumn } from './formats.js';

export type FieldRow = DefinitionRow<FieldColumn>;

const TYPES_BY_OTHER_NAMES: [RegExp, string][] = [
  [/^(numeric|number|double|decimal|real|float\d+|continuous)$/, 'float'],
  [/^(int\d*|bigint|long)$/, 'integer'],
  [/^(str|text|char|character|varchar|categorical)$/, 'string'],
  [/^timestamp$/, 'datetime'],
  [/^(bool|logical)$/, 'boolean'],
];

/** What a row says of its field, apart from its key and link, which depend on other rows. */
export function readProperty(row: FieldRow): Property {
  row.limitLength('title');
  row.limitLength('coding_name', DEFINITION_LIMITS.nameLength);
  // Every key is set here, so that their order, and with it the hash, never varies.
  const property: Property = {
    type: readType(row),
    title: row.optional('title'),
    description: row.optional('description'),
    required: undefined,
    list: row.optional('coding_name'),
    sparse: readFlag(row, 'is_sparse_coding') || undefined,
    many: readFlag(row, 'is_multi_select') ? {} : undefined,
    refers: undefined,
    folder: readFolder(row),
    units: row.optional('units'),
    concept: row.optional('concept'),
    linkout: readLinkout(row),
    other_columns: readOtherColumns(row),
  };
  checkCombination(row, property);
  return property;
}

function readType(row: FieldRow): Property['type'] {
  const text = row.required('type');
  const type = text && FIELD_TYPES.get(headingKey(text));
  if (text && !type) {
    const meant = TYPES_BY_OTHER_NAMES.find(([names]) => names.test(headingKey(text)))?.[1];
    const message = `${quote(text)} is not a type. The types are ${[...FIELD_TYPES.keys()].join(', ')}.`;
    row.error('type', 'unknown_field_type', message, meant);
  }
  return type || UNKNOWN_TYPE;
}

function readFlag(row: FieldRow, column: FieldColumn): boolean {
  const text = row.optional(column);
  const flag = text === undefined ? false : plainBoolean(text);
  if (flag === undefined)
    row.error(column, 'invalid_boolean', `${column} ${quote(text)} is not yes, no or empty.`);
  return flag ?? false;
}

function readFolder(row: FieldRow): string[] | undefined {
  const levels = (row.optional('folder_path') ?? '').split('>').map((level) => level.trim());
  return levels.some(Boolean) ? levels.filter(Boolean) : undefined;
}

function readLinkout(row: FieldRow): string | undefined {
  const text = row.optional('linkout');
  if (text && !/^https?:\/\/\S+$/i.test(text)) {
    const message = `The linkout ${quote(text)} is not an http or https address. It is kept as plain text.`;
    row.warn('linkout', 'invalid_linkout', message);
  }
  return text;
}

function readOtherColumns(row: FieldRow): Record<string, string> | undefined {
  const cells = row.others();
  const axis = row.optional('longitudinal_axis_type');
  if (axis) cells.push(['longitudinal_axis_type', axis]);
  cells.sort(([a], [b]) => (a < b ? -1 : 1));
  return cells.length > 0 ? Object.fromEntries(cells) : undefined;
}

function checkCombination(row: FieldRow, { type, list, sparse, many }: Property): void {
  const field = quote(row.text('name'));
  const refuse = (column: FieldColumn, problem: string): void =>
    row.error(column, 'invalid_combination', `${field} ${problem}`);
  const warn = (problem: string): void =>
    row.warn('is_multi_select', 'unusual_combination', `${field} ${problem}`);

  if (!list) {
    if (sparse) refuse('is_sparse_coding', 'is sparse, so it needs a coding_name.');
    if (many) warn('is multi-select with no coding, so any values of its type are taken.');
  } else if (reservedCoding(list) && type !== 'string' && type !== UNKNOWN_TYPE) {
    refuse('type', 'holds ICD codes, so its type must be string: 0010 is not 10.');
  } else if (isTemporal(type)) {
    if (many) refuse('is_multi_select', 'holds coded dates, so it cannot be multi-select.');
    if (!sparse) refuse('is_sparse_coding', 'holds dates, so its coding must be sparse.');
  } else if (sparse && many) {
    warn('is both sparse and multi-select, so an item that is no code is taken as it is.');
  }
}
