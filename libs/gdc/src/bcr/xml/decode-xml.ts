import { Refusal } from '#contracts';
import { toUtf8 } from '#formats';

const DECLARED = /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"']*)["']/;
const LONGEST_DECLARATION = 256;

/** A byte-order mark wins over the request's charset, and that over the file's own declaration. */
export function decodeXml(bytes: Buffer, charset?: string): string {
  try {
    return toUtf8(bytes, charset ?? declaredEncoding(bytes)).toString();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const message = error.message.replace(/in the Content-Type.*/, 'in its XML declaration.');
    throw new Refusal(error.kind, error.code, message);
  }
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const declared = DECLARED.exec(bytes.toString('latin1', 0, LONGEST_DECLARATION))?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return declared && !/^utf-?16/i.test(declared) ? declared : undefined;
}
