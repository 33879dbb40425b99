import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';
import { DEFAULT_READ_LIMITS, Refusal } from '#contracts';
import { bufferSource, openSheets, textOf } from '#tables';

export async function tablesOf(opened) {
  const tables = [];
  for (const sheet of opened.sheets) {
    const rows = [];
    for await (const batch of sheet.rows()) rows.push(...batch);
    tables.push({
      ...sheet,
      numbers: rows.map(({ number }) => number),
      cells: rows.map(({ cells }) => cells),
      texts: rows.map(({ cells }) => cells.map(textOf)),
      codes: sheet.notes.map(({ code }) => code),
    });
  }
  await opened.close();
  return tables;
}

export const open = (bytes, options = {}, limits = {}) =>
  openSheets(bufferSource('f', Buffer.from(bytes)), options, { ...DEFAULT_READ_LIMITS, ...limits });
export const readAll = async (bytes, options?, limits?) =>
  tablesOf(await open(bytes, options, limits));
export const read = async (bytes, options?) => (await readAll(bytes, options))[0];
export const refusal = (bytes, options?, limits?) =>
  readAll(bytes, options, limits).then(
    () => 'accepted',
    (error) => (error instanceof Refusal ? `${error.kind} ${error.code} ${error.message}` : error),
  );
export const latin1 = (text) => Buffer.from(text, 'latin1');

export function zip(files, options = {}) {
  const archive = new yazl.ZipFile();
  for (const [path, bytes] of Object.entries<any>(files))
    archive.addBuffer(Buffer.from(bytes), path, options);
  archive.end();
  return buffer(archive.outputStream);
}

export function workbook(
  rows,
  { strings = '', format = '', settings = '', after = '' } = {},
  more = {},
) {
  const link = (id, kind, target) =>
    `<Relationship Id="${id}" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/${kind}" Target="${target}"/>`;
  return zip({
    '_rels/.rels': `<Relationships>${link('a', 'officeDocument', '/xl/book.xml')}</Relationships>`,
    'xl/book.xml': `<workbook>${settings}<sheets><sheet name="Chart" r:id="d"/><sheet name="R&amp;D" r:id="a"/></sheets></workbook>`,
    'xl/_rels/book.xml.rels':
      `<Relationships>${link('a', 'worksheet', 'Sheet.xml')}${link('b', 'styles', '../xl/styles.xml')}` +
      `${link('c', 'sharedStrings', 'strings.xml')}${link('d', 'chartsheet', 'chart.xml')}</Relationships>`,
    'xl/styles.xml':
      `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts>` +
      `<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="164"/></cellXfs>` +
      `<dxfs><dxf><numFmt numFmtId="164" formatCode="0%"/></dxf></dxfs></styleSheet>`,
    'xl/strings.xml': `<sst>${strings}</sst>`,
    'xl/sheet.xml': `<?xml version="1.0"?>\n<x:worksheet><x:sheetData>${rows}</x:sheetData>${after}</x:worksheet>`,
    ...more,
  });
}
