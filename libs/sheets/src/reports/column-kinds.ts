import type { TableMap } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary, Property } from '#dictionary';

export type ColumnKind = 'number' | 'text' | undefined;

/** What each column holds, by its index. Only the dictionary can say that 101 is a number. */
export function columnKinds(table?: TableMap, dictionary?: Dictionary): ColumnKind[] {
  if (!table || !dictionary) return [];
  const types = Object.entries(dictionary.types)
    .filter(([name]) => table.type === undefined || name === table.type)
    .map(([, type]) => type);
  const kinds: ColumnKind[] = [];
  for (const [field, column] of table.columns) {
    const [kind, ...others] = types
      .flatMap(({ properties }) => own(properties, field) ?? [])
      .map(kindOf);
    if (others.every((other) => other === kind)) kinds[column - 1] = kind;
  }
  return kinds;
}

function kindOf({ type, many, or }: Property): ColumnKind {
  if (many || or) return undefined;
  if (type === 'integer' || type === 'number') return 'number';
  return type === 'string' ? 'text' : undefined;
}
