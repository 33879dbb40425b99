import { Refusal } from '#contracts';
import type { Finding, Place } from '#contracts';

/** What is wrong with a file becomes findings. Anything else is a fault of ours, and is thrown on. */
export function findingsOfRefusal(error: unknown, { file, sheet }: Place): Finding[] {
  if (!(error instanceof Refusal) || error.kind === 'unavailable') throw error;
  const faults = error.faults.length > 0 ? error.faults : [{ at: '', message: error.message }];
  return faults.map(({ at, message }) => {
    const row = /\b(?:row|line) (\d+)(?:, column \w+)?$/.exec(at)?.[1];
    const isPlaced = !at || row !== undefined || at === file;
    return {
      code: error.code,
      severity: 'error',
      message: isPlaced && at.startsWith(file ?? '') ? message : `${at && `${at}: `}${message}`,
      file,
      sheet,
      row: row === undefined ? undefined : Number(row),
    };
  });
}
