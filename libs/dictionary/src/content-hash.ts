import { hash } from 'node:crypto';
import type { Dictionary } from './model.js';

/** The order of properties counts, because it is the order in which records are stored. */
export function dictionaryHash(dictionary: Dictionary): string {
  return hash('sha256', JSON.stringify(dictionary));
}
