import type { Scalar } from '#filters';
import { codingOf } from '../coding.js';
import type { Field } from '../model.js';
import { fold, isDate, readOperand } from '../operands.js';
import type { Operand } from '../operands.js';
import type { Bucket } from '../query.js';

/** A key as a tally spells it, in the field's type. A date keeps its text. */
export function keyOf({ kind }: Field, text: string): Operand {
  return isDate(kind) ? text : (readOperand(kind, text) ?? text);
}

export function shown(key: Operand): Scalar {
  return typeof key === 'bigint' ? String(key) : key;
}

/** The largest first, and ties by key. */
export function bucketsOf(field: Field, counts: Map<Operand, number>, folded = false): Bucket[] {
  const coding = codingOf(field);
  return [...counts]
    .sort(([a, aCount], [b, bCount]) => bCount - aCount || compareKeys(a, b))
    .map(([key, count]) => {
      const bucket: Bucket = { key: shown(key), count };
      const [node] = coding?.find(readOperand(field.kind, bucket.key) ?? key, folded) ?? [];
      if (node?.code.label !== undefined) bucket.label = node.code.label;
      const parent = node?.parent?.key;
      if (parent !== undefined)
        bucket.parent = folded && typeof parent === 'string' ? fold(parent) : shown(parent);
      return bucket;
    });
}

/** Text goes by code points, as in DuckDB, and after every number. */
function compareKeys(a: Operand, b: Operand): number {
  if (typeof a !== 'string' || typeof b !== 'string')
    return Number(typeof a === 'string') - Number(typeof b === 'string') || (a < b ? -1 : 1);
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
