import type { ReadLimits } from '#contracts';
import { contentOf } from './content.js';
import { placed, tooLarge } from './faults.js';
import { openContent } from './open-content.js';
import type { Opening, TextOptions } from './opening.js';
import { Allowance } from './packing/allowance.js';
import { Spool } from './packing/spool.js';
import type { ByteSource, OpenedFile } from './sheet.js';
import { delimiterOption } from './text/delimiter.js';
import { checkEncoding } from './text/encodings.js';

export interface ClosableFile extends OpenedFile {
  /** Frees its temporary space now. Otherwise that waits until its sheets are collected. */
  close(): Promise<void>;
}

/**
 * Finds the tables in a file, by its content and never by its name.
 * @throws Refusal, of the kind `too_large` past a limit
 */
export function openSheets(
  source: ByteSource,
  options: TextOptions,
  limits: ReadLimits,
): Promise<ClosableFile> {
  return openWithin(source, options, limits, (opening) => openContent(contentOf(source), opening));
}

export async function openWithin(
  { name, size }: Pick<ByteSource, 'name' | 'size'>,
  { encoding, delimiter }: TextOptions,
  limits: ReadLimits,
  open: (opening: Opening) => Promise<OpenedFile>,
  spool = new Spool(),
): Promise<ClosableFile> {
  try {
    checkEncoding(encoding);
    const options = { encoding, delimiter: delimiterOption(delimiter) };
    if (size > limits.maxUploadBytes) {
      const message = `It is larger than the limit of ${limits.maxUploadBytes} bytes.`;
      throw tooLarge('file_too_large', message);
    }
    const allowance = new Allowance(size, limits.maxArchiveExpansion);
    const opened = await open({ options, limits, allowance, spool });
    return { ...opened, close: () => Promise.resolve(spool.close()) };
  } catch (error) {
    spool.close();
    throw placed(error, name);
  }
}
