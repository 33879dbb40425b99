import { READINESS_CHECKS, namedRecord } from '#gdc';
import type { CheckContext, Fault, ReadinessCheck } from '#gdc';
import { shown } from '#rules';
import type { Verdict } from '../life/life-steps.js';
import type { CheckResult, ReadinessFinding } from './readiness.dto.js';
import type { Survey } from './survey.js';

const RECORDS_IN_REPORT = 20;
const RECORDS_IN_SUMMARY = 3;

export const BLOCKING_CHECKS = READINESS_CHECKS.filter(({ severity }) => severity === 'error');

export function findingOf({ record, message }: Fault): ReadinessFinding {
  return { ...namedRecord(record), type: record.type, message };
}

/** Those of the checks that find anything, each with its count and its first records. */
export async function runChecks(
  survey: Survey,
  checks: ReadinessCheck[],
  context: CheckContext,
): Promise<CheckResult[]> {
  const results = new Map<ReadinessCheck, CheckResult>();
  for (const check of checks) {
    const { code, severity, title, advice } = check;
    results.set(check, { code, severity, title, advice, count: 0, records: [] });
  }
  for await (const { subjects, readers } of survey.batches(checks)) {
    for (const check of readers) {
      const result = results.get(check)!;
      for (const fault of subjects.flatMap((subject) => check.find(subject, context)))
        if (result.count++ < RECORDS_IN_REPORT) result.records.push(findingOf(fault));
    }
  }
  return [...results.values()].filter(({ count }) => count > 0);
}

export function countOf(results: CheckResult[], wanted: CheckResult['severity']): number {
  return results.reduce((sum, { severity, count }) => sum + (severity === wanted ? count : 0), 0);
}

export function verdictOf(errors: CheckResult[]): Verdict {
  const summary = errors.map(({ code, title, count, records }) => {
    const names = records
      .slice(0, RECORDS_IN_SUMMARY)
      .map(({ type, submitter_id, id }) => `${type} ${shown(submitter_id ?? id)}`);
    const more = count > names.length ? ` and ${count - names.length} more` : '';
    return `${title} (${code}): ${[...new Set(names)].join(', ')}${more}.`;
  });
  return { errors: countOf(errors, 'error'), summary };
}
