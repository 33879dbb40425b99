import { LRUCache } from 'lru-cache';
import { DICTIONARY_CACHE } from './dictionary-cache.js';
import type { Dictionary } from './model.js';

/** Work for a thread. The dictionary is sent only when the thread asks: it can be many megabytes. */
export interface ThreadTask<Input> {
  input: Input;
  hash: string;
  dictionary?: Dictionary;
}

const known = new LRUCache<string, Dictionary>(DICTIONARY_CACHE);

/** Undefined asks for the task again, with its dictionary. */
export function withDictionary<Input, Result>(
  { input, hash, dictionary = known.get(hash) }: ThreadTask<Input>,
  work: (input: Input, dictionary: Dictionary) => Result,
): Result | undefined {
  if (!dictionary) return undefined;
  // Setting measures it, which is too slow for every task.
  if (!known.has(hash)) known.set(hash, dictionary);
  return work(input, dictionary);
}
