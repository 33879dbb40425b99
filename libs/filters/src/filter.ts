export type Scalar = string | number | boolean;

/** As the GDC's API spells them. `is` means that there is no value, and `not` that there is one. */
export const OPERATORS = [
  '=',
  '!=',
  '<',
  '<=',
  '>',
  '>=',
  'in',
  'exclude',
  'excludeifany',
  'is',
  'not',
] as const;
export type Operator = (typeof OPERATORS)[number];

export interface Condition {
  op: Operator;
  /** A dotted path: the names of relations, and then a field's. */
  field: string;
  values: Scalar[];
}

export interface Group {
  op: 'and' | 'or';
  content: Filter[];
}

export type Filter = Condition | Group;

export function isGroup(filter: Filter): filter is Group {
  return 'content' in filter;
}

/** Leaves out a condition for which `change` gives nothing, and a group that is then empty. */
export function mapConditions(
  filter: Filter | undefined,
  change: (condition: Condition) => Filter | undefined,
): Filter | undefined {
  if (!filter || !isGroup(filter)) return filter && change(filter);
  const content = filter.content.flatMap((each) => mapConditions(each, change) ?? []);
  return content.length > 0 ? { op: filter.op, content } : undefined;
}
