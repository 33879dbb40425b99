import type { Finding, Place, TableMap } from '#contracts';
import { REMARK_MARK } from '#tables';
import type { Sheet } from '#tables';
import { columnKinds } from './column-kinds.js';
import type { ColumnKind } from './column-kinds.js';
import { addTo } from './multimap.js';
import type { ReportedFile } from './report.js';

/** A sheet of the file that the marked workbook copies. */
export interface ShownSheet {
  sheet: Sheet;
  /** By which its type is found when it is uploaded again. */
  name: string;
  /** Absent where no records were read from it. */
  table?: TableMap;
  /** The positions after this one belong to the next table. */
  lastPosition: number;
  /** Those about it that have no position. */
  findings: Finding[];
  literal: boolean;
  kinds: ColumnKind[];
}

const DATA_DICTIONARY = /data[\s_-]?dictionary$/i;

/**
 * The tables that were read, the sheets that could not be, and all of a file set. What was left
 * out of the upload is left out here too, since it was not meant for the project.
 */
export function shownSheets(file: ReportedFile, general: Finding[]): ShownSheet[] {
  const sheets = file.opened?.sheets ?? [];
  const isFileSet = sheets.some(({ name }) => DATA_DICTIONARY.test(name));
  const [findingsAt, unmatched] = [byPlace(general), byPlace(sheets)];
  const show = (sheet: Sheet, table?: TableMap, next?: TableMap): ShownSheet => ({
    sheet,
    table,
    lastPosition: next?.offset ?? Infinity,
    name: nameOf(sheet, table),
    findings: findingsAt.get(placeKey(sheet)) ?? [],
    literal: file.literal || isFileSet,
    kinds: columnKinds(table, file.dictionary),
  });
  const tables = file.tables.flatMap((table, index) => {
    const sheet = unmatched.get(placeKey(table))?.shift();
    return sheet ? [show(sheet, table, file.tables[index + 1])] : [];
  });
  const others = [...unmatched.values()]
    .flat()
    .map((sheet) => show(sheet))
    .filter(({ sheet, findings }) => {
      if (sheet.hidden || sheet.name.startsWith(REMARK_MARK)) return false;
      if (findings.some(({ code }) => code === 'left_out')) return false;
      return isFileSet || findings.length > 0;
    });
  return [...others, ...tables];
}

function nameOf({ format, name }: Sheet, table: TableMap | undefined): string {
  // A remark's name was no obstacle while the sheet was alone.
  const own = name.startsWith(REMARK_MARK) ? `_${name}` : name;
  return format === 'workbook' && own === name ? name : (table?.type ?? own);
}

function placeKey({ file, sheet }: Place): string {
  return JSON.stringify([file, sheet]);
}

function byPlace<Item extends Place>(items: Item[]): Map<string, Item[]> {
  const index = new Map<string, Item[]>();
  for (const item of items) addTo(index, placeKey(item), item);
  return index;
}
