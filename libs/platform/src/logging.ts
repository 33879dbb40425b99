import { ConsoleLogger, Logger } from '@nestjs/common';
import { LOG_LEVELS } from './settings/settings.js';
import { currentScope } from './telemetry/scope.js';

// Nest lists every module and route as it starts, and warns of a failure that we report ourselves.
const FRAMEWORK_CHATTER =
  /^(Nest(Factory|Application)|InstanceLoader|Route(sResolver|rExplorer)|ExceptionHandler)$/;

/** One JSON object a line. A message that is an object gives its fields to the line. */
class JsonLogger extends ConsoleLogger {
  protected override printAsJson(
    message: unknown,
    {
      logLevel,
      context,
      errorStack,
      writeStreamType,
    }: Parameters<JsonLogger['getJsonLogObject']>[1],
  ): void {
    if (FRAMEWORK_CHATTER.test(context)) return;
    const { requestId, span } = currentScope();
    const line = {
      level: logLevel,
      pid: process.pid,
      timestamp: Date.now(),
      ...(typeof message === 'object' && !(message instanceof Error)
        ? message
        : { message: typeof message === 'string' ? message : describeError(message) }),
      context,
      request_id: requestId,
      trace_id: span?.traceId,
      stack: errorStack || undefined,
    };
    process[writeStreamType ?? 'stdout'].write(`${JSON.stringify(line)}\n`);
  }
}

export function useJsonLogs(level: (typeof LOG_LEVELS)[number]): void {
  const logLevels = LOG_LEVELS.slice(0, LOG_LEVELS.indexOf(level) + 1);
  Logger.overrideLogger(new JsonLogger({ json: true, logLevels }));
}

/** A service's last line, which may come before its settings have been read. */
export function logFatal(problem: unknown): void {
  useJsonLogs('fatal');
  const text =
    problem instanceof Error ? `${describeError(problem)}\n${framesOf(problem)}` : problem;
  new Logger('Process').fatal(text);
}

/** Parser and database errors quote the data that they failed on, which must not reach a log. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return 'Unknown error';
  const { code } = error as { code?: unknown };
  const quotesData =
    error.name === 'SyntaxError' || (typeof code === 'string' && /^22\w{3}$/.test(code));
  const own = `${error.name}${typeof code === 'string' ? ` ${code}` : ''}${quotesData ? '' : `: ${error.message}`}`;
  return error.cause instanceof Error ? `${own} (${describeError(error.cause)})` : own;
}

export function framesOf(error: unknown): string {
  const lines = (error instanceof Error ? (error.stack ?? '') : '').split('\n');
  return lines.filter((line) => line.startsWith('    at ')).join('\n');
}
