import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { optionHint } from '#contracts';
import { Unreadable, excerpt } from '../faults.js';
import type { Warn } from '../faults.js';

/** The text as far as any fault. */
type Decoded = [text: string, fault?: Unreadable];

/** It is called with nothing at the end. */
type Decoder = (bytes?: Buffer) => Decoded;

// Byte sequences that are common in UTF-8, and that no writer of a Western language would type.
const SURELY_UTF8 =
  /[\xc2\xc3][\x80-\xbf]|[\xc4\xc5][\x80-\xbf][a-z]|(?:[\xc4-\xdf][\x80-\xbf]){2}|\xe2[\x80-\x89][\x80-\xbf]|\xef\xbb\xbf|(?:[\xe0-\xef][\x80-\xbf]{2}){2}|\xf0\x9f/;
const NAME_IT = `Save it as UTF-8, or name its encoding with ${optionHint('encoding')}.`;
const NO_BYTES = Buffer.alloc(0);

/**
 * With no encoding it is UTF-8 or else Windows-1252, as the first byte beyond ASCII decides.
 * The text before a fault is yielded before that is thrown, so that the reader knows the row.
 */
export async function* decode(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  encoding: string | undefined,
  warn: Warn = () => {},
): AsyncGenerator<string> {
  const isNamed = encoding && !/^utf[-_ ]?8$/i.test(encoding);
  const decoder = isNamed ? namedDecoder(encoding, warn) : utf8Decoder(!encoding, warn);
  let isFirst = true;
  function* give([decoded, fault]: Decoded): Generator<string> {
    const text = isFirst && decoded.startsWith('\ufeff') ? decoded.slice(1) : decoded;
    isFirst &&= decoded === '';
    const nul = text.indexOf('\0');
    if (text) yield nul < 0 ? text : text.slice(0, nul);
    if (nul >= 0) {
      const message = `It holds a NUL byte, which no text does. The file is damaged, or partly UTF-16. ${NAME_IT}`;
      throw new Unreadable('nul_byte', message);
    }
    if (fault) throw fault;
  }
  for await (const chunk of chunks) yield* give(decoder(chunk));
  yield* give(decoder());
}

function namedDecoder(encoding: string, warn: Warn): Decoder {
  const decoder = iconv.getDecoder(encoding, { stripBOM: false });
  const unit = Number(/^(?:utf|ucs)[-_]?(16|32)/i.exec(encoding)?.[1] ?? 8) / 8;
  const undecoded = unit === 2 ? /\p{Cs}/u : /[\ufffd\p{Cs}]/u;
  const mayBeUtf8 = /^(?:windows|win|cp|iso|latin|mac)/i.test(encoding);
  let size = 0;
  return (bytes) => {
    size += bytes?.length ?? 0;
    if (bytes && mayBeUtf8 && isUtf8(bytes) && SURELY_UTF8.test(bytes.toString('latin1')))
      warn('doubtful_encoding', `It was read as ${encoding}, as asked, but it looks like UTF-8.`);
    const text = (bytes ? decoder.write(bytes) : decoder.end()) ?? '';
    const bad = !bytes && size % unit > 0 ? 0 : text.search(undecoded);
    return bad < 0 ? [text] : [text.slice(0, bad), invalid(`It is not valid ${encoding}.`)];
  };
}

function utf8Decoder(mayGuess: boolean, warn: Warn): Decoder {
  let held: Buffer = NO_BYTES;
  let found: 'utf-8' | 'windows-1252' | undefined = mayGuess ? undefined : 'utf-8';
  return (chunk) => {
    const all = held.length > 0 ? Buffer.concat([held, chunk ?? NO_BYTES]) : (chunk ?? NO_BYTES);
    const bytes = all.subarray(0, chunk ? wholeCharacters(all) : all.length);
    held = all.subarray(bytes.length);
    if (isAscii(bytes)) return [bytes.toString('latin1')];
    if (found !== 'windows-1252') {
      const valid = isUtf8(bytes) ? bytes : bytes.subarray(0, firstInvalid(bytes));
      if (valid === bytes || (!found && SURELY_UTF8.test(valid.toString('latin1'))))
        found = 'utf-8';
      if (valid === bytes) return [bytes.toString()];
      if (found) return [valid.toString(), mayGuess ? mixed(false) : invalid('It is not UTF-8.')];
    }
    const decoded = western(bytes);
    if (!found) warn('assumed_encoding', assumedWestern(decoded[0]));
    found = 'windows-1252';
    return decoded;
  };
}

function western(bytes: Buffer): Decoded {
  const text = iconv.decode(bytes, 'windows-1252');
  const utf8 = bytes.toString('latin1').search(SURELY_UTF8);
  const unassigned = text.indexOf('\ufffd');
  if (utf8 >= 0 && (unassigned < 0 || utf8 < unassigned)) return [text.slice(0, utf8), mixed(true)];
  if (unassigned < 0) return [text];
  return [text.slice(0, unassigned), invalid('It is neither UTF-8 nor Windows-1252.')];
}

function assumedWestern(text: string): string {
  const [word = ''] = /\w{0,20}\P{ASCII}[\w\P{ASCII}]{0,20}/u.exec(text) ?? [];
  return `It is not UTF-8, so it was read as Windows-1252 (Western European), as in ${excerpt(word)}. If that is misspelt, use ${optionHint('encoding')}.`;
}

function invalid(what: string): Unreadable {
  return new Unreadable('invalid_encoding', `${what} ${NAME_IT}`);
}

function mixed(isUtf8Here: boolean): Unreadable {
  const [here, before] = isUtf8Here ? ['looks like', 'is not'] : ['is not', 'is'];
  const message = `The file mixes encodings: the text here ${here} UTF-8, and earlier text ${before}. ${NAME_IT}`;
  return new Unreadable('mixed_encodings', message);
}

/** How many of the bytes come before a character that the next chunk may finish. */
function wholeCharacters(bytes: Buffer): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back]!;
    if (byte >= 0xc0) return sequenceLength(byte) > back ? bytes.length - back : bytes.length;
    if (byte < 0x80) break;
  }
  return bytes.length;
}

function sequenceLength(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

function firstInvalid(bytes: Buffer): number {
  for (let at = 0, length; at < bytes.length; at += length) {
    length = sequenceLength(bytes[at]!);
    if (length > 1 && !isUtf8(bytes.subarray(at, at + length))) return at;
  }
  return bytes.length;
}
