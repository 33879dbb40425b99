import { visit } from 'graphql';
import type { Query } from './read-query.js';

/**
 * Every id that might be named as `set_id:<id>`, in the text or the variables. Sets are looked up
 * before the snapshot is taken, when no schema yet says which values are filters.
 */
export function namedSets({ document, variables }: Query): string[] {
  const ids = new Set<string>();
  const scan = (value: unknown): void => {
    if (typeof value === 'string')
      for (const [, id] of value.matchAll(/set_id:([\w.:-]{1,100})/g)) ids.add(id!);
    else if (typeof value === 'object' && value !== null) Object.values(value).forEach(scan);
  };
  visit(document, { StringValue: ({ value }) => scan(value) });
  scan(variables);
  return [...ids];
}
