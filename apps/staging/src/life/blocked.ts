import { Refusal } from '#contracts';

/** A submit or a release that the project's records stand in the way of. */
export class Blocked extends Refusal {
  constructor(code: 'not_ready' | 'id_already_public', message: string, reasons: string[]) {
    super(
      'conflict',
      code,
      message,
      reasons.map((reason) => ({ at: 'records', message: reason })),
    );
  }
}
