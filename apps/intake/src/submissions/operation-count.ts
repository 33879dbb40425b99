import { Refusal } from '#contracts';

export function checkOperationCount(count: number, limit: number): void {
  if (count === 0)
    throw new Refusal('invalid', 'no_operations', 'The submission holds no operations.');
  if (count > limit) {
    const message = `The submission holds ${count} operations, and the limit is ${limit}. Send it as several.`;
    throw new Refusal('invalid', 'too_many_operations', message);
  }
}
