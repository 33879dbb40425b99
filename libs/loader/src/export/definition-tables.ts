import { own } from '#dictionary';
import type { Dictionary, Property } from '#dictionary';
import type { CellValue, TextTable } from '#sheets';
import { DETAIL_COLUMNS } from '../definition/entity-details.js';
import { CODINGS, DATA_DICTIONARY, ENTITY_FILE, fieldTypeName } from '../definition/formats.js';
import type { CodeColumn, FieldColumn } from '../definition/formats.js';

type Row<Column extends string = string> = Partial<Record<Column, CellValue>>;

const ROWS_IN_BATCH = 1000;

/** The three files that compile to the dictionary. */
export function definitionTables(dictionary: Dictionary): TextTable[] {
  const fields = fieldRows(dictionary);
  const fieldColumns = new Set([...DATA_DICTIONARY.columns, ...fields.flatMap(Object.keys)]);
  return [
    tableOf('data_dictionary', [...fieldColumns], fields),
    tableOf('codings', CODINGS.columns, codeRows(dictionary)),
    tableOf('entity_dictionary', ENTITY_FILE.columns, entityRows(dictionary)),
  ];
}

function tableOf(name: string, headings: readonly string[], rows: Row[]): TextTable {
  return {
    type: name,
    columns: headings.map((heading) => ({ heading })),
    *rows(): Generator<CellValue[][]> {
      for (let start = 0; start < rows.length; start += ROWS_IN_BATCH) {
        const batch = rows.slice(start, start + ROWS_IN_BATCH);
        yield batch.map((row) => headings.map((heading) => own(row, heading)));
      }
    },
  };
}

function fieldRows({ types, dataset }: Dictionary): Row[] {
  return Object.entries(types).flatMap(([entity, { key, properties }]) => {
    const keyType = entity === dataset?.main ? 'global' : 'local';
    return Object.entries(properties).map(([name, property]) => ({
      ...property.other_columns,
      ...fieldCells(property),
      entity,
      name,
      primary_key_type: key.includes(name) ? keyType : undefined,
    }));
  });
}

function fieldCells(property: Property): Row<FieldColumn> {
  const { refers, title, description, units, concept, linkout } = property;
  return {
    type: fieldTypeName(property.type),
    coding_name: property.list,
    is_sparse_coding: property.sparse ? 'yes' : undefined,
    is_multi_select: property.many ? 'yes' : undefined,
    referenced_entity_field: refers && `${refers.type}:${refers.property}`,
    relationship: refers?.relationship,
    folder_path: property.folder?.join(' > '),
    title,
    description,
    units,
    concept,
    linkout,
  };
}

/** The codes of an official table are left out, since the name of their coding brings them. */
function codeRows({ code_lists }: Dictionary): Row<CodeColumn>[] {
  return Object.entries(code_lists).flatMap(([name, { codes }]) =>
    codes
      .filter(({ official }) => !official)
      .map((code) => ({
        coding_name: name,
        code: code.value,
        meaning: code.label,
        parent_code: code.parent,
        display_order: code.sort_order,
        concept: code.concept,
      })),
  );
}

/** A row needs a title, so an entity with none had no row. */
function entityRows({ types }: Dictionary): Row[] {
  return Object.entries(types)
    .filter(([, { title }]) => title)
    .map(([entity, type]) => ({
      entity,
      ...Object.fromEntries(DETAIL_COLUMNS.map(([key, column]) => [column, type[key]])),
    }));
}
