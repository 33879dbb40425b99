import { hash, randomInt, randomUUID } from 'node:crypto';

// Hashes are strings with one byte in each character, the cheapest form to make and to write.

/** The first 128 bits of a SHA-256. */
export function shortHash(bytes: Uint8Array): string {
  return hash('sha256', bytes, 'binary').slice(0, 16);
}

/**
 * A version 8 UUID that follows from the text alone. Workers therefore agree on a record's id
 * without asking the ledger, and it survives deleting and resubmitting the record.
 */
export function derivedId(project: number, kind: string, key: string): string {
  const digest = hash('sha256', `${project}\0${kind}\0${key}`, 'binary');
  const byte = (index: number): number => digest.charCodeAt(index);
  // prettier-ignore
  return String.fromCharCode(
    byte(0), byte(1), byte(2), byte(3), byte(4), byte(5), (byte(6) & 0x0f) | 0x80, byte(7),
    (byte(8) & 0x3f) | 0x80, byte(9), byte(10), byte(11), byte(12), byte(13), byte(14), byte(15),
  );
}

export function uuidText(bytes: string): string {
  return Buffer.from(bytes, 'binary')
    .toString('hex')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/**
 * Draws ids for one transaction's new records. They are random apart from their first group, which
 * counts up from a random start: the records then share index pages, and keep their order.
 */
export function neighbouringIds(): () => string {
  let first = randomInt(2 ** 32);
  const half = (bits: number): string => (0x10000 | bits).toString(16).slice(1);
  return () => {
    first = (first + 1) >>> 0;
    return half(first >>> 16) + half(first & 0xffff) + randomUUID().slice(8);
  };
}
