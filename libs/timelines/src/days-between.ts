import { MS_PER_DAY } from '#formats';

/** Whole days from one ISO 8601 date to another. Times of day and zones are left aside. */
export function daysBetween(from: string, to: string): number {
  return (Date.parse(to.slice(0, 10)) - Date.parse(from.slice(0, 10))) / MS_PER_DAY;
}
