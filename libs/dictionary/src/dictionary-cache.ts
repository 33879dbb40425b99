import type { Dictionary } from './model.js';

/** As JSON. In memory, with its indexes, a dictionary takes a few times as much. */
const CACHED_CHARACTERS = 48 * 2 ** 20;

/** Options for an LRU cache of dictionaries, which range from kilobytes to tens of megabytes. */
export const DICTIONARY_CACHE = {
  max: 64,
  maxSize: CACHED_CHARACTERS,
  // Any two fit, or work that takes turns between them would fetch one again for every chunk.
  sizeCalculation: (dictionary: Dictionary): number =>
    Math.min(JSON.stringify(dictionary).length, CACHED_CHARACTERS / 2),
};
