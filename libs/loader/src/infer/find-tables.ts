import type { Finding, ReadOptions } from '#contracts';
import { quote } from '#rules';
import { findingsOfRefusal, headingKey } from '#tables';
import type { Sheet } from '#tables';
import { entityOfSheet } from '../definition/file-set.js';
import { findColumns } from './find-columns.js';
import { Names } from './names.js';
import { SourceTable, withoutExcerpts } from './source-table.js';

/** Makes an entity of each sheet, under a name by which the loader will find that sheet again. */
export async function findTables(
  sheets: Sheet[],
  options: ReadOptions,
  findings: Finding[],
): Promise<SourceTable[]> {
  const names = new Names();
  const owners = new Map<string, Sheet>();
  const tables: SourceTable[] = [];
  for (const sheet of sheets) {
    const place = { file: sheet.file, sheet: sheet.sheet };
    try {
      const columns = await findColumns(sheet, options, findings);
      if (columns.length === 0) continue;
      const wanted = ownName(sheet);
      const name = names.claim(wanted) ?? names.mend(wanted, 'table');
      const keys = [isReadAs(sheet, name) ? name : sheet.name, name].map(headingKey);
      const rival = keys.map((key) => owners.get(key)).find(Boolean) ?? misledBy(sheet, tables);
      if (rival || !keys[0]) {
        const cause = rival
          ? `Its name is too like that of ${quote(rival.sheet ?? rival.file)} to tell their entities apart.`
          : 'It has no name to give an entity.';
        const message = `${cause} Rename it to ${sheet.sheet ? name : `${name}, keeping its extension`}.`;
        findings.push({ ...place, code: 'invalid_name', severity: 'error', message });
      }
      for (const key of keys) owners.set(key, sheet);
      tables.push(new SourceTable(name, sheet, columns, options));
    } catch (error) {
      findings.push(...findingsOfRefusal(error, place).map(withoutExcerpts));
    }
  }
  return tables;
}

/** `visits.data.csv` holds visits, and a sheet that nobody has named goes by its workbook. */
function ownName(sheet: Sheet): string {
  const stem = sheet.file.split(/[/\\]/).at(-1)!.split('.')[0]!;
  const isUnnamed = sheet.sheet !== undefined && isReadAs(sheet, stem);
  return isUnnamed || (/\.data$/i.test(sheet.name) && isReadAs(sheet, stem)) ? stem : sheet.name;
}

/** The loader takes `old.visits.csv` for a file of `visits`, where there is such an entity. */
function misledBy(sheet: Sheet, earlier: SourceTable[]): Sheet | undefined {
  return earlier.find((table) => isReadAs(sheet, table.name) || isReadAs(table.sheet, sheet.name))
    ?.sheet;
}

export function isReadAs(sheet: Sheet, entity: string): boolean {
  const types = { [entity]: { key: [], properties: {} } };
  return entityOfSheet(sheet, { name: entity, version: '', types, code_lists: {} }) !== undefined;
}
