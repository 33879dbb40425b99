import type { ApiClient } from '#apps/launcher';
import { percentile, secondsSince } from './report.js';

const ROUNDS = 21;

/** For each of two fields, the values to keep. */
export type Choice = [field: string, values: string[]][];

export interface Facets {
  project: number;
  type: string;
  fields: string[];
  /** Two of them, with all their values. */
  filtered: Choice;
}

/** Each round leaves out other values, so that no cache of results could answer. */
export function choiceFor({ filtered }: Facets, round: number): Choice {
  return filtered.map(([field, values], index) => {
    const kept = values.filter(
      (_, at) =>
        (at * (index + 2) + round) % values.length < values.length / 2 ||
        at === round % values.length,
    );
    return [field, [...kept, `none ${round}`]];
  });
}

/** Returns how many matched. */
export async function search(api: ApiClient, facets: Facets, round: number): Promise<number> {
  const content = choiceFor(facets, round).map(([field, value]) => ({
    op: 'in',
    content: { field, value },
  }));
  const { total } = await api.post<{ total: number }>('/api/v1/search', {
    project: String(facets.project),
    type: facets.type,
    filter: { op: 'and', content },
    facets: facets.fields.map((field) => ({ field })),
    limit: 0,
  });
  return total;
}

/** The median seconds of each. They take turns, and must agree on the count. */
export async function compare(
  ours: (round: number) => Promise<number>,
  baseline: (round: number) => Promise<number>,
  rounds = ROUNDS,
): Promise<[ours: number, baseline: number]> {
  const times: [number[], number[]] = [[], []];
  for (let round = 0; round < rounds; round++) {
    const counts: number[] = [];
    for (const [index, run] of [ours, baseline].entries()) {
      const start = performance.now();
      counts.push(await run(round));
      times[index]!.push(secondsSince(start));
    }
    if (!counts[0] || counts[0] !== counts[1])
      throw new Error(`Search found ${counts[0]}, and Postgres ${counts[1]}`);
  }
  return [percentile(times[0], 0.5), percentile(times[1], 0.5)];
}
