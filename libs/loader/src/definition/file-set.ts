import type { Finding } from '#contracts';
import type { Dictionary } from '#dictionary';
import { REMARK_MARK, headingKey } from '#tables';
import type { Sheet } from '#tables';

export interface FileSet {
  dataDictionary?: Sheet;
  codings?: Sheet;
  entities?: Sheet;
  /** All other tables, whether or not they are named after an entity. */
  data: Sheet[];
  findings: Finding[];
}

type Role = 'dataDictionary' | 'codings' | 'entities';

const ROLES = new Map<string, [Role, described: string]>([
  [headingKey('data_dictionary'), ['dataDictionary', 'data dictionary']],
  [headingKey('codings'), ['codings', 'codings file']],
  [headingKey('entity_metadata'), ['entities', 'entity file']],
  [headingKey('entity_dictionary'), ['entities', 'entity file']],
]);
const EXTENSIONS = /(\.(csv|tsv|tab|txt|jsonl|ndjson|xlsx|xlsm))?(\.gz)?$/i;
const UNNAMED_SHEET = /^(sheet|tabelle|feuil|feuille|hoja|foglio|blad|planilha|folha|ark) ?1$/i;
const LONGEST_SHEET_NAME = 31;

/** Tells the files that define a dataset from those that hold its data, by their names alone. */
export function sortFileSet(sheets: Sheet[]): FileSet {
  const set: FileSet = { data: [], findings: [] };
  for (const sheet of sheets) {
    const names = namesOf(sheet);
    if (names[0]!.startsWith(REMARK_MARK)) continue;
    const place = { file: sheet.file, sheet: sheet.sheet };
    const [role, described] = ROLES.get(headingKey(names.at(-1)!.split('.').at(-1)!)) ?? [];
    const rival = role && set[role];
    if (sheet.hidden) {
      const message = `The sheet ${JSON.stringify(sheet.name)} is hidden, so it was not read.`;
      set.findings.push({ ...place, code: 'hidden_sheet', severity: 'warning', message });
    } else if (rival) {
      const message = `${describe(rival)} and ${describe(sheet)} are both named as the ${described}. Keep one of them.`;
      set.findings.push({ ...place, code: 'duplicate_file', severity: 'error', message });
    } else if (role) set[role] = sheet;
    else set.data.push(sheet);
  }
  return set;
}

/** Reads `<entity>`, `<entity>.data`, `<dataset>.<entity>` and `<dataset>.<entity>.data`. */
export function entityOfSheet(sheet: Sheet, { types }: Dictionary): string | undefined {
  const entities = Object.keys(types);
  const named = (part: string | undefined): string | undefined =>
    entities.find((entity) => entity.toLowerCase() === part);
  for (const name of namesOf(sheet)) {
    const parts = name.toLowerCase().split('.');
    const entity = (parts.at(-1) === 'data' && named(parts.at(-2))) || named(parts.at(-1));
    if (entity) return entity;
  }
  // Excel cuts a sheet's name short.
  const cut = sheet.sheet?.length === LONGEST_SHEET_NAME ? sheet.sheet.toLowerCase() : undefined;
  const longer = cut ? entities.filter((entity) => entity.toLowerCase().startsWith(cut)) : [];
  return longer.length === 1 ? longer[0] : undefined;
}

/** A sheet that nobody has named goes by its workbook's name too. */
function namesOf({ file, sheet }: Sheet): string[] {
  const stem = file.split(/[/\\]/).at(-1)!.replace(EXTENSIONS, '').trim();
  if (sheet === undefined) return [stem];
  const name = sheet.trim().replace(EXTENSIONS, '');
  return UNNAMED_SHEET.test(name) ? [name, stem] : [name];
}

function describe({ file, sheet }: Sheet): string {
  return JSON.stringify(sheet ? `${file}: ${sheet}` : file);
}
