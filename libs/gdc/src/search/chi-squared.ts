const PRECISION = 1e-15;
const MOST_TERMS = 1000;

/** ln Γ(a), for a whole multiple of one half. */
function logGamma(a: number): number {
  let sum = Number.isInteger(a) ? 0 : Math.log(Math.PI) / 2;
  for (let factor = a - 1; factor > 0; factor--) sum += Math.log(factor);
  return sum;
}

/**
 * The chance of a value above `statistic`: the regularised upper incomplete gamma function, by
 * its series below the mean and by its continued fraction above, where small chances stay exact.
 */
export function chiSquaredTail(statistic: number, degreesOfFreedom: number): number {
  if (statistic <= 0) return 1;
  const [a, x] = [degreesOfFreedom / 2, statistic / 2];
  const scale = Math.exp(a * Math.log(x) - x - logGamma(a));
  if (x < a + 1) {
    let sum = 0;
    for (let n = 1, term = 1 / a; term > sum * PRECISION; term *= x / (a + n++)) sum += term;
    return 1 - scale * sum;
  }
  let rest = 0;
  for (let n = MOST_TERMS; n > 0; n--) rest = (n * (a - n)) / (x + 2 * n + 1 - a + rest);
  return scale / (x + 1 - a + rest);
}
