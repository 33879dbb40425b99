import { Refusal } from '#contracts';

export function tooSlow(seconds: number): Refusal {
  const message = `The search took more than the limit of ${seconds} seconds. Narrow it.`;
  return new Refusal('unprocessable', 'search_too_slow', message);
}
