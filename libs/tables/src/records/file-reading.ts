import { Refusal } from '#contracts';
import type { Finding, Operation, TableMap } from '#contracts';
import { RowChecks } from '#rules';
import type { OpenedFile } from '../files/index.js';
import { chooseSheets } from './choose-sheets.js';
import type { PlacedSheet } from './place-sheet.js';
import type { ReadingPlan } from './reading-plan.js';
import { findingsOfRefusal } from './refusal-findings.js';
import { TableReading } from './table-reading.js';

/** Turns the sheets of a file into operations, for any dictionary. The same file gives the same ones. */
export class FileReading {
  readonly tables: TableMap[] = [];
  /** About the file, its tables and their columns. What is wrong with a row goes with its operation. */
  readonly findings: Finding[];
  /** How much has been read, from 0 to 1. */
  share = 0;
  private readonly checks: RowChecks;

  constructor(
    private readonly opened: OpenedFile,
    private readonly plan: ReadingPlan,
    private readonly signal?: AbortSignal,
  ) {
    this.findings = [...opened.notes];
    this.checks = new RowChecks(plan.dictionary, {
      keyless: plan.fileSet?.whole ?? false,
      describe: (position, from) => this.describe(position, from),
    });
  }

  /** Its records would not be those that the file means, so none may be kept. */
  get isUnreadable(): boolean {
    return this.findings.some(({ severity }) => severity === 'error');
  }

  /** It reads on past a fault where it can, so that all are found at once. */
  async *batches(): AsyncGenerator<Operation[]> {
    const placed = await chooseSheets(this.opened.sheets, this.plan, this.findings);
    if (this.plan.fileSet?.whole) await this.prepareLinks(placed);
    const size = placed.reduce((sum, { sheet }) => sum + sheet.size, 0) || 1;
    let [offset, before, count] = [0, 0, 0];
    for (const table of placed) {
      const reading = new TableReading(table, this.plan, offset);
      this.tables.push(reading.map);
      const onProgress = (share?: number): void => {
        this.signal?.throwIfAborted();
        if (share !== undefined) this.share = (before + share * table.sheet.size) / size;
      };
      try {
        for await (const operations of reading.batches(onProgress)) {
          this.checks.check(operations);
          count += operations.length;
          yield operations;
        }
      } catch (error) {
        this.findings.push(...findingsOfRefusal(error, table.sheet));
        if ((error as Refusal).kind === 'too_large') return;
      } finally {
        this.findings.push(...reading.findings);
      }
      offset += reading.lastRow;
      before += table.sheet.size;
    }
    this.share = 1;
    this.findings.push(...this.checks.notes);
    if (count === 0 && !this.isUnreadable) this.noteEmpty(placed.length > 0);
  }

  /** Every entity needs its file, and the values that links lead to are gathered first. */
  private async prepareLinks(placed: PlacedSheet[]): Promise<void> {
    const given = new Set(placed.map(({ type }) => type));
    const missing = Object.keys(this.plan.dictionary.types).filter((type) => !given.has(type));
    for (const type of missing) {
      const message = `The entity ${type} has no data file. Add ${type}.csv, with a header at least.`;
      this.findings.push({ code: 'missing_file', severity: 'error', type, message });
    }
    const unread = new Set(missing);
    for (const table of placed.filter(({ type }) => this.checks.isReferredTo(type!))) {
      const reading = new TableReading(table, this.plan, 0);
      try {
        for await (const operations of reading.batches(() => this.signal?.throwIfAborted()))
          this.checks.gatherTargets(operations);
      } catch (error) {
        // The second pass meets the same fault, and reports it.
        if (!(error instanceof Refusal) || error.kind === 'unavailable') throw error;
        unread.add(table.type!);
      }
      if (
        reading.findings.some(
          ({ code, severity }) => code === 'missing_column' && severity === 'error',
        )
      )
        unread.add(table.type!);
    }
    this.checks.checkLinks(unread);
  }

  private noteEmpty(hasHeader: boolean): void {
    const message = hasHeader
      ? 'There is no row below the header.'
      : 'The file holds no table to read.';
    const severity = hasHeader || this.plan.fileSet ? 'warning' : 'error';
    this.findings.push({ code: 'no_rows', severity, message });
  }

  private describe(position: number, from: number): string {
    const tableAt = (at: number): TableMap => this.tables.findLast(({ offset }) => offset < at)!;
    const table = tableAt(position);
    const where = table === tableAt(from) ? '' : ` of ${table.sheet ?? table.file}`;
    return `row ${position - table.offset}${where}`;
  }
}
