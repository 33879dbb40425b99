import { Refusal } from '#contracts';

/** Each value of the reply costs 1. */
export const COSTS = {
  filterValue: 0.25,
  field: 10,
  facet: 500,
  statement: 2000,
  mutation: 20_000,
  __type: 10_000,
  __schema: 300_000,
};

/** What one request may still use. */
export class Cost {
  left: number;

  constructor(private readonly limit: number) {
    this.left = limit;
  }

  spend(amount: number): void {
    if ((this.left -= amount) >= 0) return;
    const message = `The query costs more than the limit of ${this.limit}. Ask for fewer fields, or for a page at a time.`;
    throw new Refusal('too_large', 'query_too_costly', message);
  }
}
