import { headOf } from './content.js';
import type { Content } from './content.js';
import { openEntries } from './entries.js';
import { tooLarge } from './faults.js';
import { isJsonLines, openJsonLines } from './json-lines/open-json-lines.js';
import type { Opening } from './opening.js';
import { refuseOtherBytes, refuseOtherZip } from './other-formats.js';
import { gunzipped } from './packing/gzip.js';
import { zipEntries } from './packing/zip.js';
import type { OpenedFile } from './sheet.js';
import { delimitedSheet } from './text/delimited-sheet.js';
import { openText } from './text/text-file.js';
import { isWorkbook, openWorkbook } from './workbook/open-workbook.js';

const HEAD_BYTES = 2 ** 18;
const GZIP = /^1f8b/;
const ZIP = /^504b(0304|0506|0708)/;
const MOST_LAYERS = 4;

/** Opens a file as what its first bytes say that it is. `layers` counts the archives around it. */
export async function openContent(
  content: Content,
  opening: Opening,
  layers = 0,
): Promise<OpenedFile> {
  const head = await headOf(content, HEAD_BYTES);
  const start = head.toString('hex', 0, 4);
  if (GZIP.test(start) || ZIP.test(start)) {
    if (layers === MOST_LAYERS) {
      const message = `It has archives within archives past the limit of ${MOST_LAYERS} levels.`;
      throw tooLarge('nested_too_deep', message);
    }
    return GZIP.test(start)
      ? openContent(gunzipped(content, opening.allowance), opening, layers + 1)
      : openZip(content, opening, layers);
  }
  refuseOtherBytes(head);
  const isWhole = head.length < HEAD_BYTES;
  const [text, sample] = await openText(content, head, isWhole, opening.options.encoding);
  if (isJsonLines(sample)) return openJsonLines(text, opening);
  return { sheets: [delimitedSheet(text, sample, isWhole, opening)], notes: [] };
}

async function openZip(content: Content, opening: Opening, layers: number): Promise<OpenedFile> {
  const source = content.source ?? (await opening.spool.keep(content.file, content.chunks()));
  const entries = await zipEntries(source, opening.allowance);
  refuseOtherZip(entries.map(({ file }) => file));
  if (isWorkbook(entries)) return openWorkbook(content.file, entries, opening);
  const folder = content.isEntry ? `${content.file}/` : '';
  return openEntries(
    entries.map((entry) => ({ ...entry, file: folder + entry.file })),
    (entry) => openContent({ ...entry, isEntry: true }, opening, layers + 1),
  );
}
