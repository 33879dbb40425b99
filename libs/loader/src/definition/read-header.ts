import type { Fault } from '#contracts';
import { hintAt } from '#dictionary';
import { quote, shown } from '#rules';
import { REMARK_MARK, findHeader, firstRows, headingKey, textOf } from '#tables';
import type { Row, Sheet } from '#tables';
import type { TableLayout } from './definition-row.js';
import type { Findings } from './findings.js';
import type { TableFormat } from './formats.js';

/** Undefined where the rows cannot be understood. A sheet with no rows at all has an empty header. */
export async function readHeader<Column extends string>(
  sheet: Sheet,
  format: TableFormat<Column>,
  findings: Findings,
): Promise<{ header: Row; layout: TableLayout<Column> } | undefined> {
  const known = new Map(format.columns.map((column) => [headingKey(column), column]));
  const header =
    (await findHeader(sheet, (heading) => known.has(headingKey(heading)))) ??
    (await firstRows(sheet))[0];
  const place = { file: sheet.file, sheet: sheet.sheet };
  const layout: TableLayout<Column> = {
    place,
    columns: new Map(),
    others: [],
    findings,
    blanks: new Set(),
  };
  if (!header) return { header: { number: 0, cells: [] }, layout };

  const report = (fault: Fault, index?: number): void => {
    const cell = index === undefined ? {} : { column: index + 1, heading: shown(texts[index]) };
    findings.add({ ...place, row: header.number || undefined, ...cell, ...fault });
  };
  const texts = header.cells.map((cell) => textOf(cell).trim());
  const seen = new Set<string>();
  for (const [index, text] of texts.entries()) {
    if (!text || text.startsWith(REMARK_MARK)) continue;
    const column = known.get(headingKey(text));
    if (seen.has(column ?? text)) {
      const message = `${format.title} has the column ${quote(column ?? text)} twice.`;
      report({ code: 'duplicate_column', severity: 'error', message }, index);
    } else if (column) layout.columns.set(column, { index, text });
    else layout.others.push({ index, text });
    seen.add(column ?? text);
  }

  const absent = format.columns.filter((column) => !layout.columns.has(column));
  for (const { index, text } of layout.others) {
    const suggestion = findings.suggest(text, absent);
    if (format.keepsOtherColumns && !suggestion) continue;
    const fate = format.keepsOtherColumns ? 'is only kept as a note' : 'was left out';
    const message = `The column ${quote(text)} is not part of the format, and ${fate}.${hintAt(suggestion)}`;
    report({ code: 'unknown_column', severity: 'warning', message, suggestion }, index);
  }
  const missing = absent.filter((column) => format.required.includes(column));
  for (const field of missing) {
    const message = `${format.title} has no column ${quote(field)}. It needs ${format.required.join(', ')}.`;
    report({ code: 'missing_column', severity: 'error', field, message });
  }
  return missing.length > 0 ? undefined : { header, layout };
}
