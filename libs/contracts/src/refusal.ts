export type RefusalKind =
  | 'invalid'
  | 'unauthenticated'
  | 'forbidden'
  | 'not_found'
  | 'conflict'
  | 'too_large'
  | 'unprocessable'
  | 'too_many'
  | 'unavailable';

/** One fault in a request. */
export interface InputFault {
  /** Where it is: a JSON path, a parameter or a line. */
  at: string;
  message: string;
}

/** A request that cannot be carried out. Each front door renders it in its own wire shape. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    readonly code: string,
    message: string,
    readonly faults: InputFault[] = [],
  ) {
    super(message);
  }
}

export class TooMany extends Refusal {
  constructor(
    code: string,
    message: string,
    readonly retryAfterSeconds: number,
  ) {
    super('too_many', code, message);
  }
}

export function invalidInput(code: string, faults: InputFault[]): Refusal {
  const [first] = faults;
  const others = faults.length > 1 ? ` (and ${faults.length - 1} more)` : '';
  return new Refusal('invalid', code, `${first?.at}: ${first?.message}${others}`, faults);
}

export function notFound(what: string): Refusal {
  return new Refusal('not_found', 'not_found', `There is no ${what}.`);
}
