import type { Place, Severity } from '#contracts';
import { hintAt } from '#dictionary';
import { shown } from '#rules';
import type { Findings } from './findings.js';
import { DEFINITION_LIMITS } from './formats.js';

export interface Heading {
  index: number;
  text: string;
}

/** What the rows of one definition file share. */
export interface TableLayout<Column extends string> {
  place: Place;
  columns: Map<Column, Heading>;
  others: Heading[];
  findings: Findings;
  /** Words such as NA that this file writes for an empty cell, in the columns that may be empty. */
  blanks: Set<string>;
}

/** One row of a definition file, which reports faults at its own cells. */
export class DefinitionRow<Column extends string> {
  constructor(
    private readonly table: TableLayout<Column>,
    readonly number: number,
    private readonly texts: string[],
  ) {}

  /** Trimmed, and empty where the file has no such column. */
  text(column: Column): string {
    return this.texts[this.table.columns.get(column)?.index ?? -1] ?? '';
  }

  optional(column: Column): string | undefined {
    return this.unlessBlank(this.text(column));
  }

  required(column: Column): string | undefined {
    if (!this.text(column)) this.error(column, 'required', `${column} is required.`);
    return this.text(column) || undefined;
  }

  limitLength(column: Column, limit: number = DEFINITION_LIMITS.labelLength): void {
    if (this.text(column).length > limit)
      this.error(column, 'too_long', `${column} is longer than ${limit} characters.`);
  }

  /** The filled cells under headings that the format does not have. */
  others(): [heading: string, text: string][] {
    return this.table.others.flatMap<[string, string]>(({ index, text: heading }) => {
      const text = this.unlessBlank(this.texts[index]);
      return text ? [[heading, text]] : [];
    });
  }

  error(column: Column, code: string, message: string, suggestion?: string): void {
    this.report('error', column, code, message, suggestion);
  }

  warn(column: Column, code: string, message: string, suggestion?: string): void {
    this.report('warning', column, code, message, suggestion);
  }

  private unlessBlank(text: string | undefined): string | undefined {
    return text && !this.table.blanks.has(text) ? text : undefined;
  }

  private report(
    severity: Severity,
    field: Column,
    code: string,
    message: string,
    suggestion?: string,
  ): void {
    const { place, columns, findings } = this.table;
    const heading = columns.get(field);
    findings.add({
      ...place,
      row: this.number,
      column: heading && heading.index + 1,
      heading: heading?.text,
      code,
      severity,
      field,
      value: shown(this.text(field)) || undefined,
      message: message + hintAt(suggestion),
      suggestion,
    });
  }
}

export const OVERWRITE_ADVICE =
  'An append adds only rows and codes. To change the definition, load the whole file set with the mode overwrite.';

export function refuseChange<Column extends string>(
  row: DefinitionRow<Column>,
  column: Column,
  change: string,
): void {
  row.error(column, 'definition_changed', `${change} ${OVERWRITE_ADVICE}`);
}
