import { detached } from '#formats';
import type { Content } from '../content.js';
import { NoTable, damaged, excerpt, rowLimits } from '../faults.js';
import type { Opening } from '../opening.js';
import type { OpenedFile } from '../sheet.js';
import type { Book } from './cell-reader.js';
import { isSet, unescapeText } from './escapes.js';
import { Parts } from './parts.js';
import type { Relationship } from './parts.js';
import { SharedStrings } from './shared-strings.js';
import { Styles } from './styles.js';
import { worksheet } from './worksheet.js';

interface Tab {
  name: string;
  id: string;
  hidden: boolean;
}

type Settings = Pick<Book, 'calendar' | 'isUncalculated'>;

const LONGEST_NAME = 255;

export function isWorkbook(entries: Content[]): boolean {
  return entries.some(({ file }) => /^(?:_rels\/\.rels|xl\/workbook\.xml)$/i.test(file));
}

export async function openWorkbook(
  file: string,
  entries: Content[],
  opening: Opening,
): Promise<OpenedFile> {
  const parts = new Parts(entries, opening.limits);
  const main = partOfKind(await parts.relationships(), 'officeDocument');
  if (!main) throw damaged('the workbook has no list of its sheets');
  const related = await parts.relationships(main);
  const { tabs, settings } = await readTabs(parts, main, opening);
  const loadBook = bookLoader(parts, related, settings, opening);

  const used = new Set<Content>();
  const sheets = tabs.flatMap((tab) => {
    const { kind, part } = related.get(tab.id) ?? {};
    // Charts, dialogs and macros have no cells to read.
    if (!tab.id || (kind && kind !== 'worksheet')) return [];
    if (!part || used.has(part)) throw damaged(`its sheet ${excerpt(tab.name)} is missing`);
    used.add(part);
    return worksheet({ file, ...tab, part }, parts, loadBook, opening);
  });
  if (sheets.length === 0) throw new NoTable('It has no sheet with cells.', 'no_tables');
  return { sheets, notes: [] };
}

function partOfKind(related: Map<string, Relationship>, wanted: string): Content | undefined {
  return [...related.values()].find(({ kind }) => kind === wanted)?.part;
}

async function readTabs(
  parts: Parts,
  main: Content,
  { allowance }: Opening,
): Promise<{ tabs: Tab[]; settings: Settings }> {
  const tabs: Tab[] = [];
  const settings: Settings = { calendar: '1900', isUncalculated: false };
  await parts.read(main, {
    open(name, attributes) {
      const short = (key: string): string =>
        detached(attributes.get(key)?.slice(0, LONGEST_NAME) ?? '');
      if (name === 'fileVersion' && short('appName') === 'Calc') settings.calendar = 'libre';
      if (name === 'workbookPr' && isSet(attributes.get('date1904'))) settings.calendar = '1904';
      if (name === 'calcPr') settings.isUncalculated = isSet(attributes.get('fullCalcOnLoad'));
      if (name !== 'sheet') return;
      allowance.spendEntries(1);
      const title = unescapeText(short('name')).replace(/[\p{Cc}\p{Cs}]/gu, '\ufffd');
      tabs.push({ name: title, id: short('id'), hidden: /hidden/i.test(short('state')) });
    },
  });
  return { tabs, settings };
}

/** The styles and texts that all sheets share. They are read once, when a sheet first needs them. */
function bookLoader(
  parts: Parts,
  related: Map<string, Relationship>,
  settings: Settings,
  { spool, limits }: Opening,
): () => Promise<Book> {
  const load = async (): Promise<[Book['formats'], SharedStrings]> => {
    const [styles, strings] = [new Styles(), new SharedStrings(spool, rowLimits(limits))];
    for (const [kind, listener] of Object.entries({ styles, sharedStrings: strings })) {
      const part = partOfKind(related, kind);
      if (part) await parts.read(part, listener);
    }
    return [styles.byStyle(), strings];
  };
  let loading: ReturnType<typeof load> | undefined;
  return async () => {
    const [formats, strings] = await (loading ??= load());
    return { ...settings, formats, stringAt: strings.reader() };
  };
}
