import { clipped } from './limits.js';

const MAX_LENGTH = 31;

/** The nearest name that Excel allows a sheet. */
export function legalSheetName(name: string, suffix = ''): string {
  const allowed = name.replace(/[[\]:*?/\\\p{Cc}\p{Cs}]/gu, '_').trim() || 'Sheet';
  const legal = (clipped(allowed, MAX_LENGTH - suffix.length, '') + suffix).replace(/^'|'$/g, '_');
  // Excel keeps this name for its record of changes.
  return legal.toLowerCase() === 'history' ? `${legal}_` : legal;
}

/** Hands out legal names that differ by more than letter case. */
export class SheetNames {
  private readonly taken = new Set<string>();
  private readonly copies = new Map<string, number>();

  claim(wanted: string): string {
    let name = legalSheetName(wanted);
    const stem = name.toUpperCase();
    while (this.taken.has(name.toUpperCase())) {
      const copy = (this.copies.get(stem) ?? 1) + 1;
      this.copies.set(stem, copy);
      name = legalSheetName(wanted, ` (${copy})`);
    }
    this.taken.add(name.toUpperCase());
    return name;
  }
}
