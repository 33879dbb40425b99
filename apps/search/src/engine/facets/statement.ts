import type { Connection } from '../model.js';
import type { Facet } from '../query.js';
import type { Plan, Tally } from './plan.js';

/** One statement, which reads the selected rows once for several facets. */
export interface Scan {
  plans: Plan[];
  /** Gives rows of `Counted`. */
  sql: string;
}

interface Counted {
  /** From 1. Plan 0 counts the selected rows. */
  plan: number;
  /** From 1. Tally 0 counts the rows with no value. */
  tally: number;
  key: string | null;
  n: number;
}

/**
 * `tables` follow WITH, and `total` is a query for the number `n` of selected rows. The queries
 * of a plan are one for the number `n` of rows with no value, and then its tallies.
 */
export function scanOf(plans: Plan[], tables: string[], total: string, queries: string[][]): Scan {
  const parts = [[total], ...queries].flatMap((ofPlan, plan) =>
    ofPlan.map(
      (sql, tally) =>
        `SELECT ${plan} AS plan, ${tally} AS tally, ${tally === 0 ? "''" : 'key::VARCHAR'} AS key,
          coalesce(n, 0)::BIGINT AS n FROM (${sql})`,
    ),
  );
  return { plans, sql: `WITH ${tables.join(', ')} ${parts.join(' UNION ALL ')}` };
}

/** Adds the scan's facets to `found`, and gives the number of selected rows. */
export async function run(
  connection: Connection,
  { plans, sql }: Scan,
  found: Map<Plan, Facet>,
): Promise<number> {
  const results = Array.from({ length: plans.length + 1 }, (): (Tally[] | undefined)[] => []);
  for (const { plan, tally, key, n } of await connection.rows<Counted>(sql))
    if (key !== null) (results[plan]![tally] ??= []).push({ key, n });
  plans.forEach((plan, i) => {
    const [missing, ...tallies] = results[i + 1]!;
    found.set(plan, { missing: missing?.[0]?.n ?? 0, ...plan.finish(tallies) });
  });
  return results[0]![0]?.[0]?.n ?? 0;
}
