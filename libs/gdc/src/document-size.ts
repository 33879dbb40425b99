import { Refusal } from '#contracts';
import type { SubmittedDocument } from '#contracts';

// An empty cell costs far less memory than a value, and a line far more.
const CELLS_PER_VALUE = 8;
const VALUES_PER_LINE = 4;

/** What separates cells, parents and items, and what starts a JSON value. */
const STARTS_VALUE = new Uint8Array(128).map((_, code) =>
  Number('\t,|#[{'.includes(String.fromCharCode(code))),
);

/** Bounds the memory that the documents take together once parsed, before any of it is allocated. */
export function checkDocumentSize(documents: SubmittedDocument[], maxValues: number): void {
  // The JSON parser counts for itself.
  if (documents.length === 1 && documents[0]!.format === 'json') return;
  let values = 0;
  for (const { format, text } of documents) {
    for (let at = 0, afterText = false; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const endsLine = code === 0x0a || (code === 0x0d && text.charCodeAt(at + 1) !== 0x0a);
      if (endsLine && format !== 'json') values += VALUES_PER_LINE;
      else if (STARTS_VALUE[code])
        values += afterText || format === 'json' ? 1 : 1 / CELLS_PER_VALUE;
      afterText = !STARTS_VALUE[code] && !endsLine;
    }
  }
  if (values <= maxValues) return;
  const message = `The transaction holds more than ${maxValues} values. Send it as several.`;
  throw new Refusal('too_large', 'too_many_values', message);
}
