import type { Finding, ReadOptions } from '#contracts';
import { checkReadOptions } from '#tables';
import type { OpenedFile } from '#tables';
import { sortFileSet } from '../definition/file-set.js';
import { chooseCodes } from './codes.js';
import { draftFiles } from './draft-files.js';
import type { DatasetDraft, EntityDraft } from './draft.js';
import { findTables } from './find-tables.js';
import { chooseMain, findKeys } from './keys.js';
import { chooseLinks } from './links.js';
import { Names } from './names.js';
import { Table } from './table.js';
import { chooseTypes } from './types.js';
import { reportUnloadable } from './unloadable.js';

/**
 * Drafts the definition files for plain tables, from all of their rows. Unless it reports an error,
 * the draft compiles, and loads these tables under the same options. Any definition that is
 * already among the files is passed over.
 * @throws Refusal for options that cannot be meant
 */
export async function inferDataset(
  opened: OpenedFile,
  options: ReadOptions = {},
): Promise<DatasetDraft> {
  checkReadOptions(options);
  const set = sortFileSet(opened.sheets);
  const findings: Finding[] = [...opened.notes, ...set.findings];
  const sources = await findTables(set.data, options, findings);
  if (sources.length === 0) {
    const message = 'There is no table to draft a dictionary from.';
    findings.push({ code: 'no_tables', severity: 'error', message });
    return { files: {}, entities: [], findings };
  }

  const tables = sources.map((source) => new Table(source, options, findings));
  for (const table of tables) {
    await table.profile();
    chooseTypes(table, options);
  }
  const matches = await findKeys(tables);
  const main = await chooseMain(tables, matches, findings);
  chooseLinks(tables, matches, main);
  const codings = new Names();
  for (const table of tables) {
    await chooseCodes(table, codings);
    reportUnloadable(table);
  }
  tables.sort((a, b) => Number(b === main) - Number(a === main));
  return { files: draftFiles(tables), main: main?.name, entities: tables.map(summaryOf), findings };
}

function summaryOf({ name, source: { sheet }, rows, columns }: Table): EntityDraft {
  for (const { draft } of columns)
    if (draft.name !== draft.heading)
      draft.reasons.push(
        'Its heading is no valid name, so keep it as the title: the column is found by that.',
      );
  return {
    name,
    file: sheet.file,
    sheet: sheet.sheet,
    rows,
    fields: columns.map(({ draft }) => draft),
  };
}
