import { chiSquaredTail } from './chi-squared.js';

export interface Outcome {
  /** In days. */
  time: number;
  /** The case was alive then. */
  censored: boolean;
}

export interface LogRank {
  chiSquared: number;
  degreesFreedom: number;
  pValue: number;
}

/** Undefined for a case that is not known to be alive or dead, or that has no time from 0 up. */
export function outcomeOf(
  vitalStatuses: string[],
  daysToDeath: number[],
  daysToFollowUps: number[],
): Outcome | undefined {
  const status = ['dead', 'alive'].find((known) =>
    vitalStatuses.some((each) => each.toLowerCase() === known),
  );
  if (!status) return undefined;
  const days = status === 'dead' && daysToDeath.length > 0 ? daysToDeath : daysToFollowUps;
  const time = days.reduce((most, each) => Math.max(most, each), -Infinity);
  return time >= 0 ? { time, censored: status === 'alive' } : undefined;
}

/** The runs of equal times, earliest first. */
function byTime<Each extends Outcome>(outcomes: Each[]): Each[][] {
  const runs: Each[][] = [];
  for (const each of outcomes.toSorted((a, b) => a.time - b.time)) {
    const last = runs.at(-1);
    if (last?.[0]?.time === each.time) last.push(each);
    else runs.push([each]);
  }
  return runs;
}

/** In order of time, each with the estimated share that outlives its time. */
export function kaplanMeier<Each extends Outcome>(
  outcomes: Each[],
): (Each & { survivalEstimate: number })[] {
  let atRisk = outcomes.length;
  let survivalEstimate = 1;
  return byTime(outcomes).flatMap((run) => {
    survivalEstimate *= 1 - run.filter(({ censored }) => !censored).length / atRisk;
    atRisk -= run.length;
    return run.map((each) => ({ ...each, survivalEstimate }));
  });
}

/** Gives x'V⁻x and the rank of V by elimination, passing over the directions with no variance. */
function quadraticForm(vector: number[], matrix: number[][]): { value: number; rank: number } {
  const negligible = 1e-9 * Math.max(...matrix.map((row, at) => row[at] ?? 0));
  const result = { value: 0, rank: 0 };
  while (vector.length > 0) {
    const [x = 0, ...xs] = vector;
    const [[pivot = 0, ...top] = [], ...rows] = matrix;
    const counts = pivot > negligible;
    if (counts) {
      result.value += (x * x) / pivot;
      result.rank++;
    }
    const factors = top.map((each) => (counts ? each / pivot : 0));
    vector = xs.map((each, i) => each - (factors[i] ?? 0) * x);
    matrix = rows.map((row, i) =>
      row.slice(1).map((each, j) => each - (factors[i] ?? 0) * (top[j] ?? 0)),
    );
  }
  return result;
}

/** Tests whether the groups survive alike. Undefined unless two of them were at risk at a death. */
export function logRank(groups: Outcome[][]): LogRank | undefined {
  const tallies = groups.map(({ length }) => ({
    atRisk: length,
    excess: 0,
    covariances: groups.map(() => 0),
  }));
  const all = tallies.flatMap((tally, at) =>
    (groups[at] ?? []).map(({ time, censored }) => ({ time, censored, tally })),
  );
  let atRisk = all.length;
  for (const run of byTime(all)) {
    const deaths = run.filter(({ censored }) => !censored).length;
    const spread = atRisk > 1 ? (deaths * (atRisk - deaths)) / (atRisk - 1) : 0;
    const shares = tallies.map((tally) => tally.atRisk / atRisk);
    for (const [i, tally] of tallies.entries()) {
      const share = shares[i] ?? 0;
      tally.excess -= deaths * share;
      tally.covariances = tally.covariances.map(
        (sum, j) => sum + spread * share * (Number(i === j) - (shares[j] ?? 0)),
      );
    }
    for (const { tally, censored } of run) {
      tally.atRisk--;
      if (!censored) tally.excess++;
    }
    atRisk -= run.length;
  }
  const { value, rank } = quadraticForm(
    tallies.map(({ excess }) => excess),
    tallies.map(({ covariances }) => covariances),
  );
  if (rank === 0) return undefined;
  return { chiSquared: value, degreesFreedom: rank, pValue: chiSquaredTail(value, rank) };
}
