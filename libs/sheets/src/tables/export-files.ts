import type { Properties } from '#contracts';
import { own } from '#dictionary';
import type { RecordType } from '#dictionary';
import { EXCEL_LIMITS, beyondExcel, workbookStream } from '../workbook/index.js';
import type { WorkbookSheet } from '../workbook/index.js';
import { sheetColumn } from './cell-values.js';
import { chooseTypes } from './choose-types.js';
import { recordTable, uploadable } from './record-table.js';
import type { RecordSource, RecordTable } from './record-table.js';
import { delimitedFile } from './table-files.js';
import type { TableFile } from './table-files.js';
import { allowsTypeColumn, sharesSheetName } from './type-column.js';

export const RECORD_FORMATS = ['csv', 'tsv', 'jsonl', 'xlsx'] as const;

/**
 * The records of the types that are asked for, or else of all that have any.
 * @throws Refusal before any content is made, for an unknown type or for what Excel cannot hold
 */
export async function exportFile(
  source: RecordSource,
  format: (typeof RECORD_FORMATS)[number],
  asked: string[] = [],
): Promise<TableFile> {
  const chosen = chooseTypes(source.dictionary, asked);
  const filled = chosen.filter((type) => own(source.totals, type));
  const types = asked.length > 0 || filled.length === 0 ? chosen : filled;
  if (format === 'jsonl') return { extension: format, content: jsonLines(types, source) };
  if (format === 'xlsx') {
    const sheets: WorkbookSheet[] = [];
    for (const type of types) sheets.push(await recordSheet(type, source));
    return { extension: format, content: workbookStream(sheets) };
  }
  const tables: RecordTable[] = [];
  for (const type of types) tables.push(await recordTable(type, source));
  // Whether it is a zip follows from the request, and not from which types have records today.
  return delimitedFile(tables, format, chosen.length !== 1);
}

async function* jsonLines(types: string[], source: RecordSource): AsyncGenerator<string> {
  const { graph, types: definitions } = source.dictionary;
  for (const type of types) {
    for await (const page of source.pagesOf(type)('all')) {
      const lines = uploadable(page, source).map((record) => {
        const properties = graph ? ownValues(record, definitions[type]!) : record;
        return `${JSON.stringify({ type, properties })}\n`;
      });
      yield lines.join('');
    }
  }
}

/** Without what the line says already, the project that it came from, and links to nothing. */
function ownValues(entity: Properties, { links }: RecordType): Properties {
  const isKept = ([name, value]: [string, unknown]): boolean =>
    own(links, name) ? (value as unknown[]).length > 0 : name !== 'type' && name !== 'project_id';
  return Object.fromEntries(Object.entries(entity).filter(isKept));
}

async function recordSheet(type: string, source: RecordSource): Promise<WorkbookSheet> {
  const { dictionary, totals } = source;
  const isNameless =
    (own(totals, type) ?? 0) >= EXCEL_LIMITS.rows || sharesSheetName(type, dictionary);
  const table = await recordTable(type, source, isNameless && allowsTypeColumn(type, dictionary));
  await checkFits(table);
  return {
    name: type,
    header: table.columns.map(({ heading }) => heading),
    columns: table.columns.map(({ heading, property }) =>
      sheetColumn(heading, property, dictionary),
    ),
    rows: table.rows(),
    filter: true,
    continues: true,
  };
}

/** The writer would refuse these too, but only once the reply had begun and could not say why. */
async function checkFits(table: RecordTable): Promise<void> {
  const { type, columns } = table;
  if (columns.length > EXCEL_LIMITS.columns) throw beyondExcel('columns', `The type ${type}`);
  for await (const rows of table.rows('large')) {
    for (const row of rows) {
      const index = row.findIndex(
        (cell) => typeof cell === 'string' && cell.length > EXCEL_LIMITS.cellCharacters,
      );
      if (index >= 0)
        throw beyondExcel('cellCharacters', `A value of ${type}.${columns[index]!.heading}`);
    }
  }
}
