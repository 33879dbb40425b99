import type { Finding } from '#contracts';
import type { PlacedSheet } from './place-sheet.js';

const MOST_PER_TABLE = 1000;

/** What is true of a table or a whole column. Each is said once, at the first row that shows it. */
export class TableNotes {
  /** The row that is being read. */
  row: number;
  private readonly noted = new Map<string, { finding: Finding; rows: number; last: number }>();

  constructor(private readonly table: PlacedSheet) {
    this.row = table.header.number;
  }

  /** `key` tells it from others of its column. */
  note(key: string, index: number | undefined, describe: () => Finding): void {
    const known = this.noted.get(`${index} ${key}`);
    if (known) {
      if (known.last !== this.row) Object.assign(known, { rows: known.rows + 1, last: this.row });
      return;
    }
    const { sheet, headings } = this.table;
    const finding = {
      file: sheet.file,
      sheet: sheet.sheet,
      row: this.row || undefined,
      ...(index !== undefined && { column: index + 1, heading: headings[index]?.slice(0, 300) }),
      ...describe(),
    };
    this.noted.set(`${index} ${key}`, { finding, rows: 1, last: this.row });
  }

  get findings(): Finding[] {
    const all = [...this.noted.values()].map(({ finding, rows }) =>
      rows > 1 && finding.severity === 'warning'
        ? { ...finding, message: `${finding.message} The like is true of ${rows} rows.` }
        : finding,
    );
    return (['error', 'warning'] as const).flatMap((severity) => {
      const some = all.filter((each) => each.severity === severity);
      if (some.length <= MOST_PER_TABLE) return some;
      const { file, sheet } = some[0]!;
      const message = `${some.length - MOST_PER_TABLE} more ${severity}s on its columns are not listed.`;
      return [
        ...some.slice(0, MOST_PER_TABLE),
        { code: 'more_findings', severity, message, file, sheet },
      ];
    });
  }
}
