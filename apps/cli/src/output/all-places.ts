import { columnLetters } from '#contracts';
import type { Finding } from '#contracts';
import type { ShownReport } from './report-lines.js';

export const MOST_ERRORS_LISTED = 1000;

/**
 * Gives a cause all of its places, where `errors` holds them. It is for a file of which no row
 * could be read: each of a data dictionary's faults, such as a missing coding, needs its own mending.
 */
export function withAllPlaces<Report extends ShownReport>(
  report: Report,
  errors: Finding[],
): Report {
  const causes = report.causes.map((cause) => {
    const own = errors.filter((error) =>
      (['severity', 'code', 'type', 'field'] as const).every((key) => error[key] === cause[key]),
    );
    if (own.length !== cause.count) return cause;
    const places = own.map(({ file, sheet, row, column, message }) => {
      return { file, sheet, row, column: column ? columnLetters(column) : undefined, message };
    });
    return { ...cause, places };
  });
  return { ...report, causes };
}
