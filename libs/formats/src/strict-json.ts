import { Refusal } from '#contracts';
import { parseCountingKeys } from './json-document.js';
import type { JsonLimits } from './json-document.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COLON = 0x3a;

/** Like `parsePlainJson`, but refuses an object that repeats a key, or a number too large to keep. */
export function parseStrictJson(bytes: Buffer, limits: JsonLimits): unknown {
  const { document, keys } = parseCountingKeys(bytes, limits);
  // Counting is cheap, so keys are compared only once it is known that one repeats.
  if (countKeys([document]) !== keys) refuseRepeatedKey(bytes);
  return document;
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const children = Object.values(value);
  let keys = Array.isArray(value) ? 0 : children.length;
  for (const child of children) {
    if (typeof child === 'object') keys += countKeys(child);
    // It would be written as null, and so erase a value.
    else if (child === Infinity || child === -Infinity)
      throw new Refusal('invalid', 'malformed_json', 'The JSON holds a number beyond 1e308.');
  }
  return keys;
}

function endOfString(bytes: Buffer, start: number): number {
  let at = start + 1;
  for (; bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
  return at;
}

function refuseRepeatedKey(bytes: Buffer): void {
  const open: Set<string>[] = [];
  let lastString: [start: number, end: number] = [0, 0];
  for (let at = 0, line = 1; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) lastString = [at, (at = endOfString(bytes, at)) + 1];
    else if (byte === 0x0a) line++;
    else if (byte === 0x7b) open.push(new Set());
    else if (byte === 0x7d) open.pop();
    if (byte !== COLON) continue;
    const key = JSON.parse(bytes.toString('utf8', ...lastString)) as string;
    if (open.at(-1)!.has(key)) {
      const message = `Line ${line} repeats the key ${JSON.stringify(key.slice(0, 100))} within one object.`;
      throw new Refusal('invalid', 'malformed_json', message);
    }
    open.at(-1)!.add(key);
  }
}
