import type { Fault } from '#contracts';
import type { Content, OnProgress } from '../content.js';
import { NoTable, Unreadable, warnOnce } from '../faults.js';
import { refuseBinary, refuseOtherText } from '../other-formats.js';
import { decode } from './decode.js';
import { markedEncoding, unmarkedUtf16 } from './encodings.js';

const WIDE = /^(?:utf|ucs)[-_]?(?:16|32|2|4)/i;

export interface TextFile {
  file: string;
  size: number;
  notes: Fault[];
  /** @throws Unreadable, after the text that comes before the fault */
  pieces(onProgress?: OnProgress): AsyncIterable<string>;
}

/** Also gives the start of the text. A byte-order mark wins over the encoding that was asked for. */
export async function openText(
  content: Content,
  head: Buffer,
  isWhole: boolean,
  asked: string | undefined,
): Promise<[TextFile, sample: string]> {
  const notes: Fault[] = [];
  const warn = warnOnce(notes);
  const marked = markedEncoding(head);
  const unmarked = marked || WIDE.test(asked ?? '') ? '' : unmarkedUtf16(head);
  if (unmarked)
    warn(
      'assumed_encoding',
      `It has no byte-order mark, and was read as ${unmarked.toUpperCase()}.`,
    );
  const encoding = marked || unmarked || asked || undefined;
  if (!WIDE.test(encoding ?? '')) refuseBinary(head);

  const sample = await sampleOf(head, encoding);
  if (isWhole && sample.isSound && !sample.text.trim())
    throw new NoTable('It is empty.', 'empty_file');
  refuseOtherText(sample.text);
  const pieces: TextFile['pieces'] = (onProgress) =>
    decode(content.chunks(onProgress), encoding, warn);
  return [{ file: content.file, size: content.size, notes, pieces }, sample.text];
}

/** A fault is left for the reader of the rows, which can say where it is. */
async function sampleOf(
  head: Buffer,
  encoding: string | undefined,
): Promise<{ text: string; isSound: boolean }> {
  let text = '';
  try {
    for await (const piece of decode([head], encoding)) text += piece;
    return { text, isSound: true };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return { text, isSound: false };
  }
}
