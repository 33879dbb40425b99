import { fold, wordingsOf } from './code-index.js';
import type { Code, CodeList } from './model.js';
import type { CodeRow } from './read-code-table.js';

export const IMPORT_MODES = ['merge', 'replace'] as const;
export type ImportMode = (typeof IMPORT_MODES)[number];

export interface CodeImport {
  list: CodeList;
  added: number;
  changed: number;
  removed: number;
}

/** `merge` keeps the codes that the rows do not mention; `replace` removes them. */
export function importCodes(list: CodeList, rows: CodeRow[], mode: ImportMode): CodeImport {
  const unmatched = new Map(rows.map((row) => [fold(row.value), row]));
  const codes: Code[] = [];
  let changed = 0;
  for (const old of list.codes) {
    const row = unmatched.get(fold(old.value));
    unmatched.delete(fold(old.value));
    if (!row && mode === 'replace') continue;
    const code = row ? applyRow(old, row) : old;
    if (
      row &&
      JSON.stringify(code) !== JSON.stringify(applyRow(old, { value: '', attributes: {} }))
    ) {
      changed++;
    }
    codes.push(code);
  }
  const removed = list.codes.length - codes.length;
  let lastId = list.codes.reduce((highest, { id }) => Math.max(highest, id), 0);
  for (const row of unmatched.values())
    codes.push(applyRow({ id: ++lastId, value: row.value }, row));
  return { list: { ...list, codes }, added: unmatched.size, changed, removed };
}

/** The value keeps its spelling and earlier wordings keep working, so submitters see no change. */
function applyRow(code: Code, row: CodeRow): Code {
  const label = row.label ?? code.label;
  const attributes: Code['attributes'] = { ...code.attributes };
  for (const [name, value] of Object.entries(row.attributes)) {
    if (value === true || (value && value.length > 0)) attributes[name] = value;
    else delete attributes[name];
  }
  return {
    id: code.id,
    value: code.value,
    label,
    sort_order: row.sort_order ?? code.sort_order,
    placeholder: code.placeholder,
    aliases: distinctFrom(code.value, [...(code.aliases ?? []), ...(row.aliases ?? [])]),
    synonyms: distinctFrom(label, [...wordingsOf(code), ...(row.synonyms ?? [])]),
    attributes: Object.keys(attributes).length > 0 ? attributes : undefined,
  };
}

function distinctFrom(main: string | undefined, others: string[]): string[] | undefined {
  const distinct = new Map(others.map((other) => [fold(other), other]));
  distinct.delete(fold(main ?? ''));
  return distinct.size > 0 ? [...distinct.values()] : undefined;
}
