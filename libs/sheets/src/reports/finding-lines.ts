import { columnLetters } from '#contracts';
import type { Finding } from '#contracts';
import { csvLine, csvStart } from '../csv/csv-lines.js';
import { clipped, EXCEL_LIMITS } from '../workbook/index.js';
import type { CellValue, WorkbookSheet } from '../workbook/index.js';
import { FindingGroups } from './finding-groups.js';
import type { Cause, FindingSource } from './report.js';

const NEGATIVE_NUMBER = /^-(0|[1-9]\d*)(\.\d+)?$/;

type LineColumn = [
  heading: string,
  width: number,
  read: (finding: Finding, cause: Cause | undefined) => CellValue,
];

const COLUMNS: LineColumn[] = [
  ['cause', 8, (_, cause) => cause?.number],
  ['count', 9, (_, cause) => cause?.count],
  ['severity', 10, ({ severity }) => severity],
  ['code', 20, ({ code }) => code],
  ['type', 14, ({ type }) => type],
  ['field', 20, ({ field }) => field],
  ['file', 16, ({ file }) => file],
  ['sheet', 12, ({ sheet }) => sheet],
  ['row', 8, ({ row }) => row],
  ['column', 9, ({ column }) => column && columnLetters(column)],
  ['cell', 9, ({ row, column }) => (row && column ? columnLetters(column) + row : undefined)],
  ['heading', 20, ({ heading }) => heading],
  ['position', 10, ({ file, position }) => (file === undefined ? position : undefined)],
  ['record', 24, ({ identifiers = {} }) => keyText(identifiers)],
  ['value', 20, ({ value = '' }) => (NEGATIVE_NUMBER.test(value) ? numberCell(value) : value)],
  ['message', 80, ({ message }) => clipped(message, EXCEL_LIMITS.cellCharacters)],
  ['suggestion', 20, ({ suggestion }) => suggestion],
];
const HEADINGS = COLUMNS.map(([heading]) => heading);

/** One line for each finding, for people to open in a spreadsheet. It reads the findings twice. */
export async function* reportCsv(findings: FindingSource): AsyncGenerator<string> {
  const dialect = { mode: 'people' } as const;
  yield csvStart(dialect) + csvLine(HEADINGS, dialect);
  for await (const lines of findingLines(findings, await FindingGroups.of(findings))) {
    yield lines.map((line) => csvLine(line, dialect)).join('');
  }
}

export function findingsSheet(findings: FindingSource, groups: FindingGroups): WorkbookSheet {
  return {
    name: '#findings',
    header: HEADINGS,
    columns: COLUMNS.map(([, width]) => ({ width })),
    rows: findingLines(findings, groups),
    filter: true,
    continues: true,
  };
}

async function* findingLines(
  findings: FindingSource,
  groups: FindingGroups,
): AsyncGenerator<CellValue[][]> {
  for await (const batch of findings()) {
    yield batch.map((finding) => {
      const cause = groups.causeOf(finding);
      return COLUMNS.map(([, , read]) => read(finding, cause));
    });
  }
}

function keyText(identifiers: Record<string, string>): string {
  const parts = Object.entries(identifiers).map(([name, value]) => `${name}: ${value}`);
  return clipped(parts.join(', '), EXCEL_LIMITS.cellCharacters);
}

/** As text, its minus sign would be escaped. */
function numberCell(text: string): CellValue {
  return { kind: 'number', text };
}
