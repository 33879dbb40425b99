import type { Fault, Finding, ReadOptions } from '#contracts';
import type { Dictionary } from '#dictionary';
import { MULTI_SELECT_SEPARATOR } from '#rules';
import { FileReading } from '#tables';
import type { Sheet } from '#tables';

export interface SourceColumn {
  name: string;
  heading: string;
  /** Its place in the sheet, from 1. */
  number: number;
}

export interface SourceRow {
  number: number;
  /** One for each column, and undefined for an empty cell. */
  values: unknown[];
  faults?: Fault[];
}

/** The reader's other findings quote cells. */
const VALUE_FREE = ['title_rows', 'repeated_header', 'row_numbers', 'no_rows'];

/** A table as the loader would read it if all its fields were strings. */
export class SourceTable {
  private readonly dictionary: Dictionary;

  constructor(
    readonly name: string,
    readonly sheet: Sheet,
    readonly columns: SourceColumn[],
    private readonly options: ReadOptions,
  ) {
    const properties = Object.fromEntries(
      columns.map(({ name, heading }) => [name, { type: 'string', title: heading } as const]),
    );
    const types = { [name]: { key: [], properties } };
    this.dictionary = { name, version: '1.0.0', types, code_lists: {}, dataset: { main: name } };
  }

  /** Reads every row. Returns the findings about the table as a whole. */
  async read(onRow: (row: SourceRow) => void): Promise<Finding[]> {
    const { sheet, dictionary } = this;
    const reading = new FileReading(
      { sheets: [sheet], notes: [] },
      {
        dictionary,
        options: { ...this.options, type: undefined, sheet: undefined },
        fileSet: { entityOf: () => this.name, whole: false },
      },
    );
    for await (const operations of reading.batches())
      for (const { position, values, faults } of operations)
        onRow({ number: position, values, faults });
    return reading.findings
      .filter(
        ({ code, severity, column }) =>
          severity === 'error' || column === undefined || VALUE_FREE.includes(code),
      )
      .map(withoutExcerpts);
  }
}

/** To show an encoding or a stray quote, the readers of files quote a cell, which may be a name. */
export function withoutExcerpts(finding: Finding): Finding {
  if (finding.column !== undefined) return finding;
  return { ...finding, message: finding.message.replace(/"(?:[^"\\]|\\.)*"/g, '[not shown]') };
}

/** Empty for no value. JSON can give a list, which is written as a table would hold it. */
export function textOfValue(value: unknown): string {
  if (typeof value === 'string') return value.trim();
  if (Array.isArray(value)) return value.map(textOfValue).join(MULTI_SELECT_SEPARATOR);
  return value === undefined || value === null ? '' : JSON.stringify(value);
}
