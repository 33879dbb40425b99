import { Refusal } from '#contracts';
import type { Finding, PlainOperation, ReadOptions } from '#contracts';
import type { Dictionary } from '#dictionary';
import { FindingGroups, markedWorkbook, reportCsv } from '#sheets';
import type { ReportedFile } from '#sheets';
import { findingsOfRefusal, onlyFindings } from '#tables';
import type { CheckedBatch } from '#tables';
import { failureOf } from '../failures.js';
import { inputAt } from '../files/input.js';
import { reportTarget } from '../files/report-target.js';
import type { ReportTarget } from '../files/report-target.js';
import { MOST_ERRORS_LISTED, withAllPlaces } from '../output/all-places.js';
import { reportLines, tally } from '../output/report-lines.js';
import { counted } from '../output/text.js';
import { dictionaryContent } from '../remote/project-state.js';
import type { Session } from '../session.js';
import { checkOf } from './choose-check.js';
import type { CheckFlags } from './choose-check.js';
import { KeptFindings } from './kept-findings.js';
import { localDictionary } from './local-dictionary.js';
import { withTables } from './open-tables.js';
import { CODING_OFFLINE } from './release-files.js';

export interface ValidateFlags extends CheckFlags {
  dictionary?: string;
  project?: string;
  print?: boolean;
  report?: string;
}

export async function validate(
  session: Session,
  file: string,
  flags: ValidateFlags,
  options: ReadOptions,
): Promise<void> {
  if (flags.print) session.out.reserveStdout();
  const input = await inputAt(session, file);
  const target = await reportTarget(session, flags.report, input.path);
  const isOwnDictionary = flags.dictionary && session.path(flags.dictionary) === input.path;
  const given = isOwnDictionary ? undefined : await dictionaryFor(session, flags, options);
  const about = { name: input.name, literal: options.literal };

  let isOpen = false;
  await withTables(input.path, options, async (opened) => {
    isOpen = true;
    const { check, dictionary } = await checkOf(session, opened, given, flags, options);
    const reported = { ...about, tables: check.tables, opened, dictionary };
    await conclude(session, check.batches(), reported, target, flags.print);
  }).catch((error: unknown) => {
    if (isOpen || !(error instanceof Refusal) || failureOf(error).exit !== 'data') throw error;
    const batch = onlyFindings(findingsOfRefusal(error, { file: input.name }));
    return conclude(session, [batch], { ...about, tables: [] }, target);
  });
}

async function dictionaryFor(
  session: Session,
  { project, dictionary, coding }: ValidateFlags,
  options: ReadOptions,
): Promise<Dictionary | undefined> {
  if (project) return dictionaryContent(session, project);
  return dictionary ? localDictionary(session, dictionary, { options, coding }) : undefined;
}

async function conclude(
  session: Session,
  batches: AsyncIterable<CheckedBatch> | CheckedBatch[],
  file: ReportedFile,
  target: ReportTarget | undefined,
  print = false,
): Promise<void> {
  const groups = new FindingGroups();
  const kept = target && new KeptFindings(session.scratch.file());
  const firstErrors: Finding[] = [];
  let [passed, failed] = [0, 0];
  const lines = async function* (): AsyncGenerator<string> {
    for await (const batch of batches) {
      for (const finding of batch.findings) {
        groups.add(finding);
        if (finding.severity === 'error' && firstErrors.length < MOST_ERRORS_LISTED)
          firstErrors.push(finding);
      }
      await kept?.add(batch.findings);
      passed += batch.passed;
      failed += batch.failed;
      session.out.progress.show('Checking', batch.share);
      if (print) yield batch.records.map(recordLine).join('');
    }
  };
  await (print ? session.out.data(lines()) : lines().next());

  const rows = passed + failed;
  const report = withAllPlaces(groups.report(), rows === 0 ? firstErrors : []);
  if (target && kept) {
    session.out.progress.show('Reporting');
    const findings = (): AsyncGenerator<Finding[]> => kept.read();
    if (target.format === 'json') await target.write([JSON.stringify(report, null, 2), '\n']);
    else if (target.format === 'csv') await target.write(reportCsv(findings));
    else await target.write(markedWorkbook(findings, file));
  }
  if (report.errors > 0) session.exit = 'data';
  const result = { file: file.name, valid: report.errors === 0, rows, passed, failed, report };
  session.out.result({ ...result, report_file: target?.path }, [
    ...reportLines(
      report,
      target ? 'The report has the rest.' : 'To see every cell, add: --report report.xlsx',
      file.name,
    ),
    ...(report.causes.some(({ code }) => code === 'coding_not_imported') ? [CODING_OFFLINE] : []),
    `${file.name}: ${counted(rows, 'row')}, ${passed.toLocaleString('en')} valid; ${tally(report)}.`,
    ...(target ? [`The report is in ${target.path}.`] : []),
  ]);
}

function recordLine({ op, type, properties }: PlainOperation): string {
  return `${JSON.stringify(op === 'delete' ? { op, type, properties } : { type, properties })}\n`;
}
