import type { Finding } from '#contracts';
import { didYouMean } from '#dictionary';
import { quote, shown } from '#rules';
import { UNUSED_FIELDS, camelCase } from './sections.js';

const MOST_UNKNOWN_NAMES = 20;

/** Matches the names in one kind of wire object to ours, in any letter case, and notes the rest. */
export class WireNames {
  private readonly known = new Map<string, string>();
  private readonly unknown = new Map<string, number | undefined>();

  constructor(
    private readonly names: string[],
    private readonly type?: string,
  ) {
    for (const name of names)
      this.known.set(camelCase(name), name).set(camelCase(name).toLowerCase(), name);
  }

  /** The object under our names, without its nulls. */
  read(wire: Record<string, unknown>, position?: number): Record<string, unknown> {
    const values: Record<string, unknown> = {};
    for (const sent in wire) {
      const name = this.known.get(sent) ?? this.known.get(sent.toLowerCase());
      const value = wire[sent];
      if (value === null) continue;
      if (name) values[name] = value;
      else this.noteUnknown(sent, position);
    }
    return values;
  }

  /** One for each name, at the first place where it was met. */
  warnings(): Finding[] {
    return [...this.unknown].map(([sent, position]) => ({
      code: 'unknown_property',
      severity: 'warning',
      type: this.type,
      position,
      field: shown(sent),
      message: `${quote(sent)} is unknown, and was skipped wherever it occurs.${didYouMean(sent, this.names.map(camelCase))}`,
    }));
  }

  private noteUnknown(sent: string, position: number | undefined): void {
    const isNew = this.unknown.size < MOST_UNKNOWN_NAMES && !this.unknown.has(sent);
    if (isNew && !UNUSED_FIELDS.includes(sent.toLowerCase())) this.unknown.set(sent, position);
  }
}
