import { csvLine } from '#sheets';
import { CODINGS, DATA_DICTIONARY, ENTITY_FILE } from '../definition/formats.js';
import type { CodeColumn, FieldColumn, TableFormat } from '../definition/formats.js';
import { isReadAs } from './find-tables.js';
import { titleOf } from './names.js';
import type { Column, Table } from './table.js';

type Line<Heading extends string> = Partial<Record<Heading, string>>;

const UNITS = /[([]([^()[\]]{1,20})[)\]]$/;

/** The three definition files, with every column, so that the user sees what else can be said. */
export function draftFiles(tables: Table[]): Record<string, string> {
  const entities = tables.map((table) => ({
    entity: table.name,
    entity_title: entityTitle(table),
  }));
  return {
    'data_dictionary.csv': csvOf(DATA_DICTIONARY, tables.flatMap(fieldLines)),
    'codings.csv': csvOf(
      CODINGS,
      tables.flatMap(({ columns }) => columns.flatMap(codeLines)),
    ),
    'entity_dictionary.csv': csvOf(ENTITY_FILE, entities),
  };
}

function csvOf<Heading extends string>(
  { columns }: TableFormat<Heading>,
  lines: Line<Heading>[],
): string {
  const rows = [columns, ...lines.map((line) => columns.map((column) => line[column]))];
  return rows.map((row) => csvLine(row, { mode: 'exact' })).join('');
}

/** The loader finds a file whose name is no valid one by the entity's title. */
function entityTitle({ name, source: { sheet } }: Table): string {
  return isReadAs(sheet, name) ? titleOf(name) : sheet.name;
}

function fieldLines(table: Table): Line<FieldColumn>[] {
  const headings = new Set(table.columns.map(({ heading }) => heading));
  return table.columns.map(
    ({ draft: { name, heading, type, key, link, coding, multi_select } }) => {
      // The loader finds a column whose heading is no valid name by the field's title.
      const isFree = name === heading && !headings.has(titleOf(name));
      return {
        entity: table.name,
        name,
        type,
        primary_key_type: key,
        coding_name: coding?.name,
        is_sparse_coding: coding?.sparse ? 'yes' : '',
        is_multi_select: multi_select ? 'yes' : '',
        referenced_entity_field: link?.to,
        relationship: link?.relationship,
        folder_path: titleOf(table.name),
        title: isFree ? titleOf(name) : heading,
        units: type === 'integer' || type === 'float' ? UNITS.exec(heading)?.[1] : undefined,
      };
    },
  );
}

function codeLines({ draft, codes }: Column): Line<CodeColumn>[] {
  return codes.map((code, index) => ({
    coding_name: draft.coding!.name,
    code,
    meaning: code,
    display_order: String(index + 1),
  }));
}
