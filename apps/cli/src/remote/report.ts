import { dataOf } from '#client';
import type { AccessionClient, Download, Schemas } from '#client';
import type { Finding } from '#contracts';
import { reportTarget } from '../files/report-target.js';
import type { ReportTarget } from '../files/report-target.js';
import { MOST_ERRORS_LISTED, withAllPlaces } from '../output/all-places.js';
import { reportLines, tally } from '../output/report-lines.js';
import { counted } from '../output/text.js';
import type { Session } from '../session.js';
import { submissionOf, untilChecked } from './project-state.js';
import type { Submission } from './project-state.js';

type Report = Schemas['ReportView'];

const ROUTE = '/api/v1/projects/{project}/submissions/{submission}/report';

export interface Reported {
  report: Report;
  /** The findings, and a line that sums the submission up. */
  lines: string[];
}

export async function reportCommand(
  session: Session,
  number: number,
  { project, output }: { project: string; output?: string },
): Promise<void> {
  const target = await reportTarget(session, output);
  const found = await submissionOf(await session.client(), project, number);
  const submission = await untilChecked(session, project, found);
  const { report, lines } = await reportOn(session, project, submission, target);
  session.out.result({ submission, report, report_file: target?.path }, lines);
}

/** Also writes the report's file, if one is wanted. */
export async function reportOn(
  session: Session,
  project: string,
  submission: Submission,
  target: ReportTarget | undefined,
  sentName?: string,
): Promise<Reported> {
  const client = await session.client();
  const { number, operations, passed } = submission;
  const path = { project, submission: number };
  session.out.progress.show('Reporting');
  const report = await causesOf(client, project, submission);
  if (target) {
    const params = { path, query: { format: target.format } };
    const file = await client.download((how) => client.api.GET(ROUTE, { params, ...how }));
    await target.write(watched(session, file));
  }
  const rest = session.command('report', number, '--project', project, '--output', 'report.xlsx');
  // Some faults, such as a broken link, are found only after each row has passed by itself.
  const valid =
    passed === operations && report.errors > 0 ? '' : `, ${passed.toLocaleString('en')} valid`;
  const lines = [
    ...reportLines(
      report,
      target ? 'The report has the rest.' : `To see every cell: ${rest}`,
      sentName,
    ),
    `Submission ${number}: ${counted(operations, 'row')}${valid}; ${tally(report)}.`,
    ...(target ? [`The report is in ${target.path}.`] : []),
  ];
  return { report, lines };
}

async function causesOf(
  { api }: AccessionClient,
  project: string,
  submission: Submission,
): Promise<Report> {
  const { number, operations, errors, warnings } = submission;
  if (errors + warnings === 0) return { errors, warnings, causes: [] };
  const path = { project, submission: number };
  const report = (await dataOf(api.GET(ROUTE, { params: { path } }))) as Report;
  if (operations > 0) return report;
  const params = { path, query: { severity: 'error' as const, limit: MOST_ERRORS_LISTED } };
  const { items } = await dataOf(
    api.GET('/api/v1/projects/{project}/submissions/{submission}/findings', { params }),
  );
  return withAllPlaces(report, items as Finding[]);
}

export async function* watched(session: Session, file: Download): AsyncGenerator<Buffer> {
  let received = 0;
  for await (const piece of file.bytes) {
    received += piece.length;
    const label = `Downloading, ${(received / 2 ** 20).toFixed(1)} MiB`;
    session.out.progress.show(label, file.size && received / file.size);
    yield piece;
  }
}
