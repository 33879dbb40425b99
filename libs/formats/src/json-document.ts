import { Refusal } from '#contracts';

export interface JsonLimits {
  maxDepth: number;
  /** Bounds memory: two bytes of `[]` become an object many times that size. */
  maxValues: number;
}

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const COLON = 0x3a;
const MINUS = 0x2d;
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const NUMBER_BYTES = new Uint8Array(256).map((_, byte) =>
  Number('0123456789+-.eE'.includes(String.fromCharCode(byte))),
);

type Span = [start: number, end: number];

/**
 * Parses UTF-8 JSON within limits. A number that JavaScript would alter, such as a 20-digit
 * barcode or the code 1.10, comes back as a string with the digits that were sent.
 */
export function parseJsonDocument(bytes: Buffer, limits: JsonLimits): unknown {
  const { inexactNumbers } = scan(bytes, limits);
  const document = parse(bytes.toString());
  return inexactNumbers.length === 0 ? document : parse(quoteSpans(bytes, inexactNumbers));
}

/** Parses UTF-8 JSON within limits, and reads each number as JavaScript does. */
export function parsePlainJson(bytes: Buffer, limits: JsonLimits): unknown {
  return parseCountingKeys(bytes, limits).document;
}

/** `keys` counts them as they were written, repeats too. */
export function parseCountingKeys(
  bytes: Buffer,
  limits: JsonLimits,
): { document: unknown; keys: number } {
  const { keys } = scan(bytes, limits);
  return { document: parse(bytes.toString()), keys };
}

export function isJsonObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = text.trim() ? (error as Error).message : 'it is empty';
    throw new Refusal('invalid', 'malformed_json', `The body is not valid JSON: ${reason}.`);
  }
}

/** Enforces the limits before anything is allocated, and finds the inexact numbers. */
function scan(
  bytes: Buffer,
  { maxDepth, maxValues }: JsonLimits,
): { inexactNumbers: Span[]; keys: number } {
  const inexact: Span[] = [];
  const length = bytes.length;
  let depth = 0;
  let values = 0;
  let keys = 0;
  for (let at = 0; at < length; at++) {
    const byte = bytes[at]!;
    if (byte === QUOTE) {
      for (at++; at < length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === COMMA || byte === 0x7b || byte === 0x5b) {
      if (byte !== COMMA && ++depth > maxDepth) {
        const message = `The JSON is nested more than ${maxDepth} levels deep at byte ${at}.`;
        throw new Refusal('invalid', 'json_too_deep', message);
      }
      if (++values > maxValues) {
        const message = `The JSON holds more than ${maxValues} values.`;
        throw new Refusal('too_large', 'json_too_many_values', message);
      }
    } else if (byte === COLON) {
      keys++;
    } else if (byte === 0x7d || byte === 0x5d) {
      depth--;
    } else if (byte === MINUS || (byte >= 0x30 && byte <= 0x39)) {
      const start = at;
      let digitsOnly = byte !== MINUS;
      while (NUMBER_BYTES[bytes[at + 1] ?? 0]) {
        const next = bytes[++at]!;
        if (next < 0x30 || next > 0x39) digitsOnly = false;
      }
      if (digitsOnly && at - start < 15) continue;
      const text = bytes.toString('latin1', start, at + 1);
      if (JSON_NUMBER.test(text) && String(Number(text)) !== text) inexact.push([start, at + 1]);
    }
  }
  return { inexactNumbers: inexact, keys };
}

function quoteSpans(bytes: Buffer, spans: Span[]): string {
  const pieces: string[] = [];
  let from = 0;
  for (const [start, end] of spans) {
    pieces.push(bytes.toString('utf8', from, start), bytes.toString('latin1', start, end));
    from = end;
  }
  pieces.push(bytes.toString('utf8', from));
  return pieces.join('"');
}
