import { LRUCache } from 'lru-cache';
import type { Dictionary } from './model.js';

/** Work for a thread. The dictionary is sent only when the thread asks: it can be many megabytes. */
export interface ThreadTask<Input> {
  input: Input;
  hash: string;
  dictionary?: Dictionary;
}

const known = new LRUCache<string, Dictionary>({ max: 8 });

/** Undefined asks for the task again, with its dictionary. */
export function withDictionary<Input, Result>(
  { input, hash, dictionary = known.get(hash) }: ThreadTask<Input>,
  work: (input: Input, dictionary: Dictionary) => Result,
): Result | undefined {
  if (!dictionary) return undefined;
  known.set(hash, dictionary);
  return work(input, dictionary);
}
