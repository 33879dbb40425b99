import { literal } from './sql.js';

/** The text between its wildcards. `\*` is a star itself, so plain text has one piece. */
export function piecesOf(text: string): string[] {
  if (!text.includes('*')) return [text];
  return text.split(/(?<!\\)\*+/).map((piece) => piece.replaceAll('\\*', '*'));
}

/** Never goes back, so no pattern is slow. */
export function matchesPieces(text: string, pieces: string[]): boolean {
  if (!text.startsWith(pieces[0]!)) return false;
  let at = pieces[0]!.length;
  for (let i = 1; i < pieces.length - 1; i++) {
    const found = text.indexOf(pieces[i]!, at);
    if (found < 0) return false;
    at = found + pieces[i]!.length;
  }
  const last = pieces.at(-1)!;
  return text.length - last.length >= at && text.endsWith(last);
}

export function piecesSql(value: string, pieces: string[]): string {
  // LIKE is the faster, but backtracks once a pattern needs an escape.
  if (!pieces.some((piece) => /[%_\\]/.test(piece)))
    return `${value} LIKE ${literal(pieces.join('%'))}`;
  const pattern = pieces.map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('.*');
  return `regexp_full_match(${value}, ${literal(`(?s)${pattern}`)})`;
}
