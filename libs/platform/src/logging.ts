import { ConsoleLogger } from '@nestjs/common';
import type { LoggerService } from '@nestjs/common';
import { LOG_LEVELS } from './settings/settings.js';
import type { HttpSettings } from './settings/settings.js';

export function createLogger({ logLevel }: HttpSettings): LoggerService {
  return new ConsoleLogger({
    json: true,
    logLevels: LOG_LEVELS.slice(0, LOG_LEVELS.indexOf(logLevel) + 1),
  });
}

/** Parser and database errors quote the data that they failed on, which must not reach a log. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return 'Unknown error';
  const { code } = error as { code?: unknown };
  const quotesData =
    error.name === 'SyntaxError' || (typeof code === 'string' && /^22\w{3}$/.test(code));
  return `${error.name}${typeof code === 'string' ? ` ${code}` : ''}${quotesData ? '' : `: ${error.message}`}`;
}

export function framesOf(error: unknown): string {
  const lines = (error instanceof Error ? (error.stack ?? '') : '').split('\n');
  return lines.filter((line) => line.startsWith('    at ')).join('\n');
}
