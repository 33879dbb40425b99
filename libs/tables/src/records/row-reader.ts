import { OPS } from '#contracts';
import type { Fault, Op, Operation, TableMap } from '#contracts';
import { Layouts, gatherEntity } from '#gdc';
import { quote, shown } from '#rules';
import { textOf } from '../files/index.js';
import type { Cell, Row } from '../files/index.js';
import { bindColumns, unknownColumn } from './bind-columns.js';
import type { Binding, TableContext } from './bind-columns.js';
import {
  QUOTING_ADVICE,
  isBlank,
  isCodeFence,
  repeatsHeader,
  shortRow,
  strayCell,
  totalsRow,
  unitsRow,
} from './odd-rows.js';
import { Misread } from './speller.js';
import { typeNamed } from './type-names.js';

const MOST_SUGGESTIONS = 50;
const BETWEEN_PARENTS = ['|', ',', '#'];

/** Makes an operation of each row of one table. */
export class RowReader {
  private readonly bindings = new Map<string, Binding>();
  private readonly layouts = new Layouts({ fromTable: true });
  private suggestions = 0;
  private firstRow?: number;
  private rowCounter?: { row: number; value: number };

  constructor(
    private readonly context: TableContext,
    private readonly map: TableMap,
  ) {}

  /** Undefined for a row that is no record. It can be called again for a row that needed a survey. */
  read(row: Row, isLast: boolean): Operation | undefined {
    const { table, plan, notes } = this.context;
    notes.row = row.number;
    if (isLast && isCodeFence(row)) return undefined;
    if (table.header.number > 0 && repeatsHeader(row, table.headings)) {
      const message = 'This row repeats the header, and was left out.';
      notes.note('header', undefined, () => ({
        code: 'repeated_header',
        severity: 'warning',
        message,
      }));
      return undefined;
    }
    const position = this.map.offset + row.number;
    const written =
      table.typeColumn === undefined ? '' : textOf(row.cells[table.typeColumn]).trim();
    const type = written ? typeNamed(written, plan.dictionary) : table.type;
    if (!type)
      return { op: 'put', position, layout: this.layouts.of(shown(written), []), values: [] };

    const binding = this.bindings.get(type) ?? this.bind(type);
    for (const index of binding.unknown)
      if (!isBlank(row.cells[index])) this.noteUnknown(type, index, row);
    const faults: Fault[] = [];
    const values = readValues(row.cells, binding, faults);
    const op = readOp(row.cells, binding, faults);
    const odd = this.oddity(row, binding, isLast);
    if (!odd && !written && faults.length === 0 && values.every((value) => value === undefined))
      return undefined;
    if (table.sheet.format === 'delimited') {
      this.noteIfShort(row, binding);
      if (!odd) this.noteIfLong(row);
    }
    if (odd) faults.splice(0, faults.length, odd);

    const operation: Operation = { op, position, layout: binding.layout, values };
    if (faults.length > 0) operation.faults = faults;
    return plan.dictionary.graph ? this.asEntity(operation, binding) : operation;
  }

  private bind(type: string): Binding {
    const binding = bindColumns(type, this.context);
    const { headings } = this.context.table;
    for (const { name, index } of binding.columns)
      this.map.columns.push([name, index + 1, headings[index]!.slice(0, 300)]);
    this.bindings.set(type, binding);
    return binding;
  }

  private oddity(row: Row, binding: Binding, isLast: boolean): Fault | undefined {
    const { table, plan } = this.context;
    const stray = strayCell(row, table.headings.length);
    if (stray || plan.options.literal || table.sheet.format === 'json_lines') return stray;
    const isFirst = (this.firstRow ??= row.number) === row.number;
    return isFirst ? unitsRow(row, binding) : isLast ? totalsRow(row) : undefined;
  }

  private noteIfShort({ cells }: Row, { columns }: Binding): void {
    if (cells.length > (columns.at(-1)?.index ?? 0)) return;
    const { table, notes } = this.context;
    notes.note('short', undefined, () => shortRow(cells.length, table.headings.length));
  }

  /** A delimiter that is not quoted shifts the cells after it, and what falls off the end may be empty. */
  private noteIfLong({ cells }: Row): void {
    const { table, notes } = this.context;
    const { length } = table.headings;
    if (cells.length <= length) return;
    const message = `This row has ${cells.length} cells under ${length} headings, and those past the last heading are empty. ${QUOTING_ADVICE}`;
    notes.note('long', undefined, () => ({ code: 'long_row', severity: 'warning', message }));
  }

  private noteUnknown(type: string, index: number, row: Row): void {
    const { notes } = this.context;
    if (index === 0 && this.countsRows(row)) {
      const message = 'The first column only numbers the rows, and was left out.';
      notes.note('numbers', index, () => ({ code: 'row_numbers', severity: 'warning', message }));
    } else {
      notes.note(`unknown ${type}`, index, () =>
        unknownColumn(type, index, this.suggestions++ < MOST_SUGGESTIONS, this.context),
      );
    }
  }

  /** R and pandas write such a column unless they are told not to. */
  private countsRows({ number: row, cells }: Row): boolean {
    if (!/^(Unnamed: 0)?$/.test(this.context.table.headings[0]!)) return false;
    const text = textOf(cells[0]).trim();
    const last = this.rowCounter;
    this.rowCounter = { row, value: Number(text) };
    return (
      /^(0|[1-9]\d*)$/.test(text) &&
      (last ? last.row === row || Number(text) > last.value : Number(text) <= 1)
    );
  }

  /** A graph's record names only what its row gives, since an empty cell never erases a value. */
  private asEntity(operation: Operation, { layout, columns }: Binding): Operation {
    const given = gatherEntity(columns, operation.values, BETWEEN_PARENTS);
    const shape = this.layouts.of(layout.type, [...given.keys()]);
    shape.partial = layout.partial;
    return { ...operation, layout: shape, values: [...given.values()] };
  }
}

function readValues(cells: Cell[], { columns }: Binding, faults: Fault[]): unknown[] {
  return columns.map(({ index, read, name, property }) => {
    const cell = cells[index];
    const value = cell ? read(cell) : undefined;
    if (!(value instanceof Misread)) return value;
    const { code, problem, suggestion } = value;
    const text = textOf(cell).trim();
    const message = `${property.title ?? name} ${quote(text)} ${problem}`;
    faults.push({ code, severity: 'error', field: name, value: shown(text), message, suggestion });
    return text;
  });
}

function readOp(cells: Cell[], { opColumn }: Binding, faults: Fault[]): Op {
  const text = opColumn === undefined ? '' : textOf(cells[opColumn]).trim();
  const op = text ? OPS.find((each) => each === text.toLowerCase()) : 'put';
  if (!op) {
    const message = `op ${quote(text)} is neither put nor delete.`;
    faults.push({ code: 'invalid_op', severity: 'error', value: shown(text), message });
  }
  return op ?? 'put';
}
