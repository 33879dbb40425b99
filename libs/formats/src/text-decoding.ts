import { isUtf8 } from 'node:buffer';
import { Refusal } from '#contracts';

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
// How gzip and zip files start, in hex.
const PACKED = /^(1f8b|504b0304)/;
const C1_CONTROLS = /[\x80-\x9f]/g;
const WINDOWS_1252_C1 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Returns the bytes as UTF-8 with no byte-order mark. A mark wins over the declared charset.
 * A legacy code page is never guessed: the same bytes are different letters in each.
 */
export function toUtf8(bytes: Buffer, declaredCharset?: string): Buffer {
  const marked = bytes.subarray(0, 3).equals(UTF8_MARK);
  const charset = marked ? 'utf-8' : (utf16Variant(bytes) ?? declaredCharset ?? 'utf-8');
  if (!/^utf-?8$/i.test(charset)) return Buffer.from(decode(bytes, charset));
  if (!isUtf8(bytes)) {
    if (PACKED.test(bytes.toString('hex', 0, 4)))
      throw new Refusal(
        'invalid',
        'invalid_encoding',
        'The body is an archive or a workbook. Send the text files in it.',
      );
    throw new Refusal(
      'invalid',
      'invalid_encoding',
      `Line ${firstBadLine(bytes)} is not valid UTF-8. Save it as UTF-8, or name its encoding ` +
        'in the Content-Type header, as in "charset=windows-1252".',
    );
  }
  return marked ? bytes.subarray(3) : bytes;
}

/** Without a mark, the zero half of a first ASCII character gives UTF-16 away. */
function utf16Variant([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}

function decode(bytes: Buffer, charset: string): string {
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    const text = decoder.decode(bytes);
    // Some Node releases read windows-1252 as Latin-1.
    return decoder.encoding === 'windows-1252'
      ? text.replace(C1_CONTROLS, (control) => WINDOWS_1252_C1.charAt(control.charCodeAt(0) - 0x80))
      : text;
  } catch {
    const message = `The body cannot be read as ${JSON.stringify(charset)}. Send it as UTF-8.`;
    throw new Refusal('invalid', 'invalid_encoding', message);
  }
}

function firstBadLine(bytes: Buffer): number {
  for (let line = 1, start = 0; ; line++) {
    const end = bytes.indexOf(0x0a, start);
    if (end < 0 || !isUtf8(bytes.subarray(start, end))) return line;
    start = end + 1;
  }
}
