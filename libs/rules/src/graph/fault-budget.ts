import type { Fault } from '#contracts';

// About what a fault takes as JSON, beside its message and its field.
const OVERHEAD = 100;

/** Keeps findings within bounds: once it is spent, a record is told only of its first error. */
export class FaultBudget {
  constructor(private characters: number) {}

  keep<Kind extends Fault>(faults: Kind[]): Kind[] {
    if (this.characters > 0) {
      for (const { message, field = '' } of faults)
        this.characters -= OVERHEAD + message.length + field.length;
      return faults;
    }
    const first = faults.find(({ severity }) => severity === 'error') ?? faults[0];
    if (!first || faults.length === 1) return faults;
    return [
      { ...first, message: `${first.message} (The reply is too long to list its other faults.)` },
    ];
  }
}
