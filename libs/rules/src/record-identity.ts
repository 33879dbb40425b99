import { hash } from 'node:crypto';

/** The first 128 bits of a SHA-256, in a form that Postgres reads as a uuid. */
export function shortHash(text: string): string {
  return hash('sha256', text).slice(0, 32);
}

/**
 * A version 8 UUID that follows from the record's key. Workers therefore agree on it without
 * asking the ledger, and it survives deleting and resubmitting the record.
 */
export function recordId(project: number, type: string, key: string): string {
  const hex = hash('sha256', `${project}\0${type}\0${key}`);
  return `${hex.slice(0, 12)}8${hex.slice(13, 16)}8${hex.slice(17, 32)}`;
}
