import type { Code } from '#dictionary';
import { quote } from '#rules';
import type { DefinitionRow } from '../definition/definition-row.js';
import { DEFINITION_LIMITS } from '../definition/formats.js';
import type { CodeColumn } from '../definition/formats.js';

/** Reports each cycle once, at one of its rows. Every code is visited once, however long the chains. */
export function checkTree(
  codes: Map<string, Code>,
  rows: Map<string, DefinitionRow<CodeColumn>>,
): void {
  const { treeDepth } = DEFINITION_LIMITS;
  // NaN in and below a cycle.
  const depths = new Map<string, number>();
  for (const [start, row] of rows) {
    const path = new Set<string>();
    let value: string | undefined = start;
    while (value !== undefined && !depths.has(value) && !path.has(value)) {
      path.add(value);
      value = codes.get(value)?.parent;
    }
    const walked = [...path];
    if (value !== undefined && path.has(value)) {
      const culprit = walked.slice(walked.indexOf(value)).find((each) => rows.has(each)) ?? start;
      const message = `The code ${quote(culprit)} is its own ancestor.`;
      rows.get(culprit)!.error('parent_code', 'code_cycle', message);
    }
    let depth = value === undefined ? 0 : (depths.get(value) ?? NaN);
    for (const each of walked.reverse()) {
      depths.set(each, ++depth);
      if (depth !== treeDepth + 1) continue;
      const message = `The code ${quote(each)} lies deeper than the limit of ${treeDepth} levels.`;
      (rows.get(each) ?? row).error('parent_code', 'definition_too_large', message);
    }
  }
}
