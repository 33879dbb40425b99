import { NoTable } from './faults.js';

const SAVE_AS = 'Save it as an Excel workbook (.xlsx) or as CSV.';
const EXPORT = 'Export its table as CSV.';
const REPACK = 'Pack its files as zip or gzip, or send them as they are.';

type Format = [sign: RegExp, what: string, advice: string];

/* eslint-disable no-control-regex -- Files are known by their first bytes. */
const BY_BYTES: Format[] = [
  [/^%PDF-\d/, 'a PDF', 'Send the spreadsheet that it was made from, as .xlsx or CSV.'],
  [/^.{257}ustar(?:\x0000| {2}\0)/s, 'a tar archive', REPACK],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', REPACK],
  [/^Rar!\x1a\x07/, 'a RAR archive', REPACK],
  [/^BZh\d1AY&SY/, 'packed with bzip2', REPACK],
  [/^\xfd7zXZ\0/, 'packed with xz', REPACK],
  [/^\x28\xb5\x2f\xfd/, 'packed with Zstandard', REPACK],
  [/^PAR1\x15/, 'a Parquet file', EXPORT],
  [/^SQLite format 3\0/, 'an SQLite database', EXPORT],
  [/^\0\x01\0\0Standard (?:Jet|ACE)/, 'an Access database', EXPORT],
  [/^\$FL[23]@/, 'an SPSS file', EXPORT],
  [/^<stata_dta>/, 'a Stata file', EXPORT],
  [/^\0{12}\xc2\xea\x81\x60|^HEADER RECORD\*{7}/, 'a SAS file', EXPORT],
  [/^(?:RDX\d\n)?X\n\0\0\0/, 'an R data file', EXPORT],
  [/^\x89PNG|^\xff\xd8\xff|^GIF8[79]a|^II\*\0|^MM\0\*/, 'a picture', 'Send the table itself.'],
];
const COMPOUND_FILE = /^\xd0\xcf\x11\xe0/;
const CONTROL = /[\0-\x08\x0e-\x19\x1c-\x1e]/g;
/* eslint-enable no-control-regex */

const BY_TEXT: Format[] = [
  [
    /^<\?xml[^]*urn:schemas-microsoft-com:office:spreadsheet/,
    'an Excel 2003 XML spreadsheet',
    SAVE_AS,
  ],
  [
    /^(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|body|meta|table|div|style)[\s>]|^MIME-Version:/i,
    'a web page (HTML), whatever its name says',
    `If it shows a table, open it in a spreadsheet. ${SAVE_AS}`,
  ],
  [/^<\?xml\s/, 'XML', SAVE_AS],
  [/^\{\\rtf/, 'a Rich Text document', 'Save it as plain text.'],
  [
    /^\[\s*(?:[{[\]]|"[^"\n]*"\s*[,\]]\s*["\n])/,
    'a JSON array',
    `Write one object on each line (JSON Lines), as jq -c '.[]' does.`,
  ],
  [
    /^\{[ \t]*[\r\n]/,
    'JSON that is spread over several lines',
    'Write one object on each line (JSON Lines), as jq -c does.',
  ],
];

const BY_ENTRY: Format[] = [
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook (.xlsb)', SAVE_AS],
  [/^word\/document\.xml$/, 'a Word document', `Paste its table into a spreadsheet. ${SAVE_AS}`],
  [/^ppt\/presentation\.xml$/, 'a presentation', 'Send the table itself.'],
  [/^META-INF\/manifest\.xml$/, 'an OpenDocument file, such as .ods', SAVE_AS],
  [/^Index\/Document\.iwa$/, 'an Apple Numbers file', 'Export it to Excel (.xlsx) or CSV.'],
];

function refuseAny(formats: Format[], texts: string[]): void {
  const format = formats.find(([sign]) => texts.some((text) => sign.test(text)));
  if (format) throw new NoTable(`It is ${format[1]}, which cannot be read. ${format[2]}`);
}

export function refuseOtherBytes(head: Buffer): void {
  const start = head.toString('latin1', 0, 300);
  refuseAny(BY_BYTES, [start]);
  if (!COMPOUND_FILE.test(start)) return;
  if (head.includes('EncryptedPackage', 0, 'utf16le'))
    throw new NoTable('It has a password. Save a copy without one.', 'password_protected');
  throw new NoTable(
    `It is an Excel 97-2003 workbook (.xls) or has a password, and neither can be read. ${SAVE_AS}`,
  );
}

export function refuseOtherText(text: string): void {
  refuseAny(BY_TEXT, [text.trimStart().slice(0, 2000)]);
}

export function refuseOtherZip(paths: string[]): void {
  refuseAny(BY_ENTRY, paths);
}

/** A few control characters are a fault in a table. Many mean that it is none. */
export function refuseBinary(head: Buffer): void {
  const start = head.toString('latin1', 0, 4096);
  if ((start.match(CONTROL)?.length ?? 0) > 2 + start.length / 50)
    throw new NoTable('It is not text, nor an Excel workbook (.xlsx), a zip or a gzip file.');
}
