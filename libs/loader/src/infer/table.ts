import type { Fault, Finding, ReadOptions, Severity } from '#contracts';
import type { FieldDraft } from './draft.js';
import { Profile } from './profile.js';
import { textOfValue } from './source-table.js';
import type { SourceRow, SourceTable } from './source-table.js';

/** Where something first occurs, and in how many rows. */
export interface Occurrence {
  row: number;
  count: number;
}

/** A column, with what is known of it and what has been proposed so far. */
export class Column {
  readonly draft: FieldDraft;
  readonly profile: Profile;
  /** The cells that the reader would refuse in a field of text, by the code of the fault. */
  readonly faults = new Map<string, Occurrence>();
  /** The column that holds its values, or most of them. */
  parent?: Column;
  codes: string[] = [];

  constructor(
    readonly table: Table,
    readonly index: number,
    options: ReadOptions,
  ) {
    const { name, heading } = table.source.columns[index]!;
    this.draft = { name, heading, type: 'string', reasons: [] };
    this.profile = new Profile(options);
  }

  get heading(): string {
    return this.draft.heading;
  }

  /** As a link names it. */
  get path(): string {
    return `${this.table.name}:${this.draft.name}`;
  }

  /** Empty where the field, as it is typed now, has no value. */
  textIn({ values }: SourceRow): string {
    const text = textOfValue(values[this.index]);
    return this.draft.type !== 'string' && this.profile.missingWords.has(text) ? '' : text;
  }

  explain(reason: string): void {
    this.draft.reasons.push(reason);
  }

  report(severity: Severity, code: string, message: string, row?: number): void {
    const { number: column, heading, name: field } = this.table.source.columns[this.index]!;
    this.table.report({ severity, code, message, row, column, heading, field });
  }
}

export class Table {
  readonly name: string;
  readonly columns: Column[];
  /** Those that belong to no one cell. */
  readonly faults = new Map<string, Occurrence>();
  rows = 0;
  key?: Column;

  constructor(
    readonly source: SourceTable,
    options: ReadOptions,
    private readonly findings: Finding[],
  ) {
    this.name = source.name;
    this.columns = source.columns.map((_, index) => new Column(this, index, options));
  }

  report(finding: Finding): void {
    const { file, sheet } = this.source.sheet;
    this.findings.push({ file, sheet, type: this.name, ...finding });
  }

  /** The first pass over its rows. */
  async profile(): Promise<void> {
    const byName = new Map(this.columns.map((column) => [column.draft.name, column]));
    const findings = await this.source.read(({ number, values, faults = [] }) => {
      this.rows++;
      for (const { code, field } of faults)
        tally((byName.get(field ?? '') ?? this).faults, code, number);
      for (const column of this.columns) {
        const value = values[column.index];
        if (value === undefined || isErrorCell(column, faults)) continue;
        const text = textOfValue(value);
        if (Array.isArray(value)) column.profile.hasArray = true;
        if (isNested(value)) tally(column.faults, 'invalid_type', number);
        if (UNSTORABLE.test(text)) tally(column.faults, 'invalid_text', number);
        if (text) column.profile.add(text);
      }
    });
    for (const finding of findings) this.report(finding);
  }
}

const UNSTORABLE = /[\0\p{Cs}]/u;

export function tally<Key>(all: Map<Key, Occurrence>, key: Key, row: number): void {
  const known = all.get(key);
  if (known) known.count++;
  else all.set(key, { row, count: 1 });
}

function isErrorCell({ draft }: Column, faults: Fault[]): boolean {
  return faults.some(({ code, field }) => code === 'spreadsheet_error' && field === draft.name);
}

function isNested(value: unknown): boolean {
  if (Array.isArray(value)) return value.some((item) => typeof item === 'object');
  return typeof value === 'object' && value !== null;
}
