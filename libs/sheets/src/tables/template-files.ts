import type { Readable } from 'node:stream';
import type { Dictionary } from '#dictionary';
import { workbookStream } from '../workbook/index.js';
import { ChoiceLists } from './choice-lists.js';
import { chooseTypes } from './choose-types.js';
import { codesSheets, guideSheet } from './guide-sheets.js';
import { delimitedFile } from './table-files.js';
import type { TableFile } from './table-files.js';
import { templateColumns, typeColumn } from './template-columns.js';
import { templateSheet } from './template-sheet.js';
import { allowsTypeColumn, sharesSheetName } from './type-column.js';

export const TEMPLATE_FORMATS = ['xlsx', 'csv', 'tsv'] as const;

/**
 * Empty tables for the types that are asked for, or else for all. Several of text come as a zip.
 * @throws Refusal for an unknown type, or for one that is wider than Excel
 */
export function templateFile(
  dictionary: Dictionary,
  format: (typeof TEMPLATE_FORMATS)[number],
  types?: string[],
): TableFile {
  if (format === 'xlsx') return { extension: format, content: templateWorkbook(dictionary, types) };
  const tables = chooseTypes(dictionary, types).map((type) => ({
    type,
    columns: templateColumns(type, dictionary),
    rows: () => [],
  }));
  return delimitedFile(tables, format, tables.length !== 1);
}

/** A sheet for each type, and then those that explain them. It throws as `templateFile` does. */
export function templateWorkbook(dictionary: Dictionary, types?: string[]): Readable {
  const tables = chooseTypes(dictionary, types).map((type) => {
    const needsType = sharesSheetName(type, dictionary) && allowsTypeColumn(type, dictionary);
    const columns = templateColumns(type, dictionary);
    return { type, columns: needsType ? [typeColumn(type), ...columns] : columns };
  });
  const lists = new ChoiceLists(dictionary);
  const sheets = tables.map((table) => templateSheet(table, dictionary, lists));
  return workbookStream([
    ...sheets,
    guideSheet(tables),
    ...codesSheets(tables, dictionary),
    ...lists.sheets,
  ]);
}
