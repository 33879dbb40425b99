import iconv from 'iconv-lite';
import { invalidInput } from '#contracts';
import { excerpt } from '../faults.js';

const MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

export function checkEncoding(encoding: string | undefined): void {
  if (!encoding || (iconv.encodingExists(encoding) && !/^(hex|base-?64)$/i.test(encoding))) return;
  const message = `${excerpt(encoding)} is no encoding. Some are utf-8, windows-1252, windows-1250, macintosh and shift_jis.`;
  throw invalidInput('invalid_request', [{ at: 'encoding', message }]);
}

export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  return MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** In UTF-16 the upper half of every ASCII character is zero, delimiters and line ends among them. */
export function unmarkedUtf16(head: Buffer): string | undefined {
  const units = Math.min(head.length >> 1, 2048);
  let [little, big] = [0, 0];
  for (let at = 0; at < units * 2; at += 2) {
    if (head[at + 1] === 0 && isAsciiText(head[at]!)) little++;
    if (head[at] === 0 && isAsciiText(head[at + 1]!)) big++;
  }
  if (Math.max(little, big) < Math.max(2, units / 10, Math.min(little, big) * 8)) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

function isAsciiText(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === 0x09 || byte === 0x0a || byte === 0x0d;
}
