import { Readable } from 'node:stream';
import { Logger } from '@nestjs/common';
import { describeError, framesOf } from '../logging.js';

const logger = new Logger('Export');

/**
 * Waits for the first piece, so that a failure until then is an ordinary refusal. A later one
 * breaks the connection, so that a part is never taken for the whole.
 */
export async function started(content: AsyncIterable<string | Buffer>): Promise<Readable> {
  const pieces = content[Symbol.asyncIterator]();
  let next = await pieces.next();
  async function* all(): AsyncGenerator<string | Buffer> {
    for (; !next.done; next = await pieces.next()) yield next.value;
  }
  const report = (error: unknown): void =>
    logger.error(`A reply broke off: ${describeError(error)}`, framesOf(error));
  return Readable.from(all(), { objectMode: false })
    .on('error', report)
    .on('close', () => void pieces.return?.().catch(report));
}
