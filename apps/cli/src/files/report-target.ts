import { misuse } from '../failures.js';
import type { Session } from '../session.js';
import { formatOf, targetAt } from './target.js';
import type { Target } from './target.js';

const REPORT_FORMATS = ['xlsx', 'csv', 'json'] as const;

export interface ReportTarget extends Target {
  format: (typeof REPORT_FORMATS)[number];
}

export async function reportTarget(
  session: Session,
  given: string | undefined,
  input?: string,
): Promise<ReportTarget | undefined> {
  if (given === undefined) return undefined;
  const format = formatOf(given, REPORT_FORMATS);
  if (!format) throw misuse(`The report's name must end in .xlsx, .csv or .json: ${given}`);
  return { ...(await targetAt(session, given, { input })), format };
}
