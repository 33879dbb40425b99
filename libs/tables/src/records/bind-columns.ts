import { columnLetters, optionHint } from '#contracts';
import type { Finding, Layout } from '#contracts';
import { hintAt, isSubmitted, nearest } from '#dictionary';
import { quote } from '#rules';
import { headingKey } from '../spelling/index.js';
import { ColumnChoices, isRemark } from './column-choices.js';
import { Headings } from './headings.js';
import type { Target } from './headings.js';
import type { PlacedSheet } from './place-sheet.js';
import type { ReadingPlan } from './reading-plan.js';
import type { ColumnContext } from './speller.js';
import type { TableEvidence } from './table-evidence.js';
import type { TableNotes } from './table-notes.js';
import { valueReader } from './value-reader.js';
import type { ValueReader } from './value-reader.js';

export interface BoundColumn extends Target {
  index: number;
  read: ValueReader;
}

/** How the rows of one type read a table's columns. */
export interface Binding {
  layout: Layout;
  columns: BoundColumn[];
  /** The columns that give nothing, and so must be empty. */
  unknown: number[];
  opColumn?: number;
}

export interface TableContext {
  table: PlacedSheet;
  plan: ReadingPlan;
  notes: TableNotes;
  evidence: TableEvidence;
}

export function bindColumns(type: string, context: TableContext): Binding {
  const { table, plan, notes } = context;
  const { dictionary, options } = plan;
  const choices = new ColumnChoices(options);
  const headings = Headings.of(dictionary, type);
  const bound = new Map<string, BoundColumn>();
  const unknown: number[] = [];
  let opColumn: number | undefined;

  for (const [index, heading] of table.headings.entries()) {
    if (index === table.typeColumn || choices.isIgnored(heading, index)) continue;
    const name = choices.nameOf(heading, index);
    const target = headings.find(name);
    const slot = `${target?.name}.${target?.key}#${target?.number}`;
    if (!target) {
      if (headingKey(name) === 'op' && !dictionary.graph && !plan.fileSet) opColumn = index;
      else if (!isRemark(name)) unknown.push(index);
    } else if (bound.has(slot)) {
      const first = columnLetters(bound.get(slot)!.index + 1);
      const message = `Columns ${first} and ${columnLetters(index + 1)} both give ${target.name}. Delete one, or start its heading with #.`;
      notes.note('twice', index, () =>
        inHeader(table, 'duplicate_column', message, { type, field: target.name }),
      );
    } else {
      bound.set(slot, bind(target, index, type, context));
    }
  }
  const columns = [...bound.values()];
  const properties = columns.map(({ name }) => name);
  const partial =
    noteMissing(type, new Set(properties), opColumn !== undefined, context) || undefined;
  return { layout: { type, properties, partial }, columns, unknown, opColumn };
}

function bind(target: Target, index: number, type: string, table: TableContext): BoundColumn {
  const { plan, notes, evidence } = table;
  const { name, property } = target;
  if (property.type === 'number' || property.type === 'integer') evidence.numberColumns.add(index);
  const context: ColumnContext = {
    name,
    sheet: table.table.sheet,
    options: plan.options,
    assume: (code, message) =>
      notes.note(code, index, () => ({
        code,
        severity: 'warning',
        message: message(),
        type,
        field: name,
      })),
    evidence: () => evidence.of(index),
    marksNearby: () => evidence.marksOfSheet(),
  };
  return {
    ...target,
    index,
    read: valueReader(property, plan.dictionary.types[type]!, plan, context),
  };
}

/** Says once that a required column is missing, so that its rows need not. Returns whether any is. */
function noteMissing(
  type: string,
  given: Set<string>,
  mayDelete: boolean,
  { table, plan, notes }: TableContext,
): boolean {
  const { properties, key } = plan.dictionary.types[type]!;
  const absent = Object.keys(properties).filter((name) => !given.has(name));
  const required = absent.filter((name) => {
    const property = properties[name]!;
    return property.required && isSubmitted(property) && (!mayDelete || key.includes(name));
  });
  for (const field of required) {
    const message = `There is no column ${field}, which every ${type} needs. If it has another heading, use ${optionHint('column', `Heading=${field}`)}.`;
    notes.note(`${type} ${field}`, undefined, () =>
      inHeader(table, 'missing_column', message, { type, field }),
    );
  }
  // A line of JSON names only what it has.
  const needsAll = plan.dictionary.dataset && !mayDelete && table.sheet.format !== 'json_lines';
  if (needsAll && absent.length > required.length) {
    const some =
      absent.slice(0, 10).join(', ') +
      (absent.length > 10 ? ` and ${absent.length - 10} more` : '');
    const message = `There is no column for ${some}, so no row has a value there.`;
    notes.note(type, undefined, () =>
      inHeader(table, 'missing_column', message, { type, severity: 'warning' }),
    );
  }
  return required.length > 0;
}

export function unknownColumn(
  type: string,
  index: number,
  suggests: boolean,
  context: TableContext,
): Finding {
  const { table, plan } = context;
  const heading = table.headings[index]!;
  const name = heading.slice(0, 100) || columnLetters(index + 1);
  const suggestion = suggests
    ? nearest(heading, Headings.of(plan.dictionary, type).allNames)
    : undefined;
  const cause = heading
    ? `The column ${quote(heading)} is no property of ${type}.${hintAt(suggestion)}`
    : `Column ${name} holds values, and has no heading.`;
  const message = `${cause} Rename it, or use ${optionHint('column', `${name}=${suggestion ?? 'property'}`)}. To leave it out, start its heading with # or use ${optionHint('ignore_column', name)}.`;
  return inHeader(table, 'unknown_column', message, { type, suggestion });
}

function inHeader(
  { header }: PlacedSheet,
  code: string,
  message: string,
  more: Partial<Finding>,
): Finding {
  return { code, severity: 'error', message, row: header.number || undefined, ...more };
}
