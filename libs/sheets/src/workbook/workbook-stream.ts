import type { Readable } from 'node:stream';
import type { Source, WorkbookSheet } from './model.js';
import { blocksFor, commentsXml, type Note, noteBoxesXml } from './notes.js';
import { RowPages } from './row-pages.js';
import { SheetNames } from './sheet-names.js';
import { Styles } from './styles.js';
import { ListNames } from './validations.js';
import { contentTypesXml, workbookRelationshipsXml, workbookXml } from './workbook-parts.js';
import { Worksheet } from './worksheet.js';
import { relationshipsXml } from './xml.js';
import { type ZipEntry, zipStream } from './zip-stream.js';

export const XLSX_MEDIA_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

/**
 * An xlsx file, made as fast as it is read. The same sheets give the same bytes. The stream fails
 * with whatever a source throws, or with a Refusal for what Excel cannot hold.
 */
export function workbookStream(sheets: Source<WorkbookSheet>): Readable {
  return zipStream(parts(sheets));
}

async function* parts(sheets: Source<WorkbookSheet>): AsyncGenerator<ZipEntry> {
  const [styles, names, lists] = [new Styles(), new SheetNames(), new ListNames()];
  const written: Worksheet[] = [];
  let noteBlock = 1;
  yield {
    path: '_rels/.rels',
    content: [relationshipsXml([['officeDocument', 'xl/workbook.xml']])],
  };
  for await (const sheet of withOneVisible(sheets)) {
    const pages = new RowPages(sheet);
    try {
      while (pages.hasMore) {
        const worksheet = new Worksheet(names.claim(sheet.name), sheet, pages.headerRow, styles);
        const id = written.push(worksheet);
        const content = worksheet.xml(pages.nextPage(), lists);
        yield { path: `xl/worksheets/sheet${id}.xml`, content };
        if (worksheet.notes.length === 0) continue;
        yield* noteParts(worksheet.notes, id, noteBlock);
        noteBlock += blocksFor(worksheet.notes);
      }
    } finally {
      await pages.close();
    }
  }
  yield { path: 'xl/styles.xml', content: [styles.xml()] };
  yield { path: 'xl/workbook.xml', content: [workbookXml(written, lists)] };
  yield { path: 'xl/_rels/workbook.xml.rels', content: [workbookRelationshipsXml(written)] };
  yield { path: '[Content_Types].xml', content: [contentTypesXml(written)] };
}

function* noteParts(notes: Note[], id: number, firstBlock: number): Generator<ZipEntry> {
  const [boxes, comments] = [`drawings/vmlDrawing${id}.vml`, `comments${id}.xml`];
  const links = relationshipsXml([
    ['vmlDrawing', `../${boxes}`],
    ['comments', `../${comments}`],
  ]);
  yield { path: `xl/worksheets/_rels/sheet${id}.xml.rels`, content: [links] };
  yield { path: `xl/${boxes}`, content: noteBoxesXml(notes, firstBlock) };
  yield { path: `xl/${comments}`, content: commentsXml(notes) };
}

/** Excel does not open a workbook that has no sheet to show. */
async function* withOneVisible(sheets: Source<WorkbookSheet>): AsyncGenerator<WorkbookSheet> {
  let anyVisible = false;
  for await (const sheet of sheets) {
    anyVisible ||= !sheet.hidden;
    yield sheet;
  }
  if (!anyVisible) yield { name: 'Sheet', rows: [] };
}
