import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { syntheticSample } from '#biobank';
import { columnLetters } from '#contracts';
import { csvLine } from '#sheets';

const ROWS_PER_PIECE = 2000;
const OPENXML = 'http://schemas.openxmlformats.org';
const RELATIONSHIPS = `${OPENXML}/officeDocument/2006/relationships`;
const MAIN = `xmlns="${OPENXML}/spreadsheetml/2006/main"`;

type Row = (string | number | undefined)[];

/** The samples of the other loads as a table, header first. */
function* sampleRows(total: number): Generator<Row[]> {
  const names = [
    ...new Set(
      Array.from({ length: 1000 }, (_, index) => Object.keys(syntheticSample(index))).flat(),
    ),
  ];
  yield [names];
  for (let first = 0; first < total; first += ROWS_PER_PIECE) {
    yield Array.from({ length: Math.min(ROWS_PER_PIECE, total - first) }, (_, offset) => {
      const sample = syntheticSample(first + offset);
      return names.map((name) => sample[name]);
    });
  }
}

export function sampleCsv(total: number): Buffer {
  const line = (row: Row): string => csvLine(row, { delimiter: ',', mode: 'exact' });
  return Buffer.concat(
    Array.from(sampleRows(total), (rows) => Buffer.from(rows.map(line).join(''))),
  );
}

function zipOf(files: Record<string, Iterable<string | Buffer>>): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, pieces] of Object.entries(files))
    zip.addReadStreamLazy(name, (open) => open(null, Readable.from(pieces, { objectMode: false })));
  zip.end();
  return buffer(zip.outputStream);
}

/** With all text in a table of shared strings, as Excel saves it. That is the hard case for memory. */
export function sampleWorkbook(total: number): Promise<Buffer> {
  const strings = new Map<string, number>();
  let number = 0;
  const cell = (value: Row[number], column: number): string => {
    const place = `r="${columnLetters(column + 1)}${number}"`;
    if (typeof value !== 'string')
      return value === undefined ? '' : `<c ${place}><v>${value}</v></c>`;
    if (!strings.has(value)) strings.set(value, strings.size);
    return `<c ${place} t="s"><v>${strings.get(value)}</v></c>`;
  };
  const links = (...targets: [type: string, target: string][]): string[] => [
    `<Relationships xmlns="${OPENXML}/package/2006/relationships">`,
    ...targets.map(
      ([type, to]) => `<Relationship Id="${type}" Type="${RELATIONSHIPS}/${type}" Target="${to}"/>`,
    ),
    '</Relationships>',
  ];
  return zipOf({
    '[Content_Types].xml': [`<Types xmlns="${OPENXML}/package/2006/content-types"/>`],
    '_rels/.rels': links(['officeDocument', 'xl/workbook.xml']),
    'xl/_rels/workbook.xml.rels': links(
      ['worksheet', 'sheet.xml'],
      ['sharedStrings', 'strings.xml'],
    ),
    'xl/workbook.xml': [
      `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><sheets><sheet name="sample" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    ],
    'xl/sheet.xml': (function* () {
      yield `<worksheet ${MAIN}><sheetData>`;
      for (const rows of sampleRows(total))
        yield rows.map((row) => `<row r="${++number}">${row.map(cell).join('')}</row>`).join('');
      yield '</sheetData></worksheet>';
    })(),
    'xl/strings.xml': (function* () {
      yield `<sst ${MAIN}>`;
      for (const text of strings.keys())
        yield `<si><t>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</t></si>`;
      yield '</sst>';
    })(),
  });
}

/** About a megabyte that unpacks to a gibibyte of rows. */
export function zipBomb(): Promise<Buffer> {
  const [header, row] = sampleCsv(1)
    .toString()
    .split(/(?<=\n)/) as [string, string];
  const mebibyte = Buffer.alloc(
    2 ** 20,
    row.replace(',', `${' '.repeat(4096 - Buffer.byteLength(row))},`),
  );
  return zipOf({ 'sample.csv': [header, ...Array<Buffer>(1024).fill(mebibyte)] });
}
