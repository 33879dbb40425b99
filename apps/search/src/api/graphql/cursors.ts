import { badArgument } from './arguments.js';

/** Relay's usual cursor, which names a hit by its place from 0. */
export function cursorAt(place: number): string {
  return Buffer.from(`arrayconnection:${place}`).toString('base64');
}

/** The place of the hit that follows the cursor's. */
export function placeAfter(cursor: string | null | undefined): number {
  if (!cursor) return 0;
  const place = Number(/:(\d{1,15})$/.exec(Buffer.from(cursor, 'base64').toString())?.[1]);
  if (place >= 0 && cursorAt(place) === cursor) return place + 1;
  throw badArgument('after', 'It must be the `cursor` of an edge, or an `endCursor`.');
}
