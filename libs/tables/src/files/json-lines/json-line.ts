import { detached, exceeds } from '#formats';
import type { RowLimits } from '#formats';
import { Unreadable, cellTooLarge, excerpt, tooLarge, tooManyColumns } from '../faults.js';
import type { Cell } from '../sheet.js';

/** The values of an object, each as the JSON that was written. */
export type Members = Map<string, string>;

const [TAB, SPACE, QUOTE, COMMA, COLON, BACKSLASH] = [9, 32, 34, 44, 58, 92];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [91, 93, 123, 125];
const DEEPEST = 64;
// Two bytes of [] become an object many times that size.
const MOST_CONTAINERS = 100_000;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?([eE][+-]?\d+)?$/;
// eslint-disable-next-line no-control-regex -- JSON forbids them within a string.
const NEEDS_PARSING = /[\\\0-\x1f]/;
const LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])(-?\d{16,})(?![\d.eE])/gs;

/**
 * Splits one object into its members. JSON.parse would round long numbers, make 1.1 of the code
 * 1.10, put keys that are digits first, and drop the first of two equal keys.
 */
export function membersOf(text: string, limits: RowLimits): Members {
  const members: Members = new Map();
  const budget = { containers: MOST_CONTAINERS };
  const expect = (at: number, code: number): number => {
    if (text.charCodeAt(at) !== code) throw malformed(text, at);
    return pastSpace(text, at + 1);
  };
  let at = expect(pastSpace(text, 0), OPEN_OBJECT);
  while (text.charCodeAt(at) !== CLOSE_OBJECT) {
    if (members.size > 0) at = expect(at, COMMA);
    if (text.charCodeAt(at) !== QUOTE) throw malformed(text, at);
    const keyEnd = pastString(text, at);
    const key = stringOf(text.slice(at, keyEnd));
    const start = expect(pastSpace(text, keyEnd), COLON);
    const end = pastValue(text, start, budget);
    if (members.has(key))
      throw new Unreadable('malformed_json', `The key ${excerpt(key)} is there twice.`);
    if (members.set(key, text.slice(start, end)).size > limits.maxColumns)
      throw tooManyColumns(limits);
    at = pastSpace(text, end);
  }
  at = pastSpace(text, at + 1);
  if (at < text.length) throw malformed(text, at);
  return members;
}

/** null and blank text read as empty, and keep their values for a graph, which may store them. */
export function cellOf(json: string, limits: RowLimits): Cell {
  const first = json.charCodeAt(0);
  const text = first === QUOTE ? stringOf(json) : json;
  if (exceeds(text, limits.maxCellBytes)) throw cellTooLarge(limits);
  if (first === QUOTE)
    return text.trim() ? detached(text) : { kind: 'json', text: '', value: detached(text) };
  if (first === OPEN_ARRAY || first === OPEN_OBJECT) {
    const exact = json.replace(LONG_INTEGER, (all, digits?: string) =>
      digits && String(Number(digits)) !== digits ? `"${digits}"` : all,
    );
    return { kind: 'json', text: detached(json), value: parse(exact) };
  }
  if (json === 'null') return { kind: 'json', text: '', value: null };
  if (json === 'true' || json === 'false') return { kind: 'boolean', text: json };
  const [number, exponent] = NUMBER.exec(json) ?? [];
  if (!number) throw malformed(json, 0);
  const isWrittenOut = !exponent || !Number.isFinite(Number(json));
  return { kind: 'number', text: isWrittenOut ? detached(json) : String(Number(json)) };
}

export function stringOf(json: string): string {
  if (!NEEDS_PARSING.test(json)) return json.slice(1, -1);
  const text = parse(json) as string;
  if (/[\0\p{Cs}]/u.test(text))
    throw new Unreadable('malformed_json', `${excerpt(text)} holds a NUL or half a character.`);
  return text;
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw malformed(json, 0);
  }
}

function malformed(text: string, at: number): Unreadable {
  const what = at < text.length ? `cannot be read from ${excerpt(text.slice(at))}` : 'stops short';
  const message = `Each line must be one JSON object, and this one ${what}.`;
  return new Unreadable('malformed_json', message);
}

function pastSpace(text: string, from: number): number {
  let at = from;
  while (at < text.length && (text.charCodeAt(at) === SPACE || text.charCodeAt(at) === TAB)) at++;
  return at;
}

function pastString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === BACKSLASH) at++;
  }
  throw malformed(text, text.length);
}

/** Only finds its end. `cellOf` checks what is within. */
function pastValue(text: string, start: number, budget: { containers: number }): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE && (depth > 0 || at === start)) {
      at = pastString(text, at) - 1;
      if (depth === 0) return at + 1;
    } else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
      if (++depth > DEEPEST || --budget.containers < 0) {
        const message = `It is past the limit of ${DEEPEST} levels, or of ${MOST_CONTAINERS} arrays and objects.`;
        throw tooLarge('json_too_deep', message);
      }
    } else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) {
      if (--depth <= 0) return at + depth + 1;
    } else if (depth === 0 && (code === COMMA || code <= SPACE)) {
      return at;
    }
  }
  throw malformed(text, text.length);
}
