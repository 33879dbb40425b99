export const COMBINATIONS = ['union', 'intersection', 'difference'] as const;
export type Combination = (typeof COMBINATIONS)[number];

/** Neither list may hold an id twice. */
export function combine(how: Combination, first: string[], second: string[]): string[] {
  if (how === 'union') return [...new Set([...first, ...second])];
  const others = new Set(second);
  return first.filter((id) => others.has(id) === (how === 'intersection'));
}
