import { DEFAULT_READ_LIMITS, Refusal, invalidInput } from '#contracts';
import type { InputFault } from '#contracts';
import { CODE_HEADINGS } from '#dictionary';
import { columnKey, toUtf8 } from '#formats';
import type { Table, TableRow } from '#formats';
import { bufferSource, firstRows, openSheets, textOf } from '#tables';
import type { Cell, Row, Sheet } from '#tables';

interface Limits {
  maxBodyBytes: number;
  maxArchiveExpansion: number;
}

// How gzip, zip and JSON Lines start, in hex.
const NOT_DELIMITED = /^(1f8b|504b0304|7b22)/;
// About what a cell and a row take in memory, beside their text.
const [CELL_BYTES, ROW_BYTES] = [8, 64];
const AS_TEXT = 'Format the column as text, and enter it again.';

/** Text whose encoding is certain is given as it is, since its header settles its delimiter. */
export async function readCodeListFile(
  bytes: Buffer,
  contentType: string | undefined,
  list: string,
  { maxBodyBytes, maxArchiveExpansion }: Limits,
): Promise<{ table: string | Table; warnings: string[] }> {
  const encoding = /charset="?([\w-]+)/i.exec(contentType ?? '')?.[1];
  try {
    if (!NOT_DELIMITED.test(bytes.toString('hex', 0, 4)))
      return { table: toUtf8(bytes, encoding).toString(), warnings: [] };
  } catch (error) {
    if (encoding) throw error;
  }
  const limits = { ...DEFAULT_READ_LIMITS, maxArchiveExpansion };
  const opened = await openSheets(bufferSource('', bytes), { encoding }, limits).catch(reworded);
  try {
    const [sheet, header] = await chooseSheet(opened.sheets, list);
    const table = await readTable(sheet, header, maxBodyBytes);
    const warnings = [...opened.notes, ...sheet.notes].map(({ message }) => inOwnWords(message));
    if (opened.sheets.length > 1) warnings.push(`Only the table "${sheet.name}" was read.`);
    return { table, warnings };
  } catch (error) {
    return reworded(error);
  } finally {
    await opened.close();
  }
}

/** This route has none of an upload's options. */
function inOwnWords(message: string): string {
  return message
    .replace(/the option encoding \(.*?\)/, 'a charset in the Content-Type header')
    .replace(/the option delimiter \(.*?\)/, 'a first line such as sep=,');
}

function reworded(error: unknown): never {
  if (!(error instanceof Refusal)) throw error;
  const faults = error.faults.map(({ at, message }) => ({ at, message: inOwnWords(message) }));
  throw new Refusal(error.kind, error.code, inOwnWords(error.message), faults);
}

function isCodeHeading(cell: Cell): boolean {
  return CODE_HEADINGS.includes(columnKey(textOf(cell)));
}

async function chooseSheet(sheets: Sheet[], list: string): Promise<[Sheet, Row]> {
  const named = sheets.filter(({ name }) => columnKey(name) === columnKey(list));
  const found: [Sheet, Row][] = [];
  for (const sheet of named.length > 0 ? named : sheets.filter(({ hidden }) => !hidden)) {
    const header = (await firstRows(sheet)).find(({ cells }) => cells.some(isCodeHeading));
    if (header && found.push([sheet, header]) > 1) {
      const message = `Several tables hold codes. Send one, or name the one to import ${list}.`;
      throw new Refusal('invalid', 'several_tables', message);
    }
  }
  if (found[0]) return found[0];
  const message = `No header row was found. It needs a column named ${CODE_HEADINGS.join(' or ')}.`;
  throw invalidInput('missing_header', [{ at: 'line 1', message }]);
}

async function readTable(sheet: Sheet, header: Row, maxBytes: number): Promise<Table> {
  const codeColumn = sheet.format === 'workbook' ? header.cells.findIndex(isCodeHeading) : -1;
  const faults: InputFault[] = [];
  let size = 0;
  const asText = ({ number: line, cells }: Row): TableRow => ({
    line,
    cells: cells.map((cell, index) => {
      size += CELL_BYTES + textOf(cell).length;
      if (typeof cell === 'string') return cell.trim();
      const problem = problemOf(cell, index === codeColumn);
      if (problem)
        faults.push({
          at: `line ${line}, column ${index + 1}`,
          message: `${cell.text} ${problem}`,
        });
      if (cell.kind === 'json' && Array.isArray(cell.value)) return cell.value.join('|');
      return (cell.kind === 'number' && cell.shown) || cell.text;
    }),
  });
  const table: Table = { header: asText(header), rows: [] };
  for await (const rows of sheet.rows()) {
    for (const row of rows) if (row.number > header.number) table.rows.push(asText(row));
    if (size + table.rows.length * ROW_BYTES > maxBytes) {
      const message = `The list is larger than the limit of ${maxBytes} bytes when it is unpacked.`;
      throw new Refusal('too_large', 'body_too_large', message);
    }
  }
  if (faults.length > 0) throw invalidInput('invalid_code_list', faults);
  return table;
}

function problemOf(cell: Exclude<Cell, string>, isCode: boolean): string | undefined {
  if (cell.kind === 'error') return cell.problem;
  if (isCode && cell.kind === 'date')
    return `is a date that a spreadsheet made of a code. ${AS_TEXT}`;
  if (isCode && cell.kind === 'number' && /\d{16}|e\+/.test(cell.text))
    return `is a code that a spreadsheet has rounded. ${AS_TEXT}`;
  return undefined;
}
