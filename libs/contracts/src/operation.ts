import type { Fault } from './finding.js';

export type Properties = Record<string, unknown>;

export const OPS = ['put', 'delete'] as const;
export type Op = (typeof OPS)[number];

/** Names a code by its text, where a plain value would name it by the code itself. */
export interface LabelReference {
  label: string;
}

/** Like the header of a table: the type, and the property that each value belongs to. */
export interface Layout {
  type: string;
  properties: string[];
  /** It changes a stored record, so it need not repeat the required properties. */
  partial?: boolean;
  /** Its links may hold a `LINK_SEPARATOR`. */
  fromTable?: boolean;
}

/** The type of an operation that stands for an array item which is no object at all. */
export const NOT_A_RECORD = '(not an object)';

/** In a link from a table: its keys may name several parents, which this key's value separates. */
export const LINK_SEPARATOR = '$separator';

/** In a link from a MAF: the parent is the case of the sample that this key's value describes. */
export const LINK_SAMPLE = '$sample';

/** In a link: if this key is true and there is no such parent, that is only a warning. */
export const LINK_OPTIONAL = '$optional';

/**
 * A put or delete of one record, as submitted and not yet checked. Operations share their
 * layouts, so property names are matched once for a chunk and not once for each record.
 */
export interface Operation {
  op: Op;
  /** Index in the array that it came in, from 0. In an upload it tells the table and the row. */
  position: number;
  layout: Layout;
  /** Null for a value that was not given, except under a graph dictionary: there it is a value. */
  values: unknown[];
  /** What the table reader found. A fault takes the place of the validator's on the same field. */
  faults?: Fault[];
  /** Stands for the key of a type that has none, so that a reloaded row is the same record. */
  rowKey?: string;
}

export interface PlainOperation {
  op: Op;
  type: string;
  properties: Properties;
}

export function toOperations(plain: PlainOperation[]): Operation[] {
  const layouts = new Map<string, Layout>();
  return plain.map(({ op, type, properties }, position) => {
    const layout = { type, properties: Object.keys(properties) };
    const key = JSON.stringify(layout);
    if (!layouts.has(key)) layouts.set(key, layout);
    return { op, position, layout: layouts.get(key)!, values: Object.values(properties) };
  });
}

export function valueOf({ layout, values }: Operation, property: string): unknown {
  return values[layout.properties.indexOf(property)] ?? undefined;
}

type Extras = Pick<Operation, 'faults' | 'rowKey'>;

interface StoredOperations {
  layouts: Layout[];
  rows: [op: number, position: number, layout: number, values: unknown[], extras?: Extras][];
}

export function encodeOperations(operations: Operation[]): string {
  const numbers = new Map<Layout, number>();
  const rows = operations.map((operation): StoredOperations['rows'][0] => {
    const { op, position, layout, values, faults, rowKey } = operation;
    if (!numbers.has(layout)) numbers.set(layout, numbers.size);
    return faults || rowKey
      ? [OPS.indexOf(op), position, numbers.get(layout)!, values, { faults, rowKey }]
      : [OPS.indexOf(op), position, numbers.get(layout)!, values];
  });
  return JSON.stringify({ layouts: [...numbers.keys()], rows } satisfies StoredOperations);
}

export function decodeOperations(text: string): Operation[] {
  const { layouts, rows } = JSON.parse(text) as StoredOperations;
  return rows.map((row) => ({
    op: OPS[row[0]]!,
    position: row[1],
    layout: layouts[row[2]]!,
    values: row[3],
    faults: row[4]?.faults,
    rowKey: row[4]?.rowKey,
  }));
}
