import { optionHint } from '#contracts';
import type { Finding, Operation, TableMap } from '#contracts';
import { MUTATION_TYPE } from '#dictionary';
import { Layouts, MAF_COLUMNS, REQUIRED_MAF_FIELDS, isDatedSymbol, readMutation } from '#gdc';
import type { MafFault, MafField } from '#gdc';
import { Fingerprints, quote, shown } from '#rules';
import { textOf } from '../files/index.js';
import type { Row } from '../files/index.js';
import { headingKey, isSpreadsheetError, plainBoolean } from '../spelling/index.js';
import type { TableContext } from './bind-columns.js';
import { ColumnChoices } from './column-choices.js';
import { isCodeFence, repeatsHeader, shortRow, strayCell } from './odd-rows.js';
import { isComment } from './place-maf.js';
import { replacementOf } from './read-options.js';

/** What the programs that write MAFs put in an empty cell. */
const NO_VALUE = [
  '',
  '.',
  'NA',
  'N/A',
  'n/a',
  '<NA>',
  'NaN',
  'nan',
  'NULL',
  'null',
  '\\N',
  '__UNKNOWN__',
];

/** Makes a mutation of each row of a MAF. The columns that a mutation has no place for are left out. */
export class MafReader {
  private readonly columns = new Map<MafField, number[]>();
  // The reader itself says what a row lacks, in the MAF's own words.
  private readonly layouts = new Layouts({ fromTable: true, partial: true });
  private readonly firstRows = new Fingerprints();
  private readonly noValue: Set<string>;
  private readonly replaced = new Map<string, string>();

  constructor(
    private readonly context: TableContext,
    private readonly map: TableMap,
  ) {
    const { missing = [], value = [] } = context.plan.options;
    this.noValue = new Set([...NO_VALUE, ...missing]);
    for (const [field, text, replacement] of value.map((each) => replacementOf(each)!))
      this.replaced.set(`${field} ${text}`, replacement);
    this.bind();
  }

  /** Undefined for a row that is no record. */
  read(row: Row): Operation | undefined {
    const { table, notes } = this.context;
    notes.row = row.number;
    if (repeatsHeader(row, table.headings) || this.isOnlyComment(row) || isCodeFence(row))
      return undefined;
    const spoilt = new Map<MafField, MafFault>();
    const { record, faults: found } = readMutation(
      (field) => this.textsOf(row, field, spoilt),
      this.columns.has('is_canonical'),
    );
    const stray = strayCell(row, table.headings.length);
    const all = [...spoilt.values(), ...found.filter(({ field }) => !spoilt.has(field))];
    const faults = stray ? [stray] : all.flatMap((fault) => this.inWords(fault, row));
    if (this.isRepeat(record.submitter_id, row)) return undefined;
    this.noteIfShort(row);
    const layout = this.layouts.of(MUTATION_TYPE, Object.keys(record));
    const position = this.map.offset + row.number;
    const operation: Operation = { op: 'put', position, layout, values: Object.values(record) };
    return faults.length > 0 ? { ...operation, faults } : operation;
  }

  private bind(): void {
    const { table, plan, notes } = this.context;
    const choices = new ColumnChoices(plan.options);
    const names = table.headings.map((heading, index) =>
      choices.isIgnored(heading, index) ? '' : headingKey(choices.nameOf(heading, index)),
    );
    for (const field of Object.keys(MAF_COLUMNS) as MafField[]) {
      const wanted = new Set([field, ...MAF_COLUMNS[field]].map(headingKey));
      const indexes = [...wanted].map((name) => names.indexOf(name)).filter((index) => index >= 0);
      if (indexes.length > 0) this.columns.set(field, indexes);
    }
    const locate = (name: string, [index]: number[]): number =>
      this.map.columns.push([name, index! + 1, table.headings[index!]!.slice(0, 300)]);
    // A row is named, and its case is found, by its barcode.
    const barcode = this.columns.get('tumor_sample_barcode');
    if (barcode) for (const name of ['submitter_id', 'cases']) locate(name, barcode);
    for (const [field, indexes] of this.columns) if (field !== 'cases') locate(field, indexes);

    for (const field of REQUIRED_MAF_FIELDS.filter((each) => !this.columns.has(each))) {
      const message = `There is no column ${MAF_COLUMNS[field].join(' or ')}, which a MAF needs. If it has another heading, use ${optionHint('column', `Heading=${field}`)}.`;
      const fault = { code: 'missing_column', severity: 'error', message, field } as const;
      notes.note(field, undefined, () => ({ ...fault, type: MUTATION_TYPE }));
    }
  }

  /** A row whose first cell a spreadsheet turned into #N/A is still a row. */
  private isOnlyComment(row: Row): boolean {
    return isComment(row) && !isSpreadsheetError(textOf(row.cells[0]));
  }

  private textsOf({ cells }: Row, field: MafField, spoilt: Map<MafField, MafFault>): string[] {
    const texts: string[] = [];
    for (const index of this.columns.get(field) ?? []) {
      let text = textOf(cells[index]).trim();
      if (this.replaced.size > 0) text = this.replaced.get(`${field} ${text}`) ?? text;
      if (this.noValue.has(text)) continue;
      if (isSpreadsheetError(text)) {
        const problem = `is a spreadsheet's error. Mend it, or use ${optionHint('missing')}.`;
        spoilt.set(field, { field, code: 'invalid_type', text, problem });
      } else if (field === 'symbol' && isDatedSymbol(text)) this.noteDate(text);
      else texts.push(field === 'is_canonical' ? String(plainBoolean(text) ?? text) : text);
    }
    return texts;
  }

  /** A column that is missing has been reported once for all rows. */
  private inWords({ field, code, text, problem }: MafFault, { cells }: Row): Finding[] {
    const indexes = this.columns.get(field) ?? [];
    const index = indexes.find((each) => textOf(cells[each]).trim() === text) ?? indexes[0];
    if (index === undefined) return [];
    const heading = this.context.table.headings[index]!.slice(0, 300);
    const message = [heading, text && quote(text), problem].filter(Boolean).join(' ');
    const value = text && shown(text);
    return [{ code, severity: 'error', field, value, message, column: index + 1, heading }];
  }

  /** Merged MAFs list a variant once for each caller or gene. */
  private isRepeat(key: unknown, { number }: Row): boolean {
    const first = typeof key === 'string' && this.firstRows.swap(key, (known) => known || number);
    if (!first) return false;
    const message = `Row ${first} has the same variant in the same sample, so this row was left out.`;
    this.warn('repeated_variant', message);
    return true;
  }

  private noteIfShort({ cells }: Row): void {
    const { sheet, headings } = this.context.table;
    if (sheet.format !== 'delimited' || cells.length >= headings.length) return;
    this.context.notes.note('short', undefined, () => shortRow(cells.length, headings.length));
  }

  /** Many published MAFs have such symbols, and the variant is still good. */
  private noteDate(text: string): void {
    const mend = optionHint('value', `symbol:${text}=SYMBOL`);
    const message = `The symbol ${quote(text)} is a date, as a spreadsheet makes of SEPT2, so it was left out. Enter it again, or use ${mend}.`;
    this.warn('symbol_is_date', message);
  }

  private warn(code: string, message: string): void {
    this.context.notes.note(code, undefined, () => ({ code, severity: 'warning', message }));
  }
}
