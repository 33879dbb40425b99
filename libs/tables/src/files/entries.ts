import type { Content } from './content.js';
import { NoTable, placed } from './faults.js';
import type { OpenedFile } from './sheet.js';

const LITTER = /(?:^|\/)(?:\.[^/.]|__MACOSX(?:\/|$)|~\$|(?:Thumbs\.db|desktop\.ini)$)/i;
// Any text reads as a table of one column, so only their names tell these from tables.
const PROSE_OR_CODE =
  /(?:^|\/)(?:readme|licen[cs]e|changelog|\w+sums)(?:\.txt)?$|\.(?:md|rst|log|ya?ml|toml|ini|py|r|rmd|ipynb|sh|sql|sas|do|md5|sha\d+)$/i;
const MOST_NOTES = 50;

/** What systems and programs leave beside people's files. */
export function isLitter(path: string): boolean {
  return LITTER.test(path);
}

/** Opens the files of an archive or a folder, and leaves out those that are no tables. */
export async function openEntries(
  entries: Content[],
  open: (entry: Content) => Promise<OpenedFile>,
): Promise<OpenedFile> {
  const opened: OpenedFile = { sheets: [], notes: [] };
  const leftOut: string[] = [];
  for (const entry of entries.filter(({ file }) => !isLitter(file))) {
    try {
      if (PROSE_OR_CODE.test(entry.file)) throw new NoTable('By its name, it is no table.');
      const { sheets, notes } = await open(entry);
      opened.sheets.push(...sheets);
      opened.notes.push(...notes);
    } catch (error) {
      if (!(error instanceof NoTable)) throw placed(error, entry.file);
      leftOut.push(`${entry.file} was left out. ${error.message}`);
    }
  }
  if (opened.sheets.length === 0)
    throw new NoTable(['It holds no table.', ...leftOut.slice(0, 3)].join(' '), 'no_tables');
  const others = leftOut.splice(MOST_NOTES).length;
  if (others > 0) leftOut.push(`${others} more files were left out, since they are no tables.`);
  for (const message of leftOut)
    opened.notes.push({ code: 'left_out', severity: 'warning', message });
  return opened;
}
