import type { z } from 'zod';
import { invalidInput } from '#contracts';
import type { InputFault, Refusal } from '#contracts';
import { didYouMean } from '#dictionary';

const MOST_LISTED = 1000;
const LONGEST_SHOWN = 100;

export type Path = (string | number)[];

export interface Place {
  file: string;
  path: Path;
}

export function describePlace({ file, path }: Place): string {
  return path.length > 0 ? `${file}, ${path.join('.')}` : file;
}

export function quoted(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

export function brokenDictionary(at: string, message: string): Refusal {
  return invalidInput('invalid_dictionary', [{ at, message }]);
}

/** Collects what is wrong. A fault in a definition that many types share is listed once. */
export class Report {
  private readonly faults = new Map<string, InputFault>();
  private readonly warned = new Map<string, InputFault>();

  get warnings(): InputFault[] {
    return [...this.warned.values()];
  }

  refuse(at: string, message: string): void {
    this.faults.set(at + message, { at, message });
    if (this.faults.size === MOST_LISTED) this.throwIfBroken();
  }

  warn(at: string, message: string): void {
    if (this.warned.size < MOST_LISTED) this.warned.set(at + message, { at, message });
  }

  throwIfBroken(): void {
    if (this.faults.size > 0) throw invalidInput('invalid_dictionary', [...this.faults.values()]);
  }
}

/** A position in a resolved schema. It reports at the place where its value was written. */
export class Spot {
  constructor(
    private readonly report: Report,
    private readonly origin: (path: Path) => string,
    private readonly path: Path = [],
  ) {}

  at(...steps: Path): Spot {
    return new Spot(this.report, this.origin, [...this.path, ...steps]);
  }

  refuse(message: string): undefined {
    this.report.refuse(this.origin(this.path), message);
  }

  warn(message: string): undefined {
    this.report.warn(this.origin(this.path), message);
  }

  /** Other keys are annotations, unless they look like one that has a meaning. */
  warnOfNearMisses(keys: string[], known: string[]): void {
    for (const key of keys) {
      const hint = known.includes(key) ? '' : didYouMean(key, known);
      if (hint) this.at(key).warn(`This key has no effect.${hint}`);
    }
  }

  /** Undefined for a value that does not have the shape. */
  read<Value>(shape: z.ZodType<Value>, given: unknown): Value | undefined {
    const { data, error } = shape.safeParse(given);
    for (const { path, message } of error?.issues ?? [])
      this.at(...(path as Path)).refuse(`${message}.`);
    return data;
  }

  /** The keys of a map that have their shape, so that one bad key hides no other fault. */
  readEach<Shapes extends Record<string, z.ZodType>>(
    shapes: Shapes,
    given: Record<string, unknown>,
  ): { [Key in keyof Shapes]?: z.output<Shapes[Key]> } {
    const read: Record<string, unknown> = {};
    for (const [key, shape] of Object.entries(shapes)) {
      // A key with nothing after it is null in YAML.
      const value = given[key] == null ? undefined : this.at(key).read(shape, given[key]);
      if (value !== undefined) read[key] = value;
    }
    return read as { [Key in keyof Shapes]?: z.output<Shapes[Key]> };
  }
}
