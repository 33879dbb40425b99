import { Refusal, invalidInput } from '#contracts';
import type { InputFault } from '#contracts';

const MOST_SUBJECTS = 1_000_000;
const LONGEST_ID_BYTES = 255;
const MOST_FAULTS = 100;

export interface SubjectIds {
  ids: string[];
  warnings: string[];
}

export function problemOfId(id: unknown): string | undefined {
  if (typeof id !== 'string') return 'An id must be text.';
  if (id.trim() === '') return 'An id must not be empty.';
  if (Buffer.byteLength(id) > LONGEST_ID_BYTES)
    return `An id must not be longer than ${LONGEST_ID_BYTES} bytes.`;
  return /[\p{Cc}\p{Cs}]/u.test(id) ? 'An id must not hold a control character.' : undefined;
}

export function checkListSize(size: number): void {
  if (size <= MOST_SUBJECTS) return;
  const message = `A list can hold at most ${MOST_SUBJECTS} subjects.`;
  throw new Refusal('too_large', 'too_many_subjects', message);
}

/** Gathers ids, each once, and what is wrong with them. */
export class IdCollector {
  private readonly ids = new Set<string>();
  private readonly faults: InputFault[] = [];
  private repeats = 0;

  add(id: unknown, at: () => string, message = problemOfId(id)): void {
    if (message) {
      if (this.faults.push({ at: at(), message }) === MOST_FAULTS) this.refuse();
    } else if (this.ids.has(id as string)) this.repeats++;
    else checkListSize(this.ids.add(id as string).size);
  }

  finish(warnings: string[] = []): SubjectIds {
    if (this.faults.length > 0) this.refuse();
    const repeats = this.repeats > 0 ? [`Repeated ids were left out: ${this.repeats}.`] : [];
    return { ids: [...this.ids], warnings: [...warnings, ...repeats] };
  }

  private refuse(): never {
    throw invalidInput('invalid_subjects', this.faults);
  }
}
