import { isGroup } from './filter.js';
import type { Condition, Filter } from './filter.js';

/** The API's form, which `parseFilter` reads back. No filter is `{}`. */
export function toWire(filter: Filter | undefined): Record<string, unknown> {
  if (!filter) return {};
  const content = isGroup(filter) ? filter.content.map(toWire) : contentOf(filter);
  return { op: filter.op, content };
}

function contentOf({ op, field, values }: Condition): Record<string, unknown> {
  if (op === 'not') return { field };
  if (op === 'is') return { field, value: 'MISSING' };
  const listed = values.length !== 1 || op === 'in' || op.startsWith('exclude');
  return { field, value: listed ? values : values[0] };
}
