import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 200;

/** The candidate that was most likely meant: a near spelling, else one that holds the text. */
export function nearest(text: string, candidates: Iterable<string>): string | undefined {
  if (text.length > LONGEST_COMPARED) return undefined;
  const wanted = text.toLowerCase();
  const allowedEdits = Math.max(1, Math.round(wanted.length / 3));
  let best: string | undefined;
  let bestScore = Infinity;
  for (const candidate of candidates) {
    const other = candidate.toLowerCase();
    const lengthGap = Math.abs(other.length - wanted.length);
    let score = lengthGap <= allowedEdits ? distance(wanted, other) : Infinity;
    if (score > allowedEdits) score = overlaps(wanted, other) ? allowedEdits + lengthGap : Infinity;
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** The closest candidates, however far off they are. Those that hold the text count as near. */
export function nearestFew(text: string, candidates: string[], count: number): string[] {
  const wanted = text.slice(0, LONGEST_COMPARED).toLowerCase();
  const scored = candidates.map((candidate) => {
    const other = candidate.toLowerCase();
    const score = distance(wanted, other) / Math.max(wanted.length, other.length, 1);
    return { candidate, score: overlaps(wanted, other) ? score / 2 : score };
  });
  return scored
    .sort((a, b) => a.score - b.score)
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

function overlaps(a: string, b: string): boolean {
  return Math.min(a.length, b.length) >= 4 && (a.includes(b) || b.includes(a));
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(text: string, candidates: Iterable<string>): string {
  return hintAt(nearest(text, candidates));
}

export function hintAt(suggestion: string | undefined): string {
  return suggestion ? ` Did you mean ${JSON.stringify(suggestion)}?` : '';
}
