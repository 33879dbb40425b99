import type { Finding } from '#contracts';
import { didYouMean } from '#dictionary';
import { quote, shown } from '#rules';
import { UNUSED_FIELDS, camelCase } from './sections.js';

const MOST_UNKNOWN_NAMES = 20;

/** Matches the names in one kind of wire object to ours, in any letter case, and notes the rest. */
export class WireNames {
  private readonly indexes = new Map<string, number>();
  private readonly unknown = new Map<string, number | undefined>();
  private readonly nothing: unknown[];

  constructor(
    private readonly names: string[],
    private readonly type?: string,
  ) {
    this.nothing = names.map(() => null);
    for (const [index, name] of names.map(camelCase).entries())
      this.indexes.set(name, index).set(name.toLowerCase(), index);
  }

  /** The object's values in the order of our names, with null for those that it lacks. */
  read(wire: Record<string, unknown>, position?: number): unknown[] {
    const values = this.nothing.slice();
    for (const sent in wire) {
      const index = this.indexes.get(sent) ?? this.indexes.get(sent.toLowerCase());
      const value = wire[sent];
      if (value === null) continue;
      if (index === undefined) this.noteUnknown(sent, position);
      else values[index] = value;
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
