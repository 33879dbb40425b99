import { gzipSync } from 'node:zlib';
import ExcelJS from 'exceljs';
import iconv from 'iconv-lite';
import { zipOf } from './uploads.js';

export type Table = string[][];

interface Resaving {
  save: (table: Table) => string | Buffer | Promise<Buffer>;
  /** The code of the warning that says what was assumed, in any table that it changes. */
  warns?: string;
  /** It changes values, so it is not for the files that define a dataset. */
  onlyData?: boolean;
}

export function delimited(table: Table, delimiter = ',', end = '\n', quotesAll = false) {
  const needsQuotes = (cell) => quotesAll || cell.includes(delimiter) || /["\r\n]/.test(cell);
  const spell = (cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return table.map((row) => row.map(spell).join(delimiter) + end).join('');
}

export async function workbook(sheets: Record<string, unknown[][]>, date1904 = false) {
  const book = new ExcelJS.Workbook();
  book.properties.date1904 = date1904;
  for (const [name, rows] of Object.entries(sheets)) book.addWorksheet(name).addRows(rows);
  return Buffer.from(await book.xlsx.writeBuffer());
}

/** Changes the cells below the header. */
function cells(change: (cell: string, heading: string) => any) {
  return ([header, ...rows]: Table): Table => [
    header!,
    ...rows.map((row) => row.map((cell, index) => change(cell, header![index]!))),
  ];
}

function respelt(pattern: RegExp, replacement, warns?: string, delimiter = ','): Resaving {
  const change = cells((cell) => cell.replace(pattern, replacement));
  return { save: (table) => delimited(change(table), delimiter), warns, onlyData: true };
}

function headed(change: (heading: string) => string): Resaving {
  return { save: ([header, ...rows]) => delimited([header!.map(change), ...rows]) };
}

const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const CODED = ['material_type', 'storage_temperature', 'sex', 'analyte', 'reason'];
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

const asTyped = cells((cell, heading) => {
  if (/^\d{4}-\d\d-\d\d/.test(cell)) return new Date(cell);
  if (/^(true|false)$/.test(cell)) return cell === 'true';
  return /^-?[1-9][\d.]*$/.test(cell) && !/version|procedure/.test(heading)
    ? Number(cell)
    : cell || null;
});

const coded = (change) => cells((cell, heading) => (CODED.includes(heading) ? change(cell) : cell));

/** The ways in which the same table ordinarily reaches us. */
export const RESAVINGS: Record<string, Resaving> = {
  'a byte-order mark': { save: (table) => `\ufeff${delimited(table)}` },
  'UTF-16 with tabs, as "Unicode text"': {
    save: (table) => iconv.encode(delimited(table, '\t', '\r\n'), 'utf16le', { addBOM: true }),
  },
  'big-endian UTF-16': {
    save: (table) => iconv.encode(delimited(table), 'utf16be', { addBOM: true }),
  },
  'UTF-16 with no mark': { save: (table) => iconv.encode(delimited(table), 'utf16le') },
  'a Windows code page': { save: (table) => iconv.encode(delimited(table), 'windows-1252') },
  'accents apart from their letters': {
    save: (table) => delimited(table).normalize('NFD'),
    warns: 'composed_letters',
  },
  'semicolons and decimal commas': respelt(/^(\d+)\.(\d+)$/, '$1,$2', undefined, ';'),
  'quoted decimal commas': respelt(/^(\d+)\.(\d+)$/, '$1,$2', 'number_spelling'),
  'a sep= line': { save: (table) => `sep=;\r\n${delimited(table, ';', '\r\n')}` },
  tabs: { save: (table) => delimited(table, '\t') },
  'vertical bars': { save: (table) => delimited(table, '|') },
  CRLF: { save: (table) => delimited(table, ',', '\r\n') },
  'CR alone': { save: (table) => delimited(table, ',', '\r') },
  'mixed line ends': {
    save: (table) =>
      table.map((row, at) => delimited([row], ',', ['\n', '\r\n', '\r'][at % 3])).join(''),
  },
  'no last line end': { save: (table) => delimited(table).trimEnd() },
  'every cell quoted': { save: (table) => delimited(table, ',', '\n', true) },
  'title rows': {
    save: (table) => `Freezer export\nMade on,2026-01-31\n\n${delimited(table)}`,
    warns: 'title_rows',
    onlyData: true,
  },
  'empty rows': {
    save: (table) => `\n${delimited(table.flatMap((row) => [row, row.map(() => '')]))}\n\n`,
  },
  'empty columns': {
    save: (table) => delimited(table.map(([first, ...rest]) => ['', first!, '', ...rest, '', ''])),
  },
  'empty last cells left off': {
    save: (table) => delimited(table).replace(/,+$/gm, ''),
    onlyData: true,
  },
  'padded cells': {
    save: (table) => delimited(table.map((row) => row.map((cell) => ` ${cell}\u00a0 `))),
  },
  'columns in another order': { save: (table) => delimited(table.map((row) => row.toReversed())) },
  'a column of row numbers': {
    save: (table) => delimited(table.map((row, at) => [at ? `${at}` : '', ...row])),
    warns: 'row_numbers',
    onlyData: true,
  },
  'the header repeated': {
    save: (table) => delimited([...table.slice(0, 3), table[0]!, ...table.slice(3)]),
    warns: 'repeated_header',
    onlyData: true,
  },
  'headings in capitals': headed((heading) => heading.toUpperCase()),
  'headings with spaces': headed((heading) => heading.replaceAll('_', ' ')),
  'headings in camel case': headed((heading) =>
    heading.replace(/_(.)/g, (_, next) => next.toUpperCase()),
  ),
  'codes in lower case': {
    save: (table) => delimited(coded((cell) => cell.toLowerCase())(table)),
    warns: 'code_spelling',
    onlyData: true,
  },
  'codes with other spacing': {
    save: (table) => delimited(coded((cell) => cell.replaceAll(' ', '  '))(table)),
    warns: 'code_spelling',
    onlyData: true,
  },
  'dates with the day first': respelt(DATE, '$3/$2/$1', 'assumed_date_order'),
  'dates with the month first': respelt(
    DATE,
    (_, year, month, day) => `${+month}/${+day}/${year}`,
    'assumed_date_order',
  ),
  'dates with points': respelt(DATE, '$3.$2.$1', 'assumed_date_order'),
  'dates with the year first': respelt(DATE, '$1/$2/$3', 'date_spelling'),
  "dates with the month's name": respelt(
    DATE,
    (_, year, month, day) => `${day}-${MONTHS[month - 1]}-${year}`,
    'date_spelling',
  ),
  'dates at midnight': respelt(DATE, '$& 00:00:00'),
  'times with a space and no zone': respelt(/T([\d:]+)Z$/, ' $1'),
  'whole numbers with a decimal': respelt(/^(19\d\d|[3-7]\d|100\d)$/, '$1.0'),
  'numbers with thousands apart': respelt(/^1(\d{3})$/, '1 $1', 'number_spelling'),
  'booleans in capitals': respelt(/^(true|false)$/, (word) => word.toUpperCase()),
  'booleans as yes and no': respelt(
    /^(true|false)$/,
    (word) => (word === 'true' ? 'Yes' : 'No'),
    'boolean_spelling',
  ),
  'booleans as 1 and 0': respelt(
    /^(true|false)$/,
    (word) => (word === 'true' ? '1' : '0'),
    'boolean_spelling',
  ),
  gzip: { save: (table) => gzipSync(delimited(table)) },
  'a workbook of text cells': { save: (table) => workbook({ Sheet1: table }) },
  'a workbook with date, number and boolean cells': {
    save: (table) => workbook({ Sheet1: asTyped(table) }),
  },
  "a workbook with an old Mac's dates": {
    save: (table) => workbook({ Sheet1: asTyped(table) }, true),
  },
  'JSON Lines': {
    save: ([header, ...rows]) =>
      rows
        .map((row) =>
          JSON.stringify(Object.fromEntries(header!.map((name, at) => [name, row[at] || null]))),
        )
        .join('\n'),
  },
  'a zip from a Mac': {
    save: (table) =>
      zipOf({ 'export/table.csv': delimited(table), '__MACOSX/export/._table.csv': '\0\u0005' }),
    onlyData: true,
  },
};
